package pki

import (
	"bytes"
	"crypto/rsa"
	"crypto/x509"
	"crypto/x509/pkix"
	"encoding/asn1"
	"errors"
	"fmt"
	"io"
	"slices"
)

// Authorities are the certificates at which a chain may end. The zero value has none.
type Authorities struct {
	pool      *x509.CertPool
	bySubject map[string][]*x509.Certificate
}

// IsEmpty reports whether no authority has been added.
func (a *Authorities) IsEmpty() bool { return a.pool == nil }

// Add takes all the certificates of a file, or none if there is an error.
func (a *Authorities) Add(r io.Reader) error {
	blocks, err := readBlocks(r)
	if err != nil {
		return err
	}
	var certificates []*x509.Certificate
	for i, block := range blocks {
		if block.Type != "" && !isCertificate(block) {
			continue
		}
		certificate, err := parseForChain(block.Bytes)
		if err != nil {
			return inBlock(blocks, i, err)
		}
		if block.Type == "TRUSTED CERTIFICATE" && len(certificate.Raw) < len(block.Bytes) {
			return inBlock(blocks, i, errors.New("the certificate has OpenSSL's trust settings, which Xoxa would not obey; `openssl x509` removes them"))
		}
		certificates = append(certificates, certificate)
	}
	if certificates == nil {
		return errNoCertificate
	}
	if a.pool == nil {
		a.pool, a.bySubject = x509.NewCertPool(), map[string][]*x509.Certificate{}
	}
	for _, certificate := range certificates {
		a.pool.AddCert(certificate)
		subject := string(certificate.RawSubject)
		a.bySubject[subject] = append(a.bySubject[subject], certificate)
	}
	return nil
}

// parseForChain is strict, because an extension may limit what a certificate
// vouches for. It forgives only a serial number that is negative or padded,
// which plays no part in a chain.
func parseForChain(der []byte) (*x509.Certificate, error) {
	fields, err := fieldsOf(bytes.Clone(der))
	if err != nil {
		return nil, err
	}
	if serial := fields.serial.content; len(serial) > 0 {
		serial[0] = 1 // in the copy
	}
	certificate, err := x509.ParseCertificate(fields.whole.raw)
	if err != nil {
		return nil, fmt.Errorf("the certificate cannot be part of a chain: %w", err)
	}
	// The issuer has signed the bytes as they were.
	certificate.Raw, certificate.RawTBSCertificate = der[:len(fields.whole.raw)], sequence(der)[0].raw
	return certificate, nil
}

// ErrNotValid is wrapped by the error for a certificate that an authority has issued, but that may not sign now.
var ErrNotValid = errors.New("its certificate is not valid for signing")

// Intermediates returns those of a document's certificates that descend from an authority.
// crypto/x509 searches upwards from the signer, so with the others a stranger could
// have it check thousands of signatures. Vouch still checks every link in full.
func (a *Authorities) Intermediates(offered [][]byte) *x509.CertPool {
	pool := x509.NewCertPool()
	var waiting, issuers []*x509.Certificate
	for _, der := range offered {
		if certificate, err := parseForChain(der); err == nil && !isHuge(certificate) {
			waiting = append(waiting, certificate)
		}
	}
	admit := func(isIssued func(*x509.Certificate) bool) {
		waiting = slices.DeleteFunc(waiting, func(certificate *x509.Certificate) bool {
			if !isIssued(certificate) {
				return false
			}
			pool.AddCert(certificate)
			if certificate.IsCA {
				issuers = append(issuers, certificate)
			}
			return true
		})
	}
	admit(func(c *x509.Certificate) bool {
		return slices.ContainsFunc(a.bySubject[string(c.RawIssuer)], func(root *x509.Certificate) bool { return hasIssued(root, c) })
	})
	for i := 0; i < len(issuers); i++ { // The list grows meanwhile.
		admit(func(c *x509.Certificate) bool { return hasIssued(issuers[i], c) })
	}
	return pool
}

func hasIssued(issuer, c *x509.Certificate) bool {
	return bytes.Equal(issuer.RawSubject, c.RawIssuer) && issuer.CheckSignature(c.SignatureAlgorithm, c.RawTBSCertificate, c.Signature) == nil
}

// Vouch checks that a chain, valid today, leads from the signer's certificate
// through any of the intermediates to an authority. weakness names a weak key in it.
func (a *Authorities) Vouch(signer []byte, intermediates *x509.CertPool) (weakness string, err error) {
	if a.IsEmpty() { // or crypto/x509 would turn to the system's authorities
		return "", errors.New("no authority was given")
	}
	leaf, err := parseForChain(signer)
	if err != nil {
		return "", err
	}
	options := x509.VerifyOptions{Roots: a.pool, Intermediates: intermediates, KeyUsages: []x509.ExtKeyUsage{x509.ExtKeyUsageAny}}
	chains, err := leaf.Verify(options)
	if err != nil {
		return "", whyNoChain(leaf, options, err)
	}
	if hasKeyUsage(leaf) && leaf.KeyUsage&(x509.KeyUsageDigitalSignature|x509.KeyUsageContentCommitment) == 0 {
		return "", fmt.Errorf("%w: its key usage does not allow that", ErrNotValid)
	}
	for _, chain := range chains {
		if weakness = weaknessOfIssuers(chain); weakness == "" {
			break
		}
	}
	return weakness, nil
}

// hasKeyUsage looks for the extension, since crypto/x509 reads one that allows nothing as if there were none.
func hasKeyUsage(certificate *x509.Certificate) bool {
	return slices.ContainsFunc(certificate.Extensions, func(e pkix.Extension) bool { return e.Id.Equal(oidKeyUsage) })
}

var oidKeyUsage = asn1.ObjectIdentifier{2, 5, 29, 15}

func isHuge(certificate *x509.Certificate) bool {
	key, ok := certificate.PublicKey.(*rsa.PublicKey)
	return ok && key.N.BitLen() > maxRSA
}

// whyNoChain tells a certificate that has only expired from a stranger's, by trying its last day.
func whyNoChain(leaf *x509.Certificate, options x509.VerifyOptions, err error) error {
	options.CurrentTime = leaf.NotAfter
	if _, errThen := leaf.Verify(options); errThen == nil {
		return fmt.Errorf("%w: %.300q", ErrNotValid, err)
	}
	return fmt.Errorf("no valid chain leads from its certificate to a given authority: %.300q", err)
}

// weaknessOfIssuers looks only at keys, since crypto/x509 accepts no link that is signed with SHA-1 or MD5.
func weaknessOfIssuers(chain []*x509.Certificate) string {
	for _, issuer := range chain[1:] {
		if weakness := Weakness(issuer.PublicKey); weakness != "" {
			return weakness + " in the chain"
		}
	}
	return ""
}

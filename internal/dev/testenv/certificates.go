package testenv

import (
	"crypto"
	"crypto/rand"
	"crypto/x509"
	"crypto/x509/pkix"
	"encoding/pem"
	"math/big"
	"time"
)

// An Identity is a private key with its certificate.
type Identity struct {
	Key         crypto.Signer
	Certificate *x509.Certificate
}

// Certify makes a certificate that is valid today, and may issue others. It is
// self-signed if issuer is nil. Each of the changes may alter it first.
func Certify(name string, key crypto.Signer, issuer *Identity, changes ...func(*x509.Certificate)) *Identity {
	template := &x509.Certificate{
		SerialNumber: big.NewInt(0x4142434445), Subject: pkix.Name{CommonName: name},
		NotBefore: time.Now().AddDate(-2, 0, 0), NotAfter: time.Now().AddDate(2, 0, 0),
		BasicConstraintsValid: true, IsCA: true,
	}
	for _, change := range changes {
		change(template)
	}
	if issuer == nil {
		issuer = &Identity{key, template}
	}
	der := Must(x509.CreateCertificate(rand.Reader, template, issuer.Certificate, key.Public(), issuer.Key))
	return &Identity{key, Must(x509.ParseCertificate(der))}
}

// PEM returns one block.
func PEM(label string, der []byte) string {
	return string(pem.EncodeToMemory(&pem.Block{Type: label, Bytes: der}))
}

// CertificatePEM returns the certificate as a file would hold it.
func (i *Identity) CertificatePEM() string { return PEM("CERTIFICATE", i.Certificate.Raw) }

// KeyPEM returns the private key as a file would hold it.
func (i *Identity) KeyPEM() string {
	return PEM("PRIVATE KEY", Must(x509.MarshalPKCS8PrivateKey(i.Key)))
}

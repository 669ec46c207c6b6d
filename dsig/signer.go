package dsig

import (
	"crypto"
	"crypto/ecdsa"
	"crypto/rand"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/xoxa-xml/xoxa/internal/pki"
)

// A Signer is a private key with its certificates. It may sign many documents.
type Signer struct {
	key          crypto.Signer
	public       pki.Key
	certificates [][]byte // the key's own comes first
}

// NewSigner takes an RSA key of at least 2048 bits, or an ECDSA key on P-256,
// P-384 or P-521. The key may live elsewhere, as in a hardware module.
//
// certificates is a file in PEM or DER with the key's certificate, and any others
// of its chain. They go into each signature's KeyInfo. If it is nil, there is no KeyInfo.
func NewSigner(key crypto.Signer, certificates io.Reader) (*Signer, error) {
	if key == nil {
		return nil, errors.New("there is no key")
	}
	public, err := pki.NewKey(key.Public())
	if err != nil {
		return nil, err
	}
	if weakness := pki.Weakness(public.Public); weakness != "" {
		return nil, fmt.Errorf("%s is too weak to sign with", weakness)
	}
	s := &Signer{key: key, public: public}
	if certificates == nil {
		return s, nil
	}
	chain, err := pki.ReadCertificates(certificates)
	if err != nil {
		return nil, fmt.Errorf("the certificate file: %w", err)
	}
	own := slices.IndexFunc(chain, func(der []byte) bool {
		certified, err := pki.ParseCertificate(der)
		return err == nil && certified.Is(public.Public)
	})
	switch {
	case own < 0:
		return nil, errors.New("the certificate is for another key")
	case len(chain) > maxCertificates:
		return nil, fmt.Errorf("there are more certificates than the limit of %d", maxCertificates)
	}
	s.certificates = slices.Concat(chain[own:own+1], chain[:own], chain[own+1:])
	return s, nil
}

// ReadPrivateKey reads an RSA or ECDSA key in PEM or DER, for [NewSigner]. If the
// key is locked, it calls passphrase, which may otherwise be nil.
func ReadPrivateKey(r io.Reader, passphrase func() ([]byte, error)) (crypto.Signer, error) {
	return pki.ReadPrivateKey(r, passphrase)
}

func (s *Signer) methodURI() string {
	if _, ok := s.public.Public.(*ecdsa.PublicKey); ok {
		return ecdsaSHA256URI
	}
	return rsaSHA256URI
}

// sign returns the SignatureValue for a canonical SignedInfo.
func (s *Signer) sign(signedInfo string) ([]byte, error) {
	hashed := sha256.Sum256([]byte(signedInfo))
	value, err := s.key.Sign(rand.Reader, hashed[:], crypto.SHA256)
	if key, ok := s.public.Public.(*ecdsa.PublicKey); ok && err == nil {
		return ecdsaValue(key, value)
	}
	return value, err
}

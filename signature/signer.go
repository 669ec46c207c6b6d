package signature

import (
	"io"

	"github.com/xoxa-xml/xoxa"
)

// A Signer signs the bytes of a form. For a key that a KMS or HSM holds, implement
// it, or let [NewCryptoSigner] do the OpenPGP part.
type Signer interface {
	// Sign reads form to its end, and returns its signature.
	Sign(form io.Reader) (Signature, error)
}

// A Signature is what a [Signer] makes.
type Signature struct {
	// Algorithm is [OpenPGP], or the name of an [xoxa.Algorithm].
	Algorithm string
	// Content is a detached OpenPGP signature, binary or armored, or the digest's bytes.
	Content []byte
}

// NewDigestSigner returns a signer of plain digests. They show that a document
// is intact, but not who made it.
func NewDigestSigner(algorithm xoxa.Algorithm) (Signer, error) {
	algorithm, err := xoxa.ParseAlgorithm(string(algorithm))
	if err != nil {
		return nil, err
	}
	return digestSigner{algorithm}, nil
}

type digestSigner struct{ algorithm xoxa.Algorithm }

func (s digestSigner) Sign(form io.Reader) (Signature, error) {
	h := s.algorithm.New()
	if _, err := io.Copy(h, form); err != nil {
		return Signature{}, err
	}
	return Signature{string(s.algorithm), h.Sum(nil)}, nil
}

package dsig

import (
	"crypto"
	"io"
	"slices"

	"github.com/xoxa-xml/xoxa/internal/pki"
	"github.com/xoxa-xml/xoxa/internal/tape"
	"github.com/xoxa-xml/xoxa/signature"
)

// A sighting is what is kept of a Signature element until the document ends.
type sighting struct {
	number int // from 1, in the order in which they start
	at     tape.Place
	location
	depth int // of the element; the root's is 1

	// These are set once it has been read. Only a signature whose SignedInfo is by a
	// trusted key has references, so a stranger cannot ask for any work.
	finding
	references []reference
	weaknesses []string
	extras     []*location // its Objects, and its KeyInfo if that holds more than keys

	hasManifest, hasXAdES bool
	hasInstruction        bool // outside SignedInfo and the Objects
	isAmongText           bool
}

// authenticate checks the structure of a Signature that has been read, and who has signed its SignedInfo.
func (r *reader) authenticate(keys *Keys, l *listener) error {
	s, c := r.signature, readClaim(r.root)
	switch {
	case c.malformed != "":
		s.finding = finding{status: signature.StatusMalformed, detail: c.malformed}
		return nil
	case c.unknown != "":
		s.finding = finding{status: signature.StatusUnknownAlgorithm, detail: c.unknown}
		return nil
	}
	certificates := certificatesIn(c.keyInfo)
	if len(certificates) > maxCertificates {
		return overLimit(s.at, "a KeyInfo has more certificates than the limit of %d", maxCertificates)
	}

	hash := c.method.hash.New()
	canonical := c.canonicalization.newWriter(io.MultiWriter(hash, spender{l}), r.ancestry)
	if err := c.signedInfo.writeTo(canonical); err != nil {
		err.At = s.at
		return err
	}
	canonical.Flush()
	if s.finding = keys.findSigner(c, hash.Sum(nil), certificates); s.status != signature.StatusGood {
		return nil
	}

	s.references, s.weaknesses = c.references, weaknessesOf(c, s.finding)
	s.hasInstruction = r.root.holdsInstruction(c.signedInfo)
	if c.keyInfo != nil && !describesOnlyKeys(c.keyInfo) {
		s.extras = append(s.extras, c.keyInfo.location)
	}
	for _, object := range c.objects {
		s.extras = append(s.extras, object.location)
	}
	return nil
}

func weaknessesOf(c *claim, f finding) []string {
	weaknesses := []string{pki.Weakness(f.key.Public), f.weakness}
	if c.method.hash == crypto.SHA1 || slices.ContainsFunc(c.references, func(r reference) bool { return r.hash == crypto.SHA1 }) {
		weaknesses = append(weaknesses, "SHA-1")
	}
	return slices.DeleteFunc(weaknesses, func(weakness string) bool { return weakness == "" })
}

// A spender counts the bytes that are written to it against a listener's budget.
type spender struct{ *listener }

func (s spender) Write(p []byte) (int, error) {
	s.spend(len(p))
	return len(p), nil
}

// recipeFor says how to compute the digest that one of its references claims.
func (s *sighting) recipeFor(r reference) recipe {
	wanted := recipe{id: r.id, canonicalization: r.canonicalization, hash: r.hash}
	if r.enveloped {
		wanted.without = s.number
	}
	return wanted
}

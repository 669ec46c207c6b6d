package dsig

import (
	"crypto"
	"errors"
	"io"
	"slices"

	"github.com/xoxa-xml/xoxa/internal/pki"
	"github.com/xoxa-xml/xoxa/signature"
)

// Keys are what [Verify] trusts. The zero value trusts nothing. Once they are
// filled, several goroutines may verify with them at once.
type Keys struct {
	given       []pki.Key
	authorities pki.Authorities
}

// Add trusts the keys in a file of certificates or public keys, in PEM or DER.
// A certificate counts for its key alone: its issuer and extensions are not
// looked at, and its dates give only a note in the report.
func (k *Keys) Add(r io.Reader) error {
	keys, err := pki.ReadKeys(r)
	k.given = append(k.given, keys...)
	return err
}

// AddPublicKey trusts an [*rsa.PublicKey] or an [*ecdsa.PublicKey].
func (k *Keys) AddPublicKey(public crypto.PublicKey) error {
	key, err := pki.NewKey(public)
	if err == nil {
		k.given = append(k.given, key)
	}
	return err
}

// AddCA trusts everyone to whom the certificates in a file, in PEM or DER, have
// issued one. The signature's KeyInfo must hold the chain, which must be valid
// today. Revocation is not checked.
func (k *Keys) AddCA(r io.Reader) error { return k.authorities.Add(r) }

// A finding is what the keys say of a SignatureValue.
type finding struct {
	status   signature.Status // good, if a trusted key has signed SignedInfo
	detail   string
	key      *pki.Key // nil unless it is trusted
	weakness string   // of the chain
	isGiven  bool     // the key is trusted by itself, and not through an authority
}

// findSigner looks for a trusted key that has made a signature. hashed is the
// hash of SignedInfo, and certificates are those of KeyInfo.
func (k *Keys) findSigner(c *claim, hashed []byte, certificates [][]byte) finding {
	var offered []pki.Key
	for _, der := range certificates {
		if key, err := pki.ParseCertificate(der); err == nil {
			offered = append(offered, key)
		}
	}
	for i, key := range k.given {
		if c.method.verifies(key.Public, hashed, c.value) {
			trusted := finding{status: signature.StatusGood, key: &k.given[i], isGiven: true}
			if offered != nil && !holdsKey(offered, key) {
				trusted.detail = "the certificates in its KeyInfo are for other keys, and must not be trusted"
			}
			return trusted
		}
	}

	signers := slices.DeleteFunc(slices.Clone(offered), func(key pki.Key) bool { return !c.method.verifies(key.Public, hashed, c.value) })
	switch {
	case len(signers) > 0 && !k.authorities.IsEmpty():
		return k.findChain(signers, certificates)
	case len(signers) > 0:
		return finding{status: signature.StatusUnknownSigner, detail: "it is by a key that was not given"}
	case slices.ContainsFunc(k.given, func(key pki.Key) bool { return holdsKey(offered, key) }):
		return finding{status: signature.StatusBad, detail: "it names a given key, but its SignedInfo or SignatureValue has changed"}
	case offered == nil && len(k.given) == 0 && !k.authorities.IsEmpty():
		return finding{status: signature.StatusUnknownSigner, detail: "its KeyInfo has no certificate that a chain could start from"}
	}
	return finding{status: signature.StatusUnknownSigner, detail: "none of the given keys has made it, or its SignedInfo has changed"}
}

// findChain takes the certificates whose key has made a signature. There are several if one was renewed.
func (k *Keys) findChain(signers []pki.Key, certificates [][]byte) (failure finding) {
	intermediates := k.authorities.Intermediates(certificates)
	for _, key := range signers {
		switch weakness, err := k.authorities.Vouch(key.Certificate, intermediates); {
		case err == nil:
			key.Certificate = nil // which a finding need not keep
			return finding{status: signature.StatusGood, key: &key, weakness: weakness}
		case errors.Is(err, pki.ErrNotValid):
			failure = finding{status: signature.StatusInvalidKey, detail: err.Error()}
		case failure.status == "":
			failure = finding{status: signature.StatusUnknownSigner, detail: err.Error()}
		}
	}
	return failure
}

func holdsKey(list []pki.Key, key pki.Key) bool {
	return slices.ContainsFunc(list, func(other pki.Key) bool { return other.Is(key.Public) })
}

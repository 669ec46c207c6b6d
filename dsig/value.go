package dsig

import (
	"crypto"
	"crypto/ecdsa"
	"crypto/rsa"
	"crypto/x509"
	"encoding/asn1"
	"errors"
	"math/big"
)

// verifies reports whether value is the key's signature of that hash, by this method.
func (m signatureMethod) verifies(public crypto.PublicKey, hashed, value []byte) bool {
	switch key := public.(type) {
	case *rsa.PublicKey:
		return m.key == x509.RSA && rsa.VerifyPKCS1v15(key, m.hash, hashed, value) == nil
	case *ecdsa.PublicKey:
		// The value is r and then s, each in as many bytes as the curve's order has. The
		// JDK has left out leading zeros that both share, so a shorter one is accepted too.
		half := len(value) / 2
		if m.key != x509.ECDSA || len(value)%2 != 0 || half > orderSize(key) {
			return false
		}
		return ecdsa.Verify(key, hashed, new(big.Int).SetBytes(value[:half]), new(big.Int).SetBytes(value[half:]))
	}
	return false
}

func orderSize(key *ecdsa.PublicKey) int { return (key.Params().N.BitLen() + 7) / 8 }

// ecdsaValue turns the ASN.1 that a crypto.Signer gives into the value that XML-DSig has.
func ecdsaValue(key *ecdsa.PublicKey, der []byte) ([]byte, error) {
	var numbers struct{ R, S *big.Int }
	size := orderSize(key)
	if rest, err := asn1.Unmarshal(der, &numbers); err != nil || len(rest) > 0 || max(numbers.R.BitLen(), numbers.S.BitLen()) > 8*size {
		return nil, errors.New("the key's result is not an ECDSA signature in ASN.1")
	}
	value := make([]byte, 2*size)
	numbers.R.FillBytes(value[:size])
	numbers.S.FillBytes(value[size:])
	return value, nil
}

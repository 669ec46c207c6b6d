package pki

import (
	"bytes"
	"crypto"
	"crypto/ecdsa"
	"crypto/rsa"
	"crypto/sha256"
	"crypto/x509"
	"encoding/pem"
	"errors"
	"fmt"
	"io"
	"math/big"
	"strings"
	"time"
)

// These are the sizes of RSA keys, in bits. The largest bounds the time that a key from a document can take.
const (
	minRSA       = 1024
	minStrongRSA = 2048
	maxRSA       = 16384
)

// A Key is a public key, with what its certificate says if it came in one.
type Key struct {
	Public crypto.PublicKey
	// Fingerprint is the SHA-256 of the certificate, or else of the key's SubjectPublicKeyInfo.
	Fingerprint string

	Certificate         []byte // in DER; nil for a bare key
	Subject             string
	NotBefore, NotAfter time.Time // zero if they cannot be read
}

// errUnusable is wrapped by the error for a key that is well-formed, but not of a kind or size that Xoxa uses.
var errUnusable = errors.New("XML-DSig in Xoxa needs RSA of 1024 to 16384 bits, or ECDSA on P-256, P-384 or P-521")

// NewKey returns the Key for a bare public key.
func NewKey(public crypto.PublicKey) (Key, error) {
	if err := checkUsable(public); err != nil {
		return Key{}, err
	}
	der, err := x509.MarshalPKIXPublicKey(public)
	return Key{Public: public, Fingerprint: fingerprint(der)}, err
}

func checkUsable(public crypto.PublicKey) error {
	switch key := public.(type) {
	case *rsa.PublicKey:
		if bits := key.N.BitLen(); bits < minRSA || bits > maxRSA {
			return fmt.Errorf("the RSA key has %d bits; %w", bits, errUnusable)
		}
		return nil
	case *ecdsa.PublicKey:
		if key.Params().BitSize < 256 {
			return fmt.Errorf("the key is on the curve %s; %w", key.Params().Name, errUnusable)
		}
		return nil
	}
	return fmt.Errorf("the key is of another kind; %w", errUnusable)
}

func fingerprint(der []byte) string { return fmt.Sprintf("%X", sha256.Sum256(der)) }

// Is reports whether the key is that one.
func (k Key) Is(public crypto.PublicKey) bool {
	return k.Public.(interface{ Equal(crypto.PublicKey) bool }).Equal(public)
}

// Weakness names a key that is too short to rely on, and is "" for any other.
func Weakness(public crypto.PublicKey) string {
	if key, ok := public.(*rsa.PublicKey); ok && key.N.BitLen() < minStrongRSA {
		return fmt.Sprintf("RSA of %d bits", key.N.BitLen())
	}
	return ""
}

// ReadKeys returns the keys of a file of certificates or public keys. It passes
// over private keys and keys of other kinds, but at least one must be left.
func ReadKeys(r io.Reader) (keys []Key, err error) {
	blocks, err := readBlocks(r)
	if err != nil {
		return nil, err
	}
	whyNone := errors.New("it holds no certificate or public key")
	for i, block := range blocks {
		if isForPrivateKey(block) {
			continue
		}
		switch key, err := parseBlock(block); {
		case errors.Is(err, errUnusable):
			whyNone = err
		case err != nil:
			return nil, inBlock(blocks, i, err)
		default:
			keys = append(keys, key)
		}
	}
	if keys == nil {
		return nil, whyNone
	}
	return keys, nil
}

func isForPrivateKey(block *pem.Block) bool {
	return strings.HasSuffix(block.Type, "PRIVATE KEY") || strings.HasSuffix(block.Type, "PARAMETERS")
}

func isCertificate(block *pem.Block) bool { return strings.HasSuffix(block.Type, "CERTIFICATE") }

// parseBlock goes by the content, since tools disagree about which label a key has.
func parseBlock(block *pem.Block) (Key, error) {
	members := sequence(block.Bytes)
	switch {
	case block.Type == "PKCS7" || len(members) > 0 && members[0].tag == tagOID:
		return Key{}, errors.New("it is a PKCS #7 bundle; `openssl pkcs7 -print_certs` gives its certificates")
	case block.Type != "" && !isCertificate(block) && !strings.HasSuffix(block.Type, "PUBLIC KEY"):
		return Key{}, fmt.Errorf("a %.40q is no certificate or public key", block.Type)
	case len(members) != 2:
		return ParseCertificate(block.Bytes)
	}
	parse := parseKeyInfo
	if members[0].tag == tagInteger {
		parse = parseRSA
	}
	public, err := parse(block.Bytes)
	if err != nil {
		return Key{}, err
	}
	return NewKey(public)
}

// oidRSA is the content of the object identifier rsaEncryption.
var oidRSA = []byte{0x2A, 0x86, 0x48, 0x86, 0xF7, 0x0D, 0x01, 0x01, 0x01}

// parseKeyInfo reads a SubjectPublicKeyInfo. Old tools left the NULL out of RSA's, which crypto/x509 refuses.
func parseKeyInfo(der []byte) (crypto.PublicKey, error) {
	parts := sequence(der)
	if len(parts) != 2 || parts[1].tag != tagBitString || len(parts[1].content) == 0 {
		return nil, errors.New("its public key is damaged")
	}
	if algorithm := sequence(parts[0].raw); len(algorithm) > 0 && bytes.Equal(algorithm[0].content, oidRSA) {
		return parseRSA(parts[1].content[1:]) // the first byte counts unused bits
	}
	public, err := x509.ParsePKIXPublicKey(der)
	if err != nil {
		return nil, fmt.Errorf("the key cannot be used (%v); %w", err, errUnusable)
	}
	return public, nil
}

// parseRSA reads a key of PKCS #1. It takes the numbers as unsigned, since old
// tools left out the zero byte that keeps the modulus positive.
func parseRSA(der []byte) (crypto.PublicKey, error) {
	numbers := sequence(der)
	if len(numbers) != 2 || numbers[0].tag != tagInteger || numbers[1].tag != tagInteger {
		return nil, errors.New("its RSA key is damaged")
	}
	exponent := new(big.Int).SetBytes(numbers[1].content)
	if exponent.BitLen() < 2 || exponent.BitLen() > 31 {
		return nil, fmt.Errorf("the RSA key's exponent is out of range; %w", errUnusable)
	}
	return &rsa.PublicKey{N: new(big.Int).SetBytes(numbers[0].content), E: int(exponent.Int64())}, nil
}

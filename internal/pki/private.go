package pki

import (
	"bytes"
	"crypto"
	"crypto/x509"
	"encoding/pem"
	"errors"
	"io"
	"slices"
	"strings"

	"github.com/youmark/pkcs8"
)

// IsKeyFile tells a key or certificate in PEM or DER from a key of OpenPGP or SSH.
func IsKeyFile(data []byte) bool {
	isOthers := bytes.Contains(data, []byte("-----BEGIN PGP ")) || bytes.Contains(data, []byte("-----BEGIN OPENSSH "))
	return isDER(data) || bytes.Contains(data, pemBegin) && !isOthers
}

// ReadPrivateKey reads the one private key of a file. It calls passphrase, which may be nil, if the key is locked.
func ReadPrivateKey(r io.Reader, passphrase func() ([]byte, error)) (crypto.Signer, error) {
	blocks, err := readBlocks(r)
	if err != nil {
		return nil, err
	}
	blocks = slices.DeleteFunc(blocks, func(b *pem.Block) bool { return b.Type != "" && !strings.HasSuffix(b.Type, "PRIVATE KEY") })
	switch {
	case len(blocks) == 0:
		return nil, errors.New("it holds no private key")
	case len(blocks) > 1:
		return nil, errors.New("it holds more than one private key")
	case !isLocked(blocks[0]):
		return parsePrivateKey(blocks[0].Bytes)
	case passphrase == nil:
		return nil, errors.New("the key is locked, and no passphrase was given")
	}
	secret, err := passphrase()
	if err != nil {
		return nil, err
	}
	return unlock(blocks[0], secret)
}

// hasOldLock reports the encryption that OpenSSL used before PKCS #8.
func hasOldLock(block *pem.Block) bool { return block.Headers["DEK-Info"] != "" }

func isLocked(block *pem.Block) bool {
	members := sequence(block.Bytes)
	return hasOldLock(block) || len(members) == 2 && members[0].tag == tagSequence && members[1].tag != tagBitString
}

func parsePrivateKey(der []byte) (crypto.Signer, error) {
	if key, err := x509.ParsePKCS1PrivateKey(der); err == nil {
		return key, nil
	}
	if key, err := x509.ParseECPrivateKey(der); err == nil {
		return key, nil
	}
	key, _ := x509.ParsePKCS8PrivateKey(der)
	if signer, ok := key.(crypto.Signer); ok {
		return signer, nil
	}
	return nil, errors.New("it holds no RSA or ECDSA private key that can be read; `openssl pkcs12 -nodes` takes one out of a .p12 or .pfx file")
}

var errStaysLocked = errors.New("the passphrase is wrong, or the key is damaged or locked with a cipher that is too old")

func unlock(block *pem.Block, secret []byte) (signer crypto.Signer, err error) {
	defer func() {
		if recover() != nil { // package pkcs8 does not check the sizes that it gives to the cipher
			signer, err = nil, errStaysLocked
		}
	}()
	if hasOldLock(block) {
		der, err := x509.DecryptPEMBlock(block, secret) //nolint:staticcheck // It is deprecated, but users have such keys.
		if err == nil {
			signer, err = parsePrivateKey(der)
		}
		if err != nil {
			return nil, errStaysLocked
		}
		return signer, nil
	}
	key, _ := pkcs8.ParsePKCS8PrivateKey(block.Bytes, secret)
	if signer, ok := key.(crypto.Signer); ok {
		return signer, nil
	}
	return nil, errStaysLocked
}

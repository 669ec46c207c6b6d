package signature

import (
	"bytes"
	"crypto"
	"errors"
	"fmt"
	"io"
	"slices"
	"time"

	"github.com/ProtonMail/go-crypto/openpgp/packet"
	openpgp "github.com/ProtonMail/go-crypto/openpgp/v2"

	"github.com/xoxa-xml/xoxa"
)

// A Signer signs normal forms. For a key that a KMS or HSM holds, implement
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

// NewKeySigner returns a signer for the first OpenPGP secret key in r that can
// sign, with its newest signing subkey. It reads r as [Keyring.Add] does. Only
// if the key is locked does it call passphrase, with the key's user ID.
func NewKeySigner(r io.Reader, passphrase func(userID string) ([]byte, error)) (Signer, error) {
	key, err := signingKey(r, func(key openpgp.Key) bool { return key.PrivateKey != nil && !key.PrivateKey.Dummy() })
	if errors.Is(err, errNoSuchKey) {
		return nil, errors.New("this holds no secret key for signing; gpg --export-secret-keys writes one")
	} else if err != nil {
		return nil, err
	}
	if key.PrivateKey.Encrypted {
		if passphrase == nil {
			return nil, errors.New("the key is locked, and there is no passphrase")
		}
		secret, err := passphrase(userID(key))
		if err != nil {
			return nil, err
		}
		if key.PrivateKey.Decrypt(secret) != nil {
			return nil, errors.New("the passphrase is wrong")
		}
	}
	return keySigner{key.PrivateKey}, nil
}

// NewCryptoSigner returns a signer for an RSA or ECDSA key that is held
// elsewhere. publicKey is its OpenPGP public key, in which it must be the one
// that signs: the newest signing subkey, or else the primary key.
func NewCryptoSigner(publicKey io.Reader, signer crypto.Signer) (Signer, error) {
	key, err := signingKey(publicKey, func(openpgp.Key) bool { return true })
	if err != nil {
		return nil, err
	}
	if algorithm := key.PublicKey.PubKeyAlgo; algorithm != packet.PubKeyAlgoRSA && algorithm != packet.PubKeyAlgoECDSA {
		return nil, errors.New("a crypto.Signer can stand only for an RSA or ECDSA key")
	}
	return cryptoSigner{*key.PublicKey, signer}, nil
}

var errNoSuchKey = errors.New("this holds no such key")

// signingKey returns the first wanted key that can sign now.
func signingKey(r io.Reader, wanted func(openpgp.Key) bool) (openpgp.Key, error) {
	entities, revocations, err := readKeys(r)
	if err != nil {
		return openpgp.Key{}, err
	}
	err, revoked := errNoSuchKey, Keyring{revocations: revocations}
	for i := range entities {
		keys := slices.DeleteFunc(entities[i:i+1].KeysById(0), func(key openpgp.Key) bool { return !wanted(key) })
		slices.SortStableFunc(keys, func(a, b openpgp.Key) int { return a.PublicKey.CreationTime.Compare(b.PublicKey.CreationTime) })
		for _, key := range slices.Backward(keys) {
			if couldSign(key, time.Now()) && !revoked.isRevoked(key) {
				return key, nil
			}
			err = errors.New("no key here can sign: each has expired, is revoked, is not for signing, or is too weak")
		}
	}
	return openpgp.Key{}, err
}

func userID(key openpgp.Key) string {
	if _, identity := key.Entity.PrimaryIdentity(time.Time{}, nil); identity != nil {
		return identity.Name
	}
	return ""
}

type keySigner struct{ key *packet.PrivateKey }

func (s keySigner) Sign(form io.Reader) (Signature, error) {
	public := &s.key.PublicKey
	sig := &packet.Signature{
		Version: public.Version, SigType: packet.SigTypeBinary, PubKeyAlgo: public.PubKeyAlgo, Hash: hashFor(public),
		CreationTime: time.Now(), IssuerKeyId: &public.KeyId, IssuerFingerprint: public.Fingerprint,
	}
	h, err := sig.PrepareSign(nil)
	if err != nil {
		return Signature{}, err
	}
	if _, err := io.Copy(h, form); err != nil {
		return Signature{}, err
	}
	signed := clone(h)
	if err := sig.Sign(h, s.key, nil); err != nil {
		return Signature{}, err
	}
	var content bytes.Buffer
	if err := sig.Serialize(&content); err != nil {
		return Signature{}, fmt.Errorf("the key did not sign: %w", err)
	}
	if public.VerifySignature(signed, sig) != nil {
		return Signature{}, errors.New("the signature does not match the public key")
	}
	return Signature{OpenPGP, content.Bytes()}, nil
}

// hashFor returns SHA-256, which verifying guesses, unless the key needs a longer hash.
func hashFor(key *packet.PublicKey) crypto.Hash {
	switch curve, _ := key.Curve(); {
	case curve == packet.CurveNistP384 || curve == packet.CurveBrainpoolP384:
		return crypto.SHA384
	case curve == packet.CurveNistP521 || curve == packet.CurveBrainpoolP512 || curve == packet.Curve448 || key.PubKeyAlgo > packet.PubKeyAlgoEd25519:
		return crypto.SHA512
	}
	return crypto.SHA256
}

type cryptoSigner struct {
	public packet.PublicKey
	signer crypto.Signer
}

func (s cryptoSigner) Sign(form io.Reader) (Signature, error) {
	remote := &errorKeeper{Signer: s.signer}
	signature, err := keySigner{&packet.PrivateKey{PublicKey: s.public, PrivateKey: remote}}.Sign(form)
	if remote.err != nil {
		return Signature{}, remote.err
	}
	return signature, err
}

// An errorKeeper keeps the error of a crypto.Signer, which the library drops.
type errorKeeper struct {
	crypto.Signer
	err error
}

func (k *errorKeeper) Sign(random io.Reader, digest []byte, options crypto.SignerOpts) (signature []byte, err error) {
	signature, k.err = k.Signer.Sign(random, digest, options)
	return signature, k.err
}

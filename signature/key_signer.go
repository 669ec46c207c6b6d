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
)

// NewKeySigner returns a signer for the first OpenPGP secret key in r that can
// sign, and uses that key's newest signing subkey. It reads r as [Keyring.Add]
// does. If the key is locked, it calls passphrase with the key's user ID.
func NewKeySigner(r io.Reader, passphrase func(userID string) ([]byte, error)) (Signer, error) {
	key, standing, err := signingKey(r, func(k *key) bool { return k.secret != nil })
	if errors.Is(err, errNoSuchKey) {
		return nil, errors.New("this holds no secret key for signing; gpg --export-secret-keys writes one")
	} else if err != nil {
		return nil, err
	}
	if key.secret.Encrypted {
		if passphrase == nil {
			return nil, errors.New("the key is locked, and there is no passphrase")
		}
		secret, err := passphrase(standing.userID)
		if err != nil {
			return nil, err
		}
		if key.secret.Decrypt(secret) != nil {
			return nil, errors.New("the passphrase is wrong")
		}
	}
	return expiringSigner{keySigner{key.secret}, standing}, nil
}

// NewCryptoSigner returns a signer for an RSA or ECDSA key that is held
// elsewhere. publicKey holds the OpenPGP public key. signer must have the
// secret of its newest signing subkey, or of the primary key if there is none.
func NewCryptoSigner(publicKey io.Reader, signer crypto.Signer) (Signer, error) {
	key, standing, err := signingKey(publicKey, func(*key) bool { return true })
	if err != nil {
		return nil, err
	}
	if algorithm := key.public.PubKeyAlgo; algorithm != packet.PubKeyAlgoRSA && algorithm != packet.PubKeyAlgoECDSA {
		return nil, errors.New("a crypto.Signer can stand only for an RSA or ECDSA key")
	}
	return expiringSigner{cryptoSigner{*key.public, signer}, standing}, nil
}

var errNoSuchKey = errors.New("this holds no such key")

// signingKey returns a wanted key that can sign now: the newest in the first certificate that has one.
func signingKey(r io.Reader, wanted func(*key) bool) (*key, standing, error) {
	keyring, err := ReadKeyring(r)
	if err != nil {
		return nil, standing{}, err
	}
	var refusal error
	for _, c := range keyring.certificates {
		for _, k := range slices.Backward(c.keys()) {
			if !wanted(k) {
				continue
			}
			s := keyring.standingOf(k)
			status, why := s.objection(time.Now())
			if status == StatusGood {
				return k, s, nil
			}
			refusal = moreTelling(refusal, why)
		}
	}
	if refusal != nil {
		return nil, standing{}, fmt.Errorf("no key here can sign; %w", refusal)
	}
	return nil, standing{}, errNoSuchKey
}

func wouldNotCount(why string) error {
	return fmt.Errorf("the signature would not verify: %s", why)
}

// moreTelling chooses which key's objection to report. Most certificates have a
// key that is not for signing, so any other objection says more.
func moreTelling(refusal error, why string) error {
	if refusal != nil && why == notForSigning {
		return refusal
	}
	return wouldNotCount(why)
}

// An expiringSigner stops when its key expires, which a long-running program may live to see.
type expiringSigner struct {
	signer   Signer
	standing standing
}

func (s expiringSigner) Sign(form io.Reader) (Signature, error) {
	signature, err := s.signer.Sign(form)
	if status, why := s.standing.objection(time.Now()); err == nil && status != StatusGood {
		return Signature{}, wouldNotCount(why)
	}
	return signature, err
}

// A keySigner checks each signature against the public key before it returns it.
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

// hashFor returns SHA-256 unless the key needs a longer hash. Verifying starts
// SHA-256 in advance, so even a PI at the end then needs only one pass.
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

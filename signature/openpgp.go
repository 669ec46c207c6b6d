package signature

import (
	"crypto"
	"errors"
	"fmt"
	"hash"
	"slices"
	"time"

	pgperrors "github.com/ProtonMail/go-crypto/openpgp/errors"
	"github.com/ProtonMail/go-crypto/openpgp/packet"
	openpgp "github.com/ProtonMail/go-crypto/openpgp/v2"

	"github.com/xoxa-xml/xoxa"
)

const (
	md5HashID       = 1
	ripemd160HashID = 3
)

var openPGPHashes = map[crypto.Hash]xoxa.Algorithm{
	crypto.SHA1: xoxa.SHA1, crypto.SHA224: xoxa.SHA224, crypto.SHA256: xoxa.SHA256, crypto.SHA384: xoxa.SHA384,
	crypto.SHA512: xoxa.SHA512, crypto.SHA3_256: xoxa.SHA3_256, crypto.SHA3_512: xoxa.SHA3_512,
}

// newOpenPGPCheck prepares the check of one signature packet. The keyring may be nil.
func newOpenPGPCheck(p *packet.OpaquePacket, keyring *Keyring) check {
	parsed, err := p.Parse()
	sig, _ := parsed.(*packet.Signature)
	if _, unsupported := errors.AsType[pgperrors.UnsupportedError](err); unsupported {
		if id := p.Contents[3]; p.Contents[0] >= 4 && (id == md5HashID || id == ripemd160HashID) {
			return settled(StatusWeak, "it hashes with MD5 or RIPEMD-160")
		}
		return settled(StatusUnknownAlgorithm, "%v", err)
	}
	if err != nil || sig == nil {
		return settled(StatusMalformed, "%v", errNotOpenPGP)
	}
	// A normal form ends its lines in CR LF, so text mode hashes the same bytes.
	if sig.SigType != packet.SigTypeBinary && sig.SigType != packet.SigTypeText {
		return settled(StatusMalformed, "the content is an OpenPGP signature, but not of a document")
	}

	c := settled(StatusUnknownSigner, "its key is not among those given")
	keys := keyring.keysOf(sig)
	if algorithm, known := openPGPHashes[sig.Hash]; !known {
		c = settled(StatusUnknownAlgorithm, "it hashes with %v", sig.Hash)
	} else if len(keys) > 0 {
		c = check{hashing: hashing{algorithm, string(sig.Salt())}}
		c.judge = func(result *Result, form hash.Hash) { keyring.judge(result, sig, keys, form) }
	}
	c.result.Time = sig.CreationTime.UTC()
	if sig.IssuerFingerprint != nil {
		c.result.Fingerprint = fmt.Sprintf("%X", sig.IssuerFingerprint)
	} else if sig.IssuerKeyId != nil {
		c.result.Fingerprint = fmt.Sprintf("%016X", *sig.IssuerKeyId)
	}
	return c
}

// keysOf returns every copy of the key that a signature names.
func (k *Keyring) keysOf(sig *packet.Signature) []openpgp.Key {
	if k == nil || sig.IssuerKeyId == nil {
		return nil
	}
	k.mutex.Lock()
	defer k.mutex.Unlock()
	return slices.DeleteFunc(slices.Clone(k.byKeyID[*sig.IssuerKeyId]), func(key openpgp.Key) bool {
		return !sig.CheckKeyIdOrFingerprint(key.PublicKey)
	})
}

// judge decides a signature by one of the keyring's keys.
func (k *Keyring) judge(result *Result, sig *packet.Signature, keys []openpgp.Key, form hash.Hash) {
	keys = slices.DeleteFunc(slices.Clone(keys), func(key openpgp.Key) bool {
		return key.PublicKey.VerifySignature(clone(form), sig) != nil
	})
	if len(keys) == 0 {
		result.Status, result.Detail = StatusBad, "the content has changed since it was signed, or the signature has"
		return
	}

	k.mutex.Lock()
	defer k.mutex.Unlock()
	now := time.Now()
	key, valid := keys[0], false
	for _, candidate := range keys {
		if couldSign(candidate, sig.CreationTime) {
			key, valid = candidate, true
		}
	}
	result.Signer, result.Fingerprint = userID(key), fmt.Sprintf("%X", key.Entity.PrimaryKey.Fingerprint)
	switch {
	case slices.ContainsFunc(keys, k.isRevoked):
		result.Status, result.Detail = StatusRevoked, "its key has been revoked"
	case sig.Hash == crypto.SHA1:
		result.Status, result.Detail = StatusWeak, "it hashes with SHA-1"
	case !valid:
		result.Status, result.Detail = StatusInvalidKey, "at that time its key had expired, did not exist or was not for signing, or the key is too weak"
	case slices.ContainsFunc(sig.Notations, func(n *packet.Notation) bool { return n.IsCritical }):
		result.Status, result.Detail = StatusUnknownAlgorithm, "it has a critical notation"
	case now.After(sig.CreationTime) && sig.SigExpired(now):
		result.Status, result.Detail = StatusExpired, "the signature has expired"
	case sig.CreationTime.After(now):
		result.Status, result.Detail = StatusGood, "it is dated in the future"
	case !couldSign(key, now):
		result.Status, result.Detail = StatusGood, "its key has expired since"
	default:
		result.Status = StatusGood
	}
}

// couldSign reports whether key was valid for signing at that time.
func couldSign(key openpgp.Key, at time.Time) bool {
	entity, id := key.Entity, key.PublicKey.KeyId
	if at.Before(key.PublicKey.CreationTime) {
		return false
	}
	if found, ok := entity.SigningKeyById(at, id, nil); ok {
		return found.PublicKey == key.PublicKey
	}
	// When a key's expiry is changed, gpg replaces its self-signatures. Then
	// none is as old as the signature, and the newest must speak for that time.
	newest, ok := entity.SigningKeyById(time.Time{}, id, nil)
	return ok && newest.PublicKey == key.PublicKey &&
		!entity.PrimaryKey.KeyExpired(newest.PrimarySelfSignature, at) && !key.PublicKey.KeyExpired(newest.SelfSignature, at) &&
		(newest.PrimarySelfSignature.CreationTime.After(at) || newest.SelfSignature.CreationTime.After(at))
}

// isRevoked takes no account of a revocation's date or reason: whoever has the
// key can give a signature any date.
func (k *Keyring) isRevoked(key openpgp.Key) bool {
	primary := key.Entity.PrimaryKey
	for _, revocation := range k.revocations {
		mayApply := revocation.IssuerKeyId == nil || *revocation.IssuerKeyId == primary.KeyId
		if mayApply && primary.VerifyRevocationSignature(revocation) == nil {
			return true
		}
	}
	return slices.ContainsFunc(key.Entity.Subkeys, func(subkey openpgp.Subkey) bool {
		return subkey.PublicKey == key.PublicKey && subkey.Revoked(nil, time.Time{})
	})
}

package signature

import (
	"crypto"
	"fmt"
	"hash"
	"slices"
	"time"

	"github.com/ProtonMail/go-crypto/openpgp/packet"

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

// openPGPChecks returns a check for each signature packet, or one that fails if they could not be read.
func openPGPChecks(packets []*packet.OpaquePacket, readErr error, o *options) (checks []check) {
	if readErr != nil {
		return []check{settled(StatusMalformed, "%v", readErr)}
	}
	for _, p := range packets {
		c := newOpenPGPCheck(p, o)
		checks = append(checks, c)
	}
	return checks
}

func newOpenPGPCheck(p *packet.OpaquePacket, o *options) check {
	parsed, err := p.Parse()
	sig, _ := parsed.(*packet.Signature)
	if isUnsupported(err) {
		if id := p.Contents[3]; p.Contents[0] >= 4 && (id == md5HashID || id == ripemd160HashID) {
			return settled(StatusWeak, "it hashes with MD5 or RIPEMD-160")
		}
		return settled(StatusUnknownAlgorithm, "%v", err)
	}
	if err != nil || sig == nil {
		return settled(StatusMalformed, "%v", errNotOpenPGP)
	}
	if sig.SigType != packet.SigTypeBinary && sig.SigType != packet.SigTypeText {
		return settled(StatusMalformed, "the content is an OpenPGP signature, but not of a document")
	}

	c := settled(StatusUnknownSigner, "its key is not among those given")
	keys := o.keyring.keysOf(sig)
	if algorithm, known := openPGPHashes[sig.Hash]; !known {
		c = settled(StatusUnknownAlgorithm, "it hashes with %v", sig.Hash)
	} else if len(keys) > 0 {
		c = check{hashing: hashing{algorithm, string(sig.Salt()), sig.SigType == packet.SigTypeText}}
		c.judge = func(result *Result, form hash.Hash) { o.keyring.judge(result, sig, keys, form) }
	} else if o.findStale {
		c.hashing = hashing{algorithm, string(sig.Salt()), sig.SigType == packet.SigTypeText}
		c.judge = func(result *Result, form hash.Hash) { compareHashStart(result, sig, form) }
	}
	c.result.Time = sig.CreationTime.UTC()
	if sig.IssuerFingerprint != nil {
		c.result.Fingerprint = fmt.Sprintf("%X", sig.IssuerFingerprint)
	} else if sig.IssuerKeyId != nil {
		c.result.Fingerprint = fmt.Sprintf("%016X", *sig.IssuerKeyId)
	}
	return c
}

// compareHashStart judges a signature without its key, by the two bytes of the
// hash that the packet repeats. That can show a change, but proves nothing else.
func compareHashStart(result *Result, sig *packet.Signature, form hash.Hash) {
	if packet.VerifyHashTag(clone(form), sig) != nil {
		result.Status, result.Detail = StatusBad, "the content has changed since it was signed"
	}
}

// keysOf returns the keys that a signature names. There are several if
// certificates share a subkey, or if key IDs collide.
func (k *Keyring) keysOf(sig *packet.Signature) []*key {
	if k == nil || sig.IssuerKeyId == nil {
		return nil
	}
	k.mutex.Lock()
	defer k.mutex.Unlock()
	return slices.DeleteFunc(slices.Clone(k.byKeyID[*sig.IssuerKeyId]), func(named *key) bool {
		return !sig.CheckKeyIdOrFingerprint(named.public)
	})
}

// judge decides a signature that names some of the keyring's keys.
func (k *Keyring) judge(result *Result, sig *packet.Signature, keys []*key, form hash.Hash) {
	result.Status, result.Detail = StatusBad, "the content has changed since it was signed, or the signature has"
	var signer standing
	for _, candidate := range keys {
		if candidate.public.VerifySignature(clone(form), sig) != nil {
			continue
		}
		// If the key is in several certificates, one that is revoked comes first, and then one that is valid.
		s := k.standingOf(candidate)
		status, why := s.objection(sig.CreationTime)
		if result.Status == StatusBad || status == StatusRevoked || status == StatusGood && result.Status != StatusRevoked {
			signer = s
			result.Status, result.Detail = status, why
			result.Signer, result.Fingerprint = s.userID, fmt.Sprintf("%X", candidate.certificate.primary.public.Fingerprint)
		}
	}
	switch now := time.Now(); {
	case result.Status == StatusBad || result.Status == StatusRevoked:
	case sig.Hash == crypto.SHA1:
		result.Status, result.Detail = StatusWeak, "it hashes with SHA-1"
	case result.Status == StatusInvalidKey:
	case hasCriticalNotation(sig):
		result.Status, result.Detail = StatusUnknownAlgorithm, "it has a critical notation"
	case now.After(sig.CreationTime) && sig.SigExpired(now):
		result.Status, result.Detail = StatusExpired, "the signature has expired"
	case signer.revocation == disproved:
		result.Detail = "the keyring holds a revocation of its key that is forged or damaged"
	case signer.revocation == unentitled:
		result.Detail = "the keyring holds a revocation of its key by another key, which it does not name as a revoker"
	case sig.CreationTime.After(now):
		result.Detail = "it is dated in the future"
	case signer.hasExpired(now):
		result.Detail = "its key has expired since"
	}
}

// hasCriticalNotation reports whether the signer set a condition that a reader must understand. Xoxa knows none.
func hasCriticalNotation(sig *packet.Signature) bool {
	return slices.ContainsFunc(sig.Notations, func(n *packet.Notation) bool { return n.IsCritical })
}

// clone lets an OpenPGP signature add its trailer to a hash that other signatures share.
func clone(h hash.Hash) hash.Hash {
	if cloner, ok := h.(hash.Cloner); ok {
		if copied, err := cloner.Clone(); err == nil {
			return copied
		}
	}
	panic("signature: the standard library's hash cannot be cloned")
}

package signature

import (
	"slices"
	"time"

	"github.com/ProtonMail/go-crypto/openpgp/packet"
)

const notForSigning = "its key is not for signing"

// A standing is what all of a keyring says about one key.
type standing struct {
	userID     string
	revocation verdict
	defect     string // why the key could never sign, if that is so
	created    time.Time
	expires    time.Time // zero for never
}

// objection says why a signature made at that time does not count, or else gives StatusGood.
func (s standing) objection(at time.Time) (Status, string) {
	switch {
	case s.revocation == proved:
		return StatusRevoked, "its key has been revoked"
	case s.revocation == uncheckable:
		return StatusRevoked, "its key is taken as revoked, by a revocation that cannot be checked"
	case s.defect != "":
		return StatusInvalidKey, s.defect
	case at.Before(s.created):
		return StatusInvalidKey, "its key did not exist at the time of signing"
	case s.hasExpired(at):
		return StatusInvalidKey, "its key had expired by the time of signing"
	}
	return StatusGood, ""
}

func (s standing) hasExpired(at time.Time) bool {
	return !s.expires.IsZero() && at.Unix() > s.expires.Unix()
}

// endBy brings the expiry forward to the end of a lifetime in seconds. A lifetime of 0 has no end.
func (s *standing) endBy(start time.Time, lifetime uint32) {
	end := start.Add(time.Duration(lifetime) * time.Second)
	if lifetime != 0 && (s.expires.IsZero() || end.Before(s.expires)) {
		s.expires = end
	}
}

// endWith brings the expiry forward to when a self-signature itself expires.
func (s *standing) endWith(sig *packet.Signature) {
	if sig != nil && sig.SigLifetimeSecs != nil {
		s.endBy(sig.CreationTime, *sig.SigLifetimeSecs)
	}
}

func (k *Keyring) standingOf(target *key) standing {
	k.mutex.Lock()
	defer k.mutex.Unlock()
	s, known := k.standings[target]
	if !known {
		s = k.assess(target)
		k.standings[target] = s
	}
	return s
}

// assess works out a key's standing. A subkey is never better than its primary key.
func (k *Keyring) assess(target *key) standing {
	c := target.certificate
	s := standing{created: target.public.CreationTime, revocation: k.revocationOf(c.primary)}
	if c.primary.public.CreationTime.After(s.created) {
		s.created = c.primary.public.CreationTime
	}
	deciding := k.assessPrimaryKey(c, &s)
	if target != c.primary {
		s.revocation = max(s.revocation, k.revocationOf(target))
		if deciding.isReadable() {
			deciding = k.assessSubkey(target, &s)
		}
	}
	switch {
	case isWeak(c.primary.public) || isWeak(target.public):
		s.defect = "its key is too weak: DSA, ElGamal, secp256k1 and RSA below 2048 bits do not count"
	case deciding == nil:
		s.defect = "its key has no valid self-signature, or every user ID is revoked"
	case !deciding.isReadable():
		s.defect = "the newest self-signature of its key cannot be checked"
	case !deciding.sig.FlagSign:
		s.defect = notForSigning
	case target != c.primary && c.primary.public.VerifyKeySignature(target.public, deciding.sig) != nil:
		s.defect = "its subkey has not certified the primary key in return"
	}
	return s
}

// assessPrimaryKey fills in the user ID and the expiry. It returns the
// self-signature that decides what the key may do, or nil.
func (k *Keyring) assessPrimaryKey(c *certificate, s *standing) *selfSignature {
	var newest, named *selfSignature
	for _, id := range c.userIDs {
		own := k.newestSelfSignature(c, id.subject, packet.SigTypeGenericCert, packet.SigTypePersonaCert, packet.SigTypeCasualCert, packet.SigTypePositiveCert)
		if own == nil {
			continue
		}
		if own.supersedes(newest) {
			newest = own
		}
		if own.isReadable() && !k.isWithdrawn(c, id.subject, own.keySignature) && own.namesBetterThan(named) {
			named, s.userID = own, id.name
		}
	}
	// A signature directly on the key decides from version 6 on. Before that,
	// it often only names a revoker, so all that it can do is end the key's life.
	direct := k.newestSelfSignature(c, c.primary.subject, packet.SigTypeDirectSignature)
	if direct != nil {
		s.endBy(c.primary.public.CreationTime, direct.keyLifetime)
	}
	switch {
	case c.primary.public.Version == 6:
		if direct == nil || k.isWithdrawn(c, c.primary.subject, direct.keySignature) {
			return nil
		}
		s.endWith(direct.sig)
		return direct
	case named != nil:
		s.endBy(c.primary.public.CreationTime, newest.keyLifetime)
		s.endWith(named.sig)
	case newest.isReadable(): // but its user ID is revoked, like all the others
		return nil
	}
	return newest
}

// assessSubkey shortens the expiry to the subkey's own. It returns the newest binding, or nil.
func (k *Keyring) assessSubkey(subkey *key, s *standing) *selfSignature {
	binding := k.newestSelfSignature(subkey.certificate, subkey.subject, packet.SigTypeSubkeyBinding)
	if binding.isReadable() {
		s.endBy(subkey.public.CreationTime, binding.keyLifetime)
		s.endWith(binding.sig)
		s.endWith(binding.sig.EmbeddedSignature)
	}
	return binding
}

// A selfSignature is what a primary key says about itself, a user ID or a subkey.
type selfSignature struct {
	*keySignature
	sig *packet.Signature // checked and genuine, or nil if it cannot be checked
}

func (s *selfSignature) isReadable() bool { return s != nil && s.sig != nil }

// supersedes prefers the newer signature. Of two from the same second, it
// prefers the one that can be read, and then the shorter life, so that the
// order in a file does not matter.
func (s *selfSignature) supersedes(other *selfSignature) bool {
	switch {
	case other == nil:
		return true
	case !s.created.Equal(other.created):
		return s.created.After(other.created)
	case s.isReadable() != other.isReadable():
		return s.isReadable()
	}
	return s.keyLifetime != 0 && (other.keyLifetime == 0 || s.keyLifetime < other.keyLifetime)
}

// namesBetterThan prefers the user ID that is marked as primary, and then the newer one.
func (s *selfSignature) namesBetterThan(other *selfSignature) bool {
	isPrimary := func(s *selfSignature) bool { return s.sig.IsPrimaryId != nil && *s.sig.IsPrimaryId }
	if other != nil && isPrimary(s) != isPrimary(other) {
		return isPrimary(s)
	}
	return s.supersedes(other)
}

// newestSelfSignature returns nil if there is none. It does not pass over one
// that cannot be checked, because that one may be what ended the key's life.
func (k *Keyring) newestSelfSignature(c *certificate, about subject, kinds ...packet.SignatureType) (newest *selfSignature) {
	for _, s := range k.certificationsBy(c.primary) {
		if !slices.Contains(kinds, s.kind) || newest != nil && s.created.Before(newest.created) || !s.mayBeAbout(about) {
			continue
		}
		candidate := &selfSignature{s, s.parsed()}
		switch {
		case candidate.sig == nil && s.issuer == 0: // nothing says that it is the key's own
			continue
		case candidate.sig == nil:
		case !isGenuine(candidate.sig, c.primary, about):
			continue
		case hasCriticalNotation(candidate.sig):
			candidate.sig = nil
		}
		if candidate.supersedes(newest) {
			newest = candidate
		}
	}
	return newest
}

// certificationsBy returns the signatures that name this key as their issuer, or name none.
func (k *Keyring) certificationsBy(primary *key) []*keySignature {
	return slices.Concat(k.certifications[primary.public.KeyId], k.certifications[0])
}

// isWeak applies the library's default policy for algorithms.
func isWeak(public *packet.PublicKey) bool {
	var defaults packet.Config
	switch public.PubKeyAlgo {
	case packet.PubKeyAlgoRSA, packet.PubKeyAlgoRSASignOnly:
		bits, err := public.BitLength()
		return err != nil || bits < defaults.MinimumRSABits()
	case packet.PubKeyAlgoECDSA, packet.PubKeyAlgoEdDSA:
		curve, err := public.Curve()
		isForbidden := public.Version == 6 && public.PubKeyAlgo == packet.PubKeyAlgoEdDSA // by RFC 9580
		return err != nil || defaults.RejectCurve(curve) || isForbidden
	}
	return defaults.RejectPublicKeyAlgorithm(public.PubKeyAlgo)
}

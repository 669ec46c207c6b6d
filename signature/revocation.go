package signature

import (
	"slices"

	"github.com/ProtonMail/go-crypto/openpgp/packet"
)

// A verdict says what one revocation means for one subject. The graver ones are greater.
type verdict int

const (
	unrelated   verdict = iota
	unentitled          // it is about the subject, but by a key that is not known to be its revoker
	disproved           // it claims to be about the subject, but its signature is wrong
	uncheckable         // it is believed, since nothing shows that it is false
	proved
)

// revocationOf returns the gravest verdict on a primary key or subkey. It takes
// no account of a revocation's date or reason, because whoever has stolen a key
// can give a signature any date.
func (k *Keyring) revocationOf(target *key) verdict {
	c := target.certificate
	kind := packet.SigTypeSubkeyRevocation
	if target == c.primary {
		kind = packet.SigTypeKeyRevocation
	}
	var revokers []uint64
	for _, s := range k.certificationsBy(c.primary) {
		if s.issuer != 0 {
			revokers = append(revokers, s.revokers...)
		}
	}
	gravest := unrelated
	for _, r := range k.revocations {
		if r.kind != kind {
			continue
		}
		gravest = max(gravest, judgeOwnRevocation(r, c, target.subject))
		if slices.Contains(revokers, r.issuer) {
			gravest = max(gravest, k.judgeRevokersRevocation(r, target.subject))
		} else if r.standsUnder == target.subject && r.hashFits(target.subject) {
			gravest = max(gravest, unentitled)
		}
	}
	return gravest
}

// isWithdrawn reports whether a user ID has been revoked since its newest self-signature.
func (k *Keyring) isWithdrawn(c *certificate, about subject, newest *keySignature) bool {
	return slices.ContainsFunc(k.revocations, func(r *keySignature) bool {
		return r.kind == packet.SigTypeCertificationRevocation && !r.created.Before(newest.created) &&
			r.mayBeAbout(about) && judgeOwnRevocation(r, c, about) >= uncheckable
	})
}

// judgeOwnRevocation takes r as made by the certificate's primary key.
func judgeOwnRevocation(r *keySignature, c *certificate, about subject) verdict {
	namesKey, fits := r.issuer == c.primary.public.KeyId, r.hashFits(about)
	if !namesKey && r.issuer != 0 && !fits {
		return unrelated
	}
	sig := r.parsed()
	switch {
	case sig != nil && isGenuine(sig, c.primary, about):
		return proved
	case !namesKey || !fits && fitsSomePart(r, c):
		return unrelated
	case sig == nil:
		return uncheckable
	case r.mayBeAbout(about):
		return disproved
	}
	return unrelated
}

// fitsSomePart reports whether r is about one of the certificate's subkeys or user IDs.
func fitsSomePart(r *keySignature, c *certificate) bool {
	return slices.ContainsFunc(c.subkeys, func(subkey *key) bool { return r.hashFits(subkey.subject) }) ||
		slices.ContainsFunc(c.userIDs, func(id userID) bool { return r.hashFits(id.subject) })
}

// judgeRevokersRevocation takes r as made by a key that the owner named as a designated revoker.
func (k *Keyring) judgeRevokersRevocation(r *keySignature, about subject) verdict {
	sig, revokers := r.parsed(), k.byKeyID[r.issuer]
	canCheck := sig != nil && len(revokers) > 0
	switch {
	case canCheck && slices.ContainsFunc(revokers, func(revoker *key) bool { return isGenuine(sig, revoker, about) }):
		return proved
	case canCheck && r.hashFits(about):
		return disproved
	case !canCheck && r.mayBeAbout(about):
		return uncheckable
	}
	return unrelated
}

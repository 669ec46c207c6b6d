package signature

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/xoxa-xml/xoxa/internal/watch"
)

// ErrNotVerified is wrapped by the error for a document that was read to its
// end and does not pass. [Report.Reason] says why. Any other error means that
// the document could not be checked, which is no pass either.
var ErrNotVerified = errors.New("does not verify")

// Status is the outcome for one signature.
type Status string

// Only StatusGood counts towards a pass.
const (
	StatusGood Status = "good"

	// Any one of these fails the document.
	StatusBad       Status = "bad"       // the content or the signature has changed
	StatusMalformed Status = "malformed" // the PI or its content cannot be read
	StatusNoTarget  Status = "no-target" // no element follows the PI
	StatusRevoked   Status = "revoked"   // by a key that has been revoked

	// These are reported, and otherwise ignored.
	StatusUnknownAlgorithm Status = "unknown-algorithm"
	StatusUnknownSigner    Status = "unknown-signer"
	StatusExpired          Status = "expired"     // the signature itself
	StatusWeak             Status = "weak"        // OpenPGP with MD5, SHA-1 or RIPEMD-160
	StatusInvalidKey       Status = "invalid-key" // not valid for signing at that time, or too weak
)

// A Result is about one signature.
type Result struct {
	Status Status `json:"status"`
	// Counts marks a good signature of the kind asked for: with a keyring, OpenPGP only.
	Counts bool `json:"counts"`
	// Algorithm is [OpenPGP] or a digest's name, in lower case.
	Algorithm string `json:"algorithm"`
	// Covers is "/" for the document, an element's path such as /feed/entry[3],
	// or empty if the PI has no target or cannot be read.
	Covers string `json:"covers"`
	// Line is the PI's line, or 0 for a detached signature.
	Line int64 `json:"line"`
	// Signer is the primary user ID of the key, if the signature is that key's.
	Signer string `json:"signer,omitempty"`
	// Fingerprint is that primary key's. Where there is no Signer, it is only
	// what the signature claims, and may be a subkey's or a key ID.
	Fingerprint string `json:"fingerprint,omitempty"`
	// Time is when the signature says that it was made.
	Time time.Time `json:"time,omitzero"`
	// Detail explains the status, or qualifies a good one.
	Detail string `json:"detail,omitempty"`

	formStart, formEnd int64 // what an element's signature covers of the normal form
}

// Reason is why a document does not pass.
type Reason string

// The first reason that applies is given.
const (
	ReasonUnreadable  Reason = "unreadable"   // the document could not be checked
	ReasonNoSignature Reason = "no-signature" // there is none at all
	ReasonRejected    Reason = "rejected"     // one is bad, malformed, without a target, or by a revoked key
	ReasonNoneCounts  Reason = "none-counts"  // none is good, or none by the given keys
	ReasonPartial     Reason = "partial"      // those that count cover only some elements
	ReasonUnread      Reason = "unread"       // there is unread content
)

// A Report says who signed what.
type Report struct {
	Passed bool   `json:"passed"`
	Reason Reason `json:"reason,omitempty"`
	// Authenticated marks a pass by the keys of [WithKeyring]. Any other pass
	// shows only that the document is intact.
	Authenticated bool `json:"authenticated"`
	// Parts are the paths of the only elements that may be trusted, after a pass
	// under [WithPartial]. It is empty if the whole document may be.
	Parts []string `json:"parts,omitempty"`
	// Signatures are in document order, after any detached ones.
	Signatures []Result `json:"signatures"`
	// Unread lists references to the entities that were not expanded.
	Unread []string `json:"unread,omitempty"`
	// Notes say what the document holds that no signature covers.
	Notes []string `json:"notes,omitempty"`
}

func unreadable() *Report { return &Report{Reason: ReasonUnreadable, Signatures: []Result{}} }

// decide applies the format's rules for when a document verifies.
func (r *Report) decide(o *options) error {
	var parts []string
	whole := false
	for i := range r.Signatures {
		s := &r.Signatures[i]
		s.Counts = s.Status == StatusGood && (o.keyring == nil || s.Algorithm == OpenPGP)
		if s.Counts && s.Covers == wholeTarget {
			whole = true
		} else if s.Counts {
			parts = append(parts, s.Covers)
		}
	}
	parts = slices.Compact(parts)
	rejected := slices.IndexFunc(r.Signatures, Result.failsDocument)
	detachedCounts := slices.ContainsFunc(r.Signatures, func(s Result) bool { return s.Line == 0 && s.Counts })

	switch {
	case len(r.Signatures) == 0:
		return r.fail(ReasonNoSignature, "it has no signature")
	case rejected >= 0:
		return r.fail(ReasonRejected, "%s", r.Signatures[rejected].complaint())
	case !whole && parts == nil, o.detached != nil && !detachedCounts:
		return r.fail(ReasonNoneCounts, "%s", r.whyNoneCounts(o))
	case !whole && !o.partial:
		return r.fail(ReasonPartial, "only parts of it are signed, such as %.200s", parts[0])
	case len(r.Unread) > 0 && !o.allowUnread:
		return r.fail(ReasonUnread, "%v", unreadError(r.Unread))
	}
	r.Passed, r.Authenticated = true, o.keyring != nil
	if !whole {
		r.Parts = parts
	}
	return nil
}

func (r *Report) fail(reason Reason, format string, args ...any) error {
	r.Reason = reason
	return fmt.Errorf("%w: %s", ErrNotVerified, fmt.Sprintf(format, args...))
}

func (s Result) failsDocument() bool {
	return s.Status == StatusBad || s.Status == StatusMalformed || s.Status == StatusNoTarget || s.Status == StatusRevoked
}

func (s Result) complaint() string {
	which := fmt.Sprintf("the signature on line %d", s.Line)
	if s.Line == 0 {
		which = "the detached signature"
	}
	switch s.Status {
	case StatusBad, StatusMalformed:
		return fmt.Sprintf("%s is %s: %s", which, s.Status, s.Detail)
	case StatusNoTarget, StatusRevoked:
		return fmt.Sprintf("%s is void: %s", which, s.Detail)
	}
	return fmt.Sprintf("%s does not count: %s", which, s.Detail)
}

func (r *Report) whyNoneCounts(o *options) string {
	first := slices.IndexFunc(r.Signatures, func(s Result) bool { return s.Status != StatusGood })
	switch {
	case first < 0:
		return "it has only digests, which anyone can make, and no OpenPGP signature by the given keys"
	case o.keyring == nil && r.Signatures[first].Status == StatusUnknownSigner:
		return "it has an OpenPGP signature, but no keys were given to check that with"
	}
	return r.Signatures[first].complaint()
}

// ErrUnread is wrapped by the error for signing a document that has unread content.
var ErrUnread = errors.New("no signature can cover an entity that was not read")

func unreadError(references []string) error {
	return fmt.Errorf("%w: %.200s", ErrUnread, strings.Join(references, " "))
}

func notesOn(summary watch.Summary) (notes []string) {
	if summary.HasXMLAttributes {
		notes = append(notes, "xml: attributes, such as xml:lang and xml:base, are not covered")
	}
	if summary.DTDNotLoaded {
		notes = append(notes, "the external DTD was not loaded and is not covered; a parser that loads it may see other attributes")
	} else if summary.HasDTD {
		notes = append(notes, "the DTD is not covered, though the entities and defaults that the document takes from it are")
	}
	if summary.HasCommentInText {
		notes = append(notes, "comments inside text are not covered; a reader that stops at one sees only part of the text")
	}
	return notes
}

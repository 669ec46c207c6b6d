// Package policy decides whether a document passes, from the results of its
// signatures. Packages signature and dsig share it. It knows nothing of how a
// signature is made or checked. Its statuses and reasons are those of package signature.
package policy

import (
	"errors"
	"fmt"
	"slices"
	"strings"
)

// Package signature exports these two, and describes them.
var (
	ErrNotVerified = errors.New("does not verify")
	ErrUnread      = errors.New("no signature can cover an entity that was not read")
)

// A Policy holds the caller's choices about what passes.
type Policy struct {
	NeedsKey     bool // plain digests do not count
	AllowPartial bool
	AllowUnread  bool
}

// A Signature has what a decision needs of a signature.Result.
type Signature struct {
	Status, Covers, Detail string
	Line                   int64
	Counts                 bool
	IsWhole                bool // it covers enough for the document to pass by it alone
}

// A Decision is a pass if Err is nil.
type Decision struct {
	Err    error
	Reason string
	Parts  []string // after a pass in part
}

// Decide takes a document's signatures, and the references to the entities that were not read.
func (p Policy) Decide(signatures []Signature, unread []string) Decision {
	var parts []string
	whole := false
	for _, s := range signatures {
		if s.Counts && s.IsWhole {
			whole = true
		} else if s.Counts {
			parts = append(parts, s.Covers)
		}
	}
	rejected := slices.IndexFunc(signatures, Signature.FailsDocument)
	// The caller asked for each detached signature by name, so none may be ignored.
	ignoresDetached := slices.ContainsFunc(signatures, func(s Signature) bool { return s.IsDetached() && !s.Counts })

	switch {
	case len(signatures) == 0:
		return fail("no-signature", "it has no signature")
	case rejected >= 0:
		return fail("rejected", signatures[rejected].complaint())
	case !whole && parts == nil, ignoresDetached:
		return fail("none-counts", p.whyNoneCounts(signatures))
	case !whole && !p.AllowPartial:
		return fail("partial", fmt.Sprintf("only parts of it are signed, such as %.200s", parts[0]))
	case len(unread) > 0 && !p.AllowUnread:
		return fail("unread", UnreadError(unread).Error())
	case !whole:
		return Decision{Parts: slices.Compact(parts)}
	}
	return Decision{}
}

func fail(reason, message string) Decision {
	return Decision{Reason: reason, Err: fmt.Errorf("%w: %s", ErrNotVerified, message)}
}

// UnreadError names the entities that were not read.
func UnreadError(references []string) error {
	return fmt.Errorf("%w: %.200s", ErrUnread, strings.Join(references, " "))
}

// Misplaced returns an error if an option was given that the function has no use for.
func Misplaced(option, function string) error {
	if option == "" {
		return nil
	}
	return fmt.Errorf("%s is not an option of %s", option, function)
}

// IsDetached reports whether the signature stands outside the document.
func (s Signature) IsDetached() bool { return s.Line == 0 }

// FailsDocument reports whether no other signature can make up for this one.
func (s Signature) FailsDocument() bool { return s.isBroken() || s.isVoid() }

func (s Signature) isBroken() bool { return s.Status == "bad" || s.Status == "malformed" }

func (s Signature) isVoid() bool { return s.Status == "no-target" || s.Status == "revoked" }

func (s Signature) complaint() string {
	which := fmt.Sprintf("the signature on line %d", s.Line)
	if s.IsDetached() {
		which = "the detached signature"
	}
	switch {
	case s.isBroken():
		return fmt.Sprintf("%s is %s: %s", which, s.Status, s.Detail)
	case s.isVoid():
		return fmt.Sprintf("%s is void: %s", which, s.Detail)
	}
	return fmt.Sprintf("%s does not count: %s", which, s.Detail)
}

func (p Policy) whyNoneCounts(signatures []Signature) string {
	first := slices.IndexFunc(signatures, func(s Signature) bool { return s.Status != "good" })
	switch {
	case first < 0:
		return "it has only digests, which anyone can make, and no signature by the given keys"
	case !p.NeedsKey && signatures[first].Status == "unknown-signer":
		return "it is signed with a key, but no keys were given to check that with"
	}
	return signatures[first].complaint()
}

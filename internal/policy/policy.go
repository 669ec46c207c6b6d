// Package policy decides whether a document passes, from the results of its
// signatures. It knows nothing of how a signature is made or checked.
package policy

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/xoxa-xml/xoxa/verdict"
)

// Whole is what a signature of the whole document covers.
const Whole = "/"

const rootXPath = "/*"

// A Policy holds the choices about what passes.
type Policy struct {
	NeedsKey     bool // plain digests do not count
	AllowPartial bool
	AllowUnread  bool
	RootIsWhole  bool // a signature of the root element is enough
}

// Decide completes a report whose results say which of them count. The error is nil only for a pass.
func (p Policy) Decide(r *verdict.Report) error {
	var parts []string
	whole := false
	for _, s := range r.Signatures {
		switch {
		case !s.Counts:
		case s.Covers == Whole, p.RootIsWhole && s.XPath == rootXPath:
			whole = true
		default:
			parts = append(parts, s.Covers)
		}
	}
	parts = slices.Compact(parts)
	rejected := slices.IndexFunc(r.Signatures, FailsDocument)
	// The caller asked for each detached signature by name, so none may be ignored.
	ignoresDetached := slices.ContainsFunc(r.Signatures, func(s verdict.Result) bool { return isDetached(s) && !s.Counts })

	switch {
	case len(r.Signatures) == 0:
		return fail(r, verdict.ReasonNoSignature, "it has no signature")
	case rejected >= 0:
		return fail(r, verdict.ReasonRejected, "%s", complaint(r.Signatures[rejected]))
	case !whole && parts == nil, ignoresDetached:
		return fail(r, verdict.ReasonNoneCounts, "%s", p.whyNoneCounts(r))
	case !whole && !p.AllowPartial:
		return fail(r, verdict.ReasonPartial, "only parts of it are signed, such as %.200s", parts[0])
	case len(r.Unread) > 0 && !p.AllowUnread:
		return fail(r, verdict.ReasonUnread, "%v", UnreadError(r.Unread))
	}
	r.Passed, r.Authenticated = true, p.NeedsKey
	if !whole {
		r.Parts = parts
	}
	return nil
}

func fail(r *verdict.Report, reason verdict.Reason, format string, args ...any) error {
	r.Reason = reason
	return fmt.Errorf("%w: %s", verdict.ErrNotVerified, fmt.Sprintf(format, args...))
}

// Unreadable returns the report on a document that could not be checked.
func Unreadable() *verdict.Report {
	return &verdict.Report{Reason: verdict.ReasonUnreadable, Signatures: []verdict.Result{}}
}

// WithdrawPass turns a pass into a failure, because its output could not be written.
func WithdrawPass(r *verdict.Report) {
	r.Passed, r.Authenticated, r.Parts, r.Reason = false, false, nil, verdict.ReasonNotWritten
}

// ErrUnread is wrapped by UnreadError.
var ErrUnread = errors.New("no signature can cover an entity that was not read")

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

func isDetached(s verdict.Result) bool { return s.Line == 0 }

// FailsDocument reports whether no other signature can make up for this one.
func FailsDocument(s verdict.Result) bool {
	switch s.Status {
	case verdict.StatusBad, verdict.StatusMalformed, verdict.StatusNoTarget, verdict.StatusRevoked:
		return true
	}
	return false
}

func complaint(s verdict.Result) string {
	which := fmt.Sprintf("the signature on line %d", s.Line)
	if isDetached(s) {
		which = "the detached signature"
	}
	switch s.Status {
	case verdict.StatusBad, verdict.StatusMalformed:
		return fmt.Sprintf("%s is %s: %s", which, s.Status, s.Detail)
	case verdict.StatusNoTarget, verdict.StatusRevoked:
		return fmt.Sprintf("%s is void: %s", which, s.Detail)
	}
	return fmt.Sprintf("%s does not count: %s", which, s.Detail)
}

func (p Policy) whyNoneCounts(r *verdict.Report) string {
	first := slices.IndexFunc(r.Signatures, func(s verdict.Result) bool { return s.Status != verdict.StatusGood })
	switch {
	case first < 0:
		return "it has only digests, which anyone can make, and no signature by the given keys"
	case !p.NeedsKey && r.Signatures[first].Status == verdict.StatusUnknownSigner:
		return "it is signed with a key, but no keys were given to check that with"
	}
	return complaint(r.Signatures[first])
}

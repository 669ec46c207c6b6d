package signature

import (
	"fmt"
	"slices"
)

// A policy holds the caller's choices about what passes. It knows nothing of
// how a signature is made or checked.
type policy struct {
	needsKey     bool // plain digests do not count
	allowPartial bool
	allowUnread  bool
}

// decide applies the format's rules for when a document verifies.
func (r *Report) decide(p policy) error {
	var parts []string
	whole := false
	for i := range r.Signatures {
		s := &r.Signatures[i]
		s.Counts = s.Status == StatusGood && (s.byKey || !p.needsKey)
		if s.Counts && s.Covers == wholeTarget {
			whole = true
		} else if s.Counts {
			parts = append(parts, s.Covers)
		}
	}
	parts = slices.Compact(parts)
	rejected := slices.IndexFunc(r.Signatures, Result.failsDocument)
	// The caller asked for each detached signature by name, so none may be ignored.
	ignoresDetached := slices.ContainsFunc(r.Signatures, func(s Result) bool { return s.isDetached() && !s.Counts })

	switch {
	case len(r.Signatures) == 0:
		return r.fail(ReasonNoSignature, "it has no signature")
	case rejected >= 0:
		return r.fail(ReasonRejected, "%s", r.Signatures[rejected].complaint())
	case !whole && parts == nil, ignoresDetached:
		return r.fail(ReasonNoneCounts, "%s", r.whyNoneCounts(p))
	case !whole && !p.allowPartial:
		return r.fail(ReasonPartial, "only parts of it are signed, such as %.200s", parts[0])
	case len(r.Unread) > 0 && !p.allowUnread:
		return r.fail(ReasonUnread, "%v", unreadError(r.Unread))
	}
	r.Passed, r.Authenticated = true, p.needsKey
	if !whole {
		r.Parts = parts
	}
	return nil
}

func (r *Report) fail(reason Reason, format string, args ...any) error {
	r.Reason = reason
	return fmt.Errorf("%w: %s", ErrNotVerified, fmt.Sprintf(format, args...))
}

// withdrawPass turns a pass into a failure, because its output could not be written.
func (r *Report) withdrawPass() {
	r.Passed, r.Authenticated, r.Parts, r.Reason = false, false, nil, ReasonNotWritten
}

func (s Result) isDetached() bool { return s.Line == 0 }

func (s Result) failsDocument() bool {
	return s.Status == StatusBad || s.Status == StatusMalformed || s.Status == StatusNoTarget || s.Status == StatusRevoked
}

func (s Result) complaint() string {
	which := fmt.Sprintf("the signature on line %d", s.Line)
	if s.isDetached() {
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

func (r *Report) whyNoneCounts(p policy) string {
	first := slices.IndexFunc(r.Signatures, func(s Result) bool { return s.Status != StatusGood })
	switch {
	case first < 0:
		return "it has only digests, which anyone can make, and no signature by the given keys"
	case !p.needsKey && r.Signatures[first].Status == StatusUnknownSigner:
		return "it is signed with a key, but no keys were given to check that with"
	}
	return r.Signatures[first].complaint()
}

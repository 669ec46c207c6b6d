package signature

import "github.com/xoxa-xml/xoxa/internal/policy"

// decide marks the signatures that count, and completes the report. The error is nil only for a pass.
func (r *Report) decide(o *options) error {
	rules := policy.Policy{NeedsKey: o.keyring != nil, AllowPartial: o.partial, AllowUnread: o.allowUnread}
	signatures := make([]policy.Signature, len(r.Signatures))
	for i := range r.Signatures {
		s := &r.Signatures[i]
		s.Counts = s.Status == StatusGood && (s.Algorithm == OpenPGP || !rules.NeedsKey)
		signatures[i] = s.forPolicy()
	}
	d := rules.Decide(signatures, r.Unread)
	r.Passed, r.Authenticated, r.Parts, r.Reason = d.Err == nil, d.Err == nil && rules.NeedsKey, d.Parts, Reason(d.Reason)
	return d.Err
}

func (s Result) forPolicy() policy.Signature {
	return policy.Signature{Status: string(s.Status), Counts: s.Counts, Covers: s.Covers, IsWhole: s.Covers == wholeTarget, Line: s.Line, Detail: s.Detail}
}

// withdrawPass turns a pass into a failure, because its output could not be written.
func (r *Report) withdrawPass() {
	r.Passed, r.Authenticated, r.Parts, r.Reason = false, false, nil, ReasonNotWritten
}

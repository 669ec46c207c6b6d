package signature

import "io"

// newStaleFinder returns a verifier that follows the first pass of signing, or
// nil if nobody wants to hear of stale signatures. reopen gives the document
// again, for a signature that comes late. It is nil if that is impossible.
func newStaleFinder(o *options, reopen func() (io.Reader, error)) *Verifier {
	if o.onStale == nil || o.replace {
		return nil
	}
	// A warning is not worth a temporary copy of a stream that is otherwise read only once.
	v := NewVerifier(func(finder *options) {
		finder.findStale, finder.onePass, finder.signsStrictly = true, true, isStrict(o.form)
	})
	v.watcher.reread = parseAgain(reopen, o.parser)
	return v
}

// reportStale calls handler for each signature that fails the document.
func reportStale(finder *Verifier, handler func(Result)) {
	// The verdict does not matter, since the document has yet to be signed.
	report, _ := finder.Report()
	for _, s := range report.Signatures {
		if s.forPolicy().FailsDocument() {
			handler(s)
		}
	}
}

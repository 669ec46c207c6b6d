package signature

import "errors"

// Anyone could change the ignored parts of a document, and it would still verify.
var errIgnoring = errors.New("xoxa.WithIgnored cannot be used in signing or verifying, since a signature must cover all that it seems to")

func (*signWatcher) RefuseIgnoring() error { return errIgnoring }

func (w *verifyWatcher) RefuseIgnoring() error {
	w.report, w.err = unreadable(), errIgnoring
	return errIgnoring
}

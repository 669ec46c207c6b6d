package signature

import (
	"bytes"
	"errors"
	"fmt"
	"hash"
	"io"
	"slices"

	"github.com/xoxa-xml/xoxa"
	"github.com/xoxa-xml/xoxa/internal/form"
	"github.com/xoxa-xml/xoxa/internal/spool"
	"github.com/xoxa-xml/xoxa/internal/tape"
	"github.com/xoxa-xml/xoxa/internal/watch"
)

// These limits keep time linear and memory bounded. docs/limits.md states them.
const (
	maxPISize          = 128 << 10
	maxWholeSignatures = 32
	maxOpenTargets     = 64
	maxSignatures      = 1_000_000
	maxPathBytes       = 256 << 20
)

func overLimit(line int64, format string, args ...any) error {
	return &xoxa.Error{Position: xoxa.Position{Line: line, Column: 1}, Message: fmt.Sprintf(format, args...), Hint: "this limit is fixed", Err: xoxa.ErrLimit}
}

// A verifyWatcher follows a parse, and hashes what each signature covers.
type verifyWatcher struct {
	options *options
	reread  func(io.Writer) error // writes the normal form again; nil if the input cannot be read twice
	parse   watch.Parse
	report  *Report
	err     error
	verification
}

// verification is the state for one document.
type verification struct {
	results   []Result
	pathBytes int
	formSize  int64

	whole    []pendingCheck
	running  []runningHash // of the whole form
	spool    spool.Spool
	spoolErr error // why the spool lacks the form, which matters only if it is needed

	awaiting []pendingCheck // their element is the next to start
	open     []pendingCheck // their element has started, outermost first
}

type pendingCheck struct {
	check
	index int // in results
	depth int
	hash  hash.Hash
}

type runningHash struct {
	hashing
	hash.Hash
}

func (*verifyWatcher) Form(form.Name) form.Name { return form.Normal }

func (w *verifyWatcher) Begin(parse watch.Parse) tape.Detail {
	w.parse, w.verification = parse, verification{results: []Result{}}
	w.report, w.err = unreadable(), xoxa.ErrIncomplete
	for _, detached := range w.options.detached {
		packets, err := readSignatures(detached)
		w.add(openPGPChecks(packets, err, w.options), instruction{algorithm: OpenPGP}, 0)
	}
	return 0
}

func (w *verifyWatcher) Signature(data []byte) error {
	at := w.parse.Place()
	if len(data) > maxPISize {
		return overLimit(at.Line, "a signature PI is longer than the limit of %d bytes", maxPISize)
	}
	if i, err := parseInstruction(string(data)); err != nil {
		malformed := settled(StatusMalformed, "%v", err).result
		malformed.Algorithm, malformed.Line = shorten(i.algorithm), at.Line
		w.results = append(w.results, malformed)
	} else {
		w.add(checksOf(i, w.options), i, at.Line)
	}
	switch {
	case len(w.whole) > maxWholeSignatures:
		return overLimit(at.Line, "there are more signatures of the whole document than the limit of %d", maxWholeSignatures)
	case len(w.awaiting)+len(w.open) > maxOpenTargets:
		return overLimit(at.Line, "more signatures of elements are open at once than the limit of %d", maxOpenTargets)
	case len(w.results) > maxSignatures:
		return overLimit(at.Line, "there are more signatures than the limit of %d", maxSignatures)
	}
	return nil
}

// shorten copies an algorithm's name, so that a result does not keep its whole PI.
func shorten(algorithm string) string { return fmt.Sprintf("%.40s", algorithm) }

func (w *verifyWatcher) add(checks []check, i instruction, line int64) {
	for _, c := range checks {
		c.result.Algorithm, c.result.Line = shorten(i.algorithm), line
		pending := pendingCheck{check: c, index: len(w.results)}
		if i.ofElement {
			w.awaiting = append(w.awaiting, pending)
		} else {
			c.result.Covers, c.result.XPath = wholeTarget, wholeTarget
			w.whole = append(w.whole, pending)
		}
		w.results = append(w.results, c.result)
	}
}

func (w *verifyWatcher) WantsTags() bool { return len(w.awaiting)+len(w.open) > 0 }

func (w *verifyWatcher) Start() error {
	if len(w.awaiting) == 0 {
		return nil
	}
	w.parse.Flush()
	element := w.parse.Path.Path()
	path, xpath := element.String(), element.XPath()
	for _, c := range w.awaiting {
		result := &w.results[c.index]
		result.Covers, result.XPath, result.formStart = path, xpath, w.formSize
		if c.depth = w.parse.Path.Depth(); c.judge != nil {
			c.hash = c.hashing.start()
		}
		w.open = append(w.open, c)
		if w.pathBytes += len(path); w.pathBytes > maxPathBytes {
			return overLimit(result.Line, "the paths of the signed elements are longer than the limit of %d bytes in all", maxPathBytes)
		}
	}
	w.awaiting = w.awaiting[:0]
	return nil
}

func (w *verifyWatcher) End() error {
	for len(w.open) > 0 && w.open[len(w.open)-1].depth == w.parse.Path.Depth() {
		w.parse.Flush()
		c := w.open[len(w.open)-1]
		w.open = w.open[:len(w.open)-1]
		if w.results[c.index].formEnd = w.formSize; c.judge != nil {
			c.judge(&w.results[c.index], c.hash)
		}
	}
	return nil
}

func (w *verifyWatcher) Write(form []byte) (int, error) {
	// The spool keeps the start of the form in memory, so the hashes need not be
	// chosen until that memory is full. Most signature PIs have been seen by then.
	room := int64(spool.MemorySize)
	if w.options.findStale && w.reread != nil {
		room = 0 // most documents have no earlier signature, so signing spends no memory on one
	}
	if w.formSize <= room && w.formSize+int64(len(form)) > room {
		if err := w.startWholeHashes(!w.options.findStale); err != nil {
			return 0, err
		}
		if w.options.signedXML == nil && (w.reread != nil || w.options.onePass) {
			w.dropSpool(errors.New("a signature late in the document needs a second pass"))
		}
	}
	w.formSize += int64(len(form))
	for _, h := range w.running {
		h.Write(form)
	}
	for _, c := range w.open {
		if c.hash != nil {
			c.hash.Write(form)
		}
	}
	if w.spoolErr == nil {
		if _, err := w.spool.Write(form); err != nil {
			w.dropSpool(err)
		}
	}
	return len(form), nil
}

func (w *verifyWatcher) dropSpool(reason error) {
	w.spool.Reset()
	w.spoolErr = reason
}

func (w *verifyWatcher) runningHash(wanted hashing) hash.Hash {
	if i := slices.IndexFunc(w.running, func(h runningHash) bool { return h.hashing == wanted }); i >= 0 {
		return w.running[i].Hash
	}
	return nil
}

// startWholeHashes starts the hashes that the signatures of the whole document
// need, and feeds them the form so far. With guess, it starts SHA-256 if no
// signature has come yet, since a later one most likely uses that.
func (w *verifyWatcher) startWholeHashes(guess bool) error {
	var behind []io.Writer
	start := func(wanted hashing) {
		if w.runningHash(wanted) == nil {
			h := wanted.start()
			w.running, behind = append(w.running, runningHash{wanted, h}), append(behind, h)
		}
	}
	for _, c := range w.whole {
		if c.judge != nil {
			start(c.hashing)
		}
	}
	if guess && len(w.running) == 0 {
		start(hashing{algorithm: xoxa.SHA256})
	}
	switch {
	case behind == nil:
		return nil
	case w.spoolErr == nil:
		_, err := io.Copy(io.MultiWriter(behind...), w.spool.Section(0, w.spool.Size()))
		return err
	case w.reread != nil && w.options.findStale: // signing notices by itself if the document changes
		return w.reread(io.MultiWriter(behind...))
	case w.reread != nil:
		return w.secondPass(behind)
	}
	return w.spoolErr
}

// secondPass reads the document again, for the hashes that started late. The
// oldest hash has seen all of the first pass, so comparing it shows whether both
// passes read the same document.
func (w *verifyWatcher) secondPass(behind []io.Writer) error {
	first := w.running[0]
	second := first.start()
	if err := w.reread(io.MultiWriter(append(behind, second)...)); err != nil {
		return err
	}
	if !bytes.Equal(first.Sum(nil), second.Sum(nil)) {
		return errors.New("the document changed while it was being verified")
	}
	return nil
}

func (w *verifyWatcher) Finish(summary watch.Summary) {
	if w.err = summary.Err; w.err == nil {
		w.err = w.conclude(summary)
	}
	w.spool.Reset()
	w.verification = verification{}
}

func (w *verifyWatcher) conclude(summary watch.Summary) error {
	if err := w.startWholeHashes(false); err != nil {
		return err
	}
	for _, c := range w.whole {
		if c.judge != nil {
			c.judge(&w.results[c.index], w.runningHash(c.hashing))
		}
	}
	for _, c := range w.awaiting {
		if result := &w.results[c.index]; result.Status != StatusMalformed {
			result.Status, result.Detail = StatusNoTarget, "its target is the next element, and none follows"
		}
	}
	w.report = &Report{Signatures: w.results, Unread: summary.Unread, Notes: notesOn(summary)}
	if err := w.report.decide(w.options.policy()); err != nil || w.options.signedXML == nil {
		return err
	}
	err := w.spoolErr
	if err == nil {
		err = w.writeSignedXML()
	}
	if err != nil {
		w.report.withdrawPass()
	}
	return err
}

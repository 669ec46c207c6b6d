package signature

import (
	"errors"
	"fmt"
	"hash"

	"github.com/xoxa-xml/xoxa"
	"github.com/xoxa-xml/xoxa/internal/form"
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
	// reread parses the document again for another watcher. It is nil if the input cannot be read twice.
	reread      func(watch.Watcher) error
	firstPass   []*track // nil unless this is the second pass
	parse       watch.Parse
	parsersForm form.Name
	ownsParser  bool // the parser is that of Verify, and not the caller's
	report      *Report
	err         error
	verification
}

// verification is the state for one document.
type verification struct {
	results     []Result
	pathBytes   int
	rootStarted bool

	tracks []*track // the first is of the form that Write gets
	whole  []pendingCheck

	awaiting         []pendingCheck // their element is the next to start
	open             []pendingCheck // their element has started, outermost first
	hasElementChecks bool
	extents          []extent // of the signed elements, in the order in which they start
}

// An extent is the part of the normal form that an element's signature covers.
type extent struct {
	index      int // in results
	start, end int64
}

type pendingCheck struct {
	check
	index  int    // in results
	track  *track // for a signature of the whole document that is to be judged
	depth  int
	extent int // the index of its element's, in extents
	hash   hash.Hash
}

func (w *verifyWatcher) Begin(parse watch.Parse) tape.Detail {
	w.parse, w.verification = parse, verification{results: []Result{}}
	w.report, w.err = unreadable(), xoxa.ErrIncomplete
	w.beginTracks()
	for _, detached := range w.options.detached {
		packets, err := readSignatures(detached)
		w.add(openPGPChecks(packets, err, w.options), instruction{algorithm: OpenPGP, form: xoxa.Form(w.options.formName())}, 0)
	}
	return tape.Verbatim // in case a signature turns out to cover the comments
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
		c.result.Algorithm, c.result.Form, c.result.Line = shorten(i.algorithm), i.form, line
		if !isStrict(i.form) {
			c.hashing.asText = false // a normal form already ends its lines in CR LF
		}
		pending := pendingCheck{check: c, index: len(w.results)}
		if i.ofElement {
			w.awaiting, w.hasElementChecks = append(w.awaiting, pending), true
		} else {
			if c.judge != nil {
				pending.track = w.trackOf(c.result.coveredForm())
				pending.track.wanted = append(pending.track.wanted, c.hashing)
			}
			c.result.Covers, c.result.XPath = wholeTarget, wholeTarget
			w.whole = append(w.whole, pending)
		}
		w.results = append(w.results, c.result)
	}
}

func (w *verifyWatcher) WantsTags() bool { return !w.rootStarted || len(w.awaiting)+len(w.open) > 0 }

func (w *verifyWatcher) Start() error {
	if !w.rootStarted {
		w.rootStarted = true
		w.leaveUnusedForm()
	}
	if len(w.awaiting) == 0 {
		return nil
	}
	w.parse.Flush()
	element := w.parse.Path.Path()
	path, xpath := element.String(), element.XPath()
	for _, c := range w.awaiting {
		result := &w.results[c.index]
		result.Covers, result.XPath = path, xpath
		c.extent, w.extents = len(w.extents), append(w.extents, extent{index: c.index, start: w.tracks[0].size})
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
		if w.extents[c.extent].end = w.tracks[0].size; c.judge != nil {
			c.judge(&w.results[c.index], c.hash)
		}
	}
	return nil
}

func (w *verifyWatcher) Write(form []byte) (int, error) {
	for _, c := range w.open {
		if c.hash != nil {
			c.hash.Write(form)
		}
	}
	return w.tracks[0].Write(form)
}

func (w *verifyWatcher) Finish(summary watch.Summary) {
	if w.err = summary.Err; w.err == nil {
		w.err = w.conclude(summary)
	}
	for _, t := range w.tracks {
		t.spool.Reset()
	}
	w.verification = verification{}
}

func (w *verifyWatcher) conclude(summary watch.Summary) error {
	if err := w.options.checkParsersForm(w.parsersForm); err != nil && w.ownsParser {
		return err
	}
	for _, t := range w.tracks {
		switch err := w.lack(t); {
		case err == nil:
		case w.firstPass != nil:
			return errChangedBetweenPasses
		case w.reread != nil:
			return w.secondPass()
		case !w.options.findStale: // which warns of as much as it can
			return err
		}
	}
	if !w.readsAsFirstPass() {
		return errChangedBetweenPasses
	}
	for _, c := range w.whole {
		if err := w.judgeWhole(c); err != nil && !w.options.findStale {
			return err
		}
	}
	for _, c := range w.awaiting {
		if result := &w.results[c.index]; result.Status != StatusMalformed {
			result.Status, result.Detail = StatusNoTarget, "its target is the next element, and none follows"
		}
	}
	w.report = &Report{Signatures: w.results, Unread: summary.Unread}
	err := w.report.decide(w.options)
	strongest, ok := w.report.strongest()
	if !ok {
		strongest.Form = xoxa.Form(w.options.formName())
	}
	if w.report.Notes = notesOn(summary, strongest.Form); err != nil || w.options.signedXML == nil {
		return err
	}
	if err = w.writeSignedXML(strongest); err != nil {
		w.report.withdrawPass()
	}
	return err
}

// judgeWhole completes the result of a signature of the whole document, or returns why it cannot.
func (w *verifyWatcher) judgeWhole(c pendingCheck) error {
	if c.judge == nil {
		return nil
	}
	result, err := &w.results[c.index], c.track.fault()
	fault, _ := errors.AsType[*xoxa.Error](err)
	switch sum := c.track.hashBy(c.hashing); {
	case fault != nil && errors.Is(err, xoxa.ErrNoNormalForm): // the document that was signed had that form
		result.Status, result.Detail = StatusBad, "the content has changed: "+fault.Message
	case fault != nil && errors.Is(err, xoxa.ErrUnreliable):
		fault.Position = xoxa.Position{} // in namespace mode, tags have no position unless the form was named
		return fault
	case err != nil:
		return err
	case sum == nil || c.track.isMissed:
		return errLateHash
	default:
		c.judge(result, sum)
	}
	return nil
}

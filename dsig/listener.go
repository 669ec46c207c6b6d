package dsig

import (
	"io"
	"math"
	"slices"

	"github.com/xoxa-xml/xoxa"
	"github.com/xoxa-xml/xoxa/internal/fault"
	"github.com/xoxa-xml/xoxa/internal/form"
	"github.com/xoxa-xml/xoxa/internal/names"
	"github.com/xoxa-xml/xoxa/internal/tape"
	"github.com/xoxa-xml/xoxa/internal/watch"
)

// A listener has what verifying and signing share in following a parse. Each
// embeds it, and adds the methods of form.NodeWriter that take the events.
type listener struct {
	form.Output // holds no bytes, but only the budget and the first failure
	parse       watch.Parse
	summary     watch.Summary
	spent       int64 // of the budget
	pathSteps   int   // of the paths that are kept for the report
}

// An eventTaker embeds a listener.
type eventTaker interface {
	form.NodeWriter
	base() *listener
}

func (l *listener) base() *listener { return l }

// EndText is part of form.Writer.
func (*listener) EndText() bool { return false }

// Unread is part of form.Writer. The stream refuses unread content for every form.NodeWriter.
func (*listener) Unread(_, _ string) {}

// fail ends the parse after the current event, if err is not nil.
func (l *listener) fail(err error) {
	if l.Err == nil {
		l.Err = err
	}
}

// spend counts work against the limit on amplification.
func (l *listener) spend(size int) {
	if l.spent += int64(size); l.spent > l.Budget {
		l.fail(fault.Amplified())
	}
}

// keepPath counts the path of an element at that depth, which stays in memory until the document ends.
func (l *listener) keepPath(depth int, at tape.Place) {
	if l.pathSteps += depth; l.pathSteps > maxPathSteps {
		l.fail(overLimit(at, "the depths of the signatures and signed elements add up to more than the limit of %d", maxPathSteps))
	}
}

// A watcher joins an eventTaker to a parse.
type watcher struct {
	watch.FormOnly
	taker eventTaker
}

func (watcher) Form(form.Name) form.Name { return "" }

func (watcher) Write(p []byte) (int, error) { return len(p), nil }

func (w watcher) Begin(parse watch.Parse) tape.Detail {
	l := w.taker.base()
	l.parse, l.Budget = parse, math.MaxInt64
	detail := w.taker.Reset()
	parse.Listen(w.taker) // It cannot be too late in Begin.
	return detail
}

func (w watcher) Finish(summary watch.Summary) { w.taker.base().summary = summary }

// RefuseIgnoring is needed because anyone could change the ignored parts of a document, and it would still verify.
func (watcher) RefuseIgnoring() error { return watch.ErrIgnoring }

// parseFirst parses a document. The writers and handlers among the options get their output too.
func parseFirst(r io.Reader, parser []xoxa.Option, taker eventTaker) error {
	return parseWith(r, parser, watch.Attach[xoxa.Option](watcher{taker: taker}))
}

// parseAside parses a document for the taker alone.
func parseAside(r io.Reader, parser []xoxa.Option, taker eventTaker) error {
	return parseWith(r, parser, watch.SecondPass[xoxa.Option](watcher{taker: taker}))
}

func parseWith(r io.Reader, parser []xoxa.Option, hook xoxa.Option) error {
	_, err := xoxa.Sums(r, append(slices.Clip(parser), xoxa.WithAlgorithms(), hook)...)
	return err
}

func isSignature(name names.Name) bool {
	return string(name.Local) == "Signature" && name.Space.Name() == dsigSpace
}

// isID reports whether an attribute is one that a reference can point to.
func isID(name names.Name) bool {
	return len(name.Local) == 2 && (string(name.Local) == "Id" || string(name.Local) == "ID" || string(name.Local) == "id")
}

// idsOf lists an element's IDs. Those in no namespace come first, since more tools know them.
func idsOf(tag *names.Tag) []string {
	var plain, qualified []string
	for _, a := range tag.Attributes {
		switch {
		case !isID(a.Name):
		case a.Space == nil:
			plain = append(plain, string(a.Value))
		default:
			qualified = append(qualified, string(a.Value))
		}
	}
	return append(plain, qualified...)
}

func isXMLSpace(r rune) bool { return r == ' ' || r == '\n' || r == '\t' || r == '\r' }

func isBlank[Text string | []byte](text Text) bool {
	for i := range len(text) {
		if !isXMLSpace(rune(text[i])) {
			return false
		}
	}
	return true
}

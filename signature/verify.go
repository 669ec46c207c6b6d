package signature

import (
	"errors"
	"io"
	"slices"
	"strings"

	"github.com/xoxa-xml/xoxa"
	"github.com/xoxa-xml/xoxa/internal/policy"
	"github.com/xoxa-xml/xoxa/internal/reread"
	"github.com/xoxa-xml/xoxa/internal/watch"
)

// Verify checks the signatures of the document in r, which it reads as
// [xoxa.Sum] does. The error is nil only if the document passes, so it is safe
// to ignore the report, which is never nil.
//
// One pass is enough where the signatures of the whole document come first, or
// use SHA-256 and the expected form. For the others, Verify reads r again if that
// can seek. If it cannot, Verify keeps a private temporary copy meanwhile.
func Verify(r io.Reader, options ...Option) (*Report, error) {
	v := NewVerifier(options...)
	o := v.watcher.options
	if err := o.checkForVerifying(); err != nil {
		return unreadable(), err
	}
	v.watcher.ownsParser = true
	if !o.onePass {
		reopen := reread.Opener(r)
		if reopen == nil && o.form == "" { // a late signature may be in any form, so only the input itself will do
			spare := new(spareCopy)
			defer spare.spool.Reset()
			r, reopen = io.TeeReader(r, spare), spare.reopen
		}
		v.watcher.reread = parseAgain(reopen, o.parser)
	}
	if _, err := xoxa.Sums(r, append(slices.Clip(o.parser), xoxa.WithAlgorithms(), v.Option())...); err != nil {
		return unreadable(), err
	}
	return v.Report()
}

func (o *options) checkForVerifying() error {
	if o.formErr != nil {
		return o.formErr
	}
	if o.onStale != nil {
		return policy.Misplaced("WithStaleHandler", "verifying")
	}
	return policy.Misplaced(o.forSigning, "verifying")
}

// A Verifier checks signatures while you parse the document yourself. Give its
// Option to one [xoxa.Parser], [xoxa.TokenReader] or [xoxa.Reader], and trust
// nothing from that parse until Report returns no error.
//
// A Verifier cannot read the input twice. So a strict signature after the root's
// start tag is an error, unless [WithForm] names its form.
type Verifier struct {
	watcher *verifyWatcher
}

// NewVerifier takes the options of [Verify]. Those for the parser go to your parser instead.
func NewVerifier(options ...Option) *Verifier {
	return &Verifier{&verifyWatcher{options: newOptions(options), report: unreadable(), err: errNotParsed}}
}

var errNotParsed = errors.New("the verifier's option has not been given to a parser")

// Option attaches the verifier to a parser.
func (v *Verifier) Option() xoxa.Option { return watch.Attach[xoxa.Option](v.watcher) }

// Report returns what [Verify] would for the parser's document. A
// [xoxa.TokenReader] or [xoxa.Reader] first reads the rest of its input; a
// [xoxa.Parser] must have been given all of it.
func (v *Verifier) Report() (*Report, error) {
	if readRest := v.watcher.parse.ReadRest; readRest != nil {
		readRest()
	}
	if err := v.watcher.options.checkForVerifying(); err != nil {
		return unreadable(), err
	}
	return v.watcher.report, v.watcher.err
}

// writeSignedXML writes what the signatures that count cover, in the form of the strongest of them.
func (w *verifyWatcher) writeSignedXML(strongest Result) error {
	t := w.trackOf(strongest.coveredForm())
	if t.spoolErr != nil {
		return t.spoolErr
	}
	forms := []io.Reader{t.spool.Section(0, t.spool.Size())}
	if isStrict(strongest.Form) {
		_, err := io.Copy(w.options.signedXML, forms[0])
		return err
	}
	if w.report.Parts != nil {
		forms = nil
		var end int64
		for _, part := range w.extents {
			// One that starts before the end of the last is inside that, and already written.
			if w.report.Signatures[part.index].Counts && part.start >= end {
				forms, end = append(forms, t.spool.Section(part.start, part.end)), part.end
			}
		}
	}
	if len(forms) > 1 {
		forms = slices.Concat([]io.Reader{strings.NewReader("(signed-parts\r\n")}, forms, []io.Reader{strings.NewReader(")signed-parts\r\n")})
	}
	// The parser has already applied the limits, to the document as it was written.
	return xoxa.Denormalize(w.options.signedXML, io.MultiReader(forms...), xoxa.WithLimits(xoxa.Limits{Depth: -1, MarkupSize: -1}))
}

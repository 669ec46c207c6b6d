package signature

import (
	"bytes"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/xoxa-xml/xoxa/internal/elementpath"
	"github.com/xoxa-xml/xoxa/internal/fault"
	"github.com/xoxa-xml/xoxa/internal/form"
	"github.com/xoxa-xml/xoxa/internal/names"
	"github.com/xoxa-xml/xoxa/internal/splice"
	"github.com/xoxa-xml/xoxa/internal/tape"
	"github.com/xoxa-xml/xoxa/internal/watch"
)

// These keep the search for broken XML-DSig signatures in flat memory. What is beyond them gets no warning.
const (
	maxDSigIDs    = 20_000
	maxDSigIDSize = 512
)

// reportBrokenDSig reads a document that has XML-DSig once more, to tell the handler which signatures the edits break.
func (s *signWatcher) reportBrokenDSig(reopen func() (io.Reader, error)) {
	if s.options.onBrokenDSig == nil || !s.summary.HasDSig {
		return
	}
	finder := &dsigFinder{edits: s.edits, replace: s.options.replace, edited: map[string]bool{"": true}, lines: map[string][]int64{}}
	// The document has been read once, so a failure here can only cost a warning.
	_ = parseAgain(reopen, s.options.parser)(dsigWatcher{finder: finder})
	var broken []int64
	for id := range finder.edited {
		broken = append(broken, finder.lines[id]...)
	}
	slices.Sort(broken)
	for _, line := range slices.Compact(broken) {
		s.options.onBrokenDSig(line)
	}
}

// A dsigFinder notes what XML-DSig references point to, and where signing adds or
// removes a PI. It names an element by its ID, and the whole document by "".
type dsigFinder struct {
	form.Output
	parse   watch.Parse
	edits   []splice.Edit // those that are yet to come
	replace bool

	open       []openElement
	marked     int                // how many of the open elements are already in edited
	edited     map[string]bool    // what has an edit inside it
	lines      map[string][]int64 // of the signatures that refer to each
	references int
}

type openElement struct {
	ids           []string
	signatureLine int64 // of the innermost Signature that is or holds the element, or 0
}

// Reset is part of form.Writer, as are the methods that take events.
func (f *dsigFinder) Reset() tape.Detail { return tape.LocateStarts }

func (f *dsigFinder) Start(tag *names.Tag) *fault.Error {
	at := f.parse.Place()
	for at.Entity == "" && len(f.edits) > 0 && f.edits[0].At.Offset <= at.Offset {
		if f.edits[0].Insert != "" { // The element's PI goes right before it.
			f.markOpenElements()
		}
		f.edits = f.edits[1:]
	}
	var element openElement
	if len(f.open) > 0 {
		element.signatureLine = f.open[len(f.open)-1].signatureLine
	}
	isDSig := tag.Space.Name() == elementpath.DSigNamespace
	if isDSig && string(tag.Local) == "Signature" {
		element.signatureLine = at.Line
	}
	for _, a := range tag.Attributes {
		switch {
		case len(a.Value) > maxDSigIDSize:
		case bytes.EqualFold(a.Local, []byte("id")):
			element.ids = append(element.ids, string(a.Value))
		case isDSig && string(tag.Local) == "Reference" && string(a.Local) == "URI" && element.signatureLine > 0:
			f.addReference(string(a.Value), element.signatureLine)
		}
	}
	f.open = append(f.open, element)
	return nil
}

func (f *dsigFinder) addReference(uri string, line int64) {
	id, isFragment := strings.CutPrefix(uri, "#")
	if !isFragment && uri != "" || f.references == maxDSigIDs {
		return
	}
	if id == "xpointer(/)" {
		id = ""
	}
	id = strings.TrimSuffix(strings.TrimPrefix(id, "xpointer(id('"), "'))")
	f.references++
	f.lines[id] = append(f.lines[id], line)
}

func (f *dsigFinder) markOpenElements() {
	for ; f.marked < len(f.open); f.marked++ {
		for _, id := range f.open[f.marked].ids {
			if len(f.edited) < maxDSigIDs {
				f.edited[id] = true
			}
		}
	}
}

func (f *dsigFinder) End(names.Name, []names.Binding) {
	f.open = f.open[:len(f.open)-1]
	f.marked = min(f.marked, len(f.open))
}

func (f *dsigFinder) Instruction(target, _ []byte) {
	if f.replace && string(target) == form.SignatureTarget {
		f.markOpenElements()
	}
}

func (*dsigFinder) Text([]byte) {}

func (*dsigFinder) EndText() bool { return false }

func (*dsigFinder) Unread(_, _ string) {}

// A dsigWatcher joins a dsigFinder to a parse.
type dsigWatcher struct {
	watch.FormOnly
	finder *dsigFinder
}

func (dsigWatcher) Form(form.Name) form.Name { return "" }

func (dsigWatcher) Write(p []byte) (int, error) { return len(p), nil }

func (w dsigWatcher) Begin(parse watch.Parse) tape.Detail {
	w.finder.parse, w.finder.Budget = parse, math.MaxInt64
	parse.Listen(w.finder) // It cannot be too late in Begin.
	return w.finder.Reset()
}

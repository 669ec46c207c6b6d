// Package form turns a document's events into bytes. Each form has a file of
// its own and a line in one of the tables below. docs/format.md states their rules.
package form

import (
	"strings"

	"github.com/xoxa-xml/xoxa/internal/elementpath"
	"github.com/xoxa-xml/xoxa/internal/fault"
	"github.com/xoxa-xml/xoxa/internal/names"
	"github.com/xoxa-xml/xoxa/internal/tape"
)

// A Name is a form's.
type Name string

// The names of the forms that other packages ask for.
const (
	Normal Name = "normal"
	ESIS   Name = "esis"
	Marked Name = "marked"

	C14N            Name = "c14n"
	C14NComments    Name = "c14n-comments"
	ExcC14N         Name = "exc-c14n"
	ExcC14NComments Name = "exc-c14n-comments"
)

var methods = map[Name]Method{
	C14N:            {},
	C14NComments:    {Comments: true},
	ExcC14N:         {Exclusive: true},
	ExcC14NComments: {Exclusive: true, Comments: true},
}

// Method returns a canonical form's method. It reports false for any other form.
func (n Name) Method() (Method, bool) {
	method, ok := methods[n]
	return method, ok
}

// Signed names the variant of a form that a signature PI covers. The normal form has no such PIs anyway.
func (n Name) Signed() Name {
	if n == Normal {
		return n
	}
	return n + "/signed"
}

// Compared names the variant of a form that package diff reads.
func (n Name) Compared() Name {
	if n == Normal {
		return Marked
	}
	return n + "/outline"
}

var table = map[Name]func() Writer{
	Normal: func() Writer { return new(normal) },
	ESIS:   func() Writer { return new(esis) },
	Marked: newMarked,
}

// New returns a writer of the named form, or nil if there is no such form. Call Reset before using it.
func New(name Name) Writer {
	if create := table[name]; create != nil {
		return create()
	}
	standard, variant, _ := strings.Cut(string(name), "/")
	method, ok := Name(standard).Method()
	switch {
	case !ok:
		return nil
	case variant == "outline":
		return &outline{canonical: Canonical{method: method}}
	}
	method.WithoutSignatures = variant == "signed"
	return NewCanonical(method)
}

// SignatureTarget is the target of a PI that holds a signature.
const SignatureTarget = "signature"

// A Writer writes one form of the events that it is given. Their slices last
// only for the call. Text and values have the capacity for space.Slack more
// bytes, as all on a tape do.
type Writer interface {
	// Reset readies the writer for a new document, and returns what the tap must record for it.
	Reset() tape.Detail
	// Out returns the output, which is where the bytes go.
	Out() *Output

	// Text takes the next piece of a run of text.
	Text(text []byte)
	// EndText comes before each Start and End. It reports whether the form
	// holds any of the text that stands right before that tag.
	EndText() bool
	Start(tag *names.Tag) *fault.Error
	End(element names.Name, declared []names.Binding)
	Instruction(target, data []byte)
	// Unread takes a reference that was not expanded, as "&name" or "%name",
	// and the entity's system identifier if it is declared to have one.
	Unread(reference, systemID string)
}

// A NodeWriter is a Writer that sees a document as Canonical XML does. It gets
// the comments, and nothing from inside the DTD. The stream refuses it a document with unread content.
type NodeWriter interface {
	Writer
	// Comment takes a comment's text, which is empty without tape.Verbatim.
	Comment(text []byte)
}

// A ShortCutter is a Writer that can read the commonest records straight from
// the tape, which is much faster than a call for each event.
type ShortCutter interface {
	// ShortCut writes the records at the start of t for as long as it can, and
	// returns the rest. It keeps scope up to date, and path if that is not nil.
	ShortCut(t []byte, scope *names.Scope, path *elementpath.Tracker) (rest []byte)
}

// Package watch is how other parts of Xoxa join a parse. A Watcher gets the
// document's form, and hears of its tags and signature PIs. Attach is the hook.
package watch

import (
	"errors"
	"io"

	"github.com/xoxa-xml/xoxa/internal/dtd"
	"github.com/xoxa-xml/xoxa/internal/elementpath"
	"github.com/xoxa-xml/xoxa/internal/form"
	"github.com/xoxa-xml/xoxa/internal/input/charset"
	"github.com/xoxa-xml/xoxa/internal/tape"
)

// A Watcher is called from one goroutine at a time, though not always the
// parser's. An error ends the parse. Slices last only for the call.
type Watcher interface {
	// Write receives the form, some time after the events that it stands for.
	io.Writer

	// Begin starts a document, and returns what the tap should record for this watcher.
	Begin(Parse) tape.Detail
	// WantsTags reports whether Start and End matter just now. While no watcher
	// says so, they may be left out, which is faster.
	WantsTags() bool
	// Start comes before an element's attribute records. Parse.Path has entered it.
	Start() error
	// End comes after an element's end record. Parse.Path has not yet left it.
	End() error
	// Signature receives the data of a signature PI.
	Signature(data []byte) error
	// Finish ends a document, whole or not.
	Finish(Summary)
}

// A FormChooser is a Watcher that decides which form it gets. Any other gets the parser's.
type FormChooser interface {
	// Form is called before Begin, with the parser's form. It returns the form for Write, or "" for none.
	Form(parsers form.Name) form.Name
}

// An IgnoringRefuser is a Watcher whose result would mislead if parts of the document were ignored.
type IgnoringRefuser interface {
	// RefuseIgnoring is called in place of Begin, and returns the error for the user.
	RefuseIgnoring() error
}

// ErrIgnoring is the refusal of the watchers that sign and verify. Anyone could
// change the ignored parts of a document, and it would still verify.
var ErrIgnoring = errors.New("xoxa.WithIgnored cannot be used in signing or verifying, since a signature must cover all that it seems to")

// FormOnly has the methods of a Watcher that wants nothing but the form, for one to embed.
type FormOnly struct{}

// WantsTags is false.
func (FormOnly) WantsTags() bool { return false }

// Start does nothing.
func (FormOnly) Start() error { return nil }

// End does nothing.
func (FormOnly) End() error { return nil }

// Signature does nothing.
func (FormOnly) Signature([]byte) error { return nil }

// Finish does nothing.
func (FormOnly) Finish(Summary) {}

// Parse is a Watcher's handle on the document.
type Parse struct {
	// Path follows the open elements. It must not be used after Finish.
	Path *elementpath.Tracker
	// Flush writes each form so far. Call it from Start, End or Signature only.
	Flush func()

	// The next three may be called from Begin, Start and Signature. A form can be
	// added until the root's Start has returned, unless the comments and PIs before
	// it exceed a mebibyte. Begin must have asked for the tape.Detail that it needs.

	// AddForm has w get one more form, whole. A fault in that form ends only the
	// form, and failure then returns it. failure is nil if it is too late.
	AddForm func(name form.Name, w io.Writer) (failure func() error)
	// Listen gives all events to a writer that has been reset, and reports false if it
	// is too late. Its faults end the parse, and its Output's Budget is kept up to date.
	Listen func(form.Writer) bool
	// LeaveForm ends the calls to Write, which saves making that form if nobody else wants it.
	LeaveForm func()

	// OutputErr returns why the form has stopped coming, or nil. It must not be called after Finish.
	OutputErr func() error
	// Unread lists the entities so far that were not expanded. It must not be called after Finish.
	Unread func() []dtd.Unread
	// Place returns the place of the current signature PI, or with
	// tape.LocateStarts of the current start tag. With tape.LocateAll, it also
	// gives the source of each Write. It must not be called after Finish.
	Place func() tape.Place
	// HasDeclaredAttributes reports whether the DTD so far declares any for an
	// element, by its name as it is written. It must not be called after Finish.
	HasDeclaredAttributes func(element string) bool
	// KeepOneParser keeps other parsers from reading parts of the document. Only then does
	// tape.LocateAll hold inside the root. Call it from Begin.
	KeepOneParser func()
	// PublicError puts a fault into the words for the user.
	PublicError func(error) error
	// ReadRest parses to the end of the input, where the caller pulls events
	// and may have stopped early. Otherwise it is nil.
	ReadRest func()
}

// Summary is what a document held besides its form.
type Summary struct {
	Err     error           // why there is no form
	Unread  []string        // references to the entities that were not expanded
	Charset charset.Charset // the input's, with xoxa.WithAllEncodings

	HasDTD, DTDNotLoaded bool
	HasDSig              bool // an XML-DSig Signature
	HasXMLAttributes     bool
	HasNamespaces        bool
	HasComment           bool // outside the DTD
	HasCommentInText     bool // known only if the normal form was made
}

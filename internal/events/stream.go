// Package events reads a document's tapes, and passes the events on to the forms
// and the watchers. On the way it resolves names, and learns which entities
// Expat has left unread.
package events

import (
	"io"
	"slices"
	"sync"

	"github.com/xoxa-xml/xoxa/expat"
	"github.com/xoxa-xml/xoxa/internal/dtd"
	"github.com/xoxa-xml/xoxa/internal/elementpath"
	"github.com/xoxa-xml/xoxa/internal/fault"
	"github.com/xoxa-xml/xoxa/internal/form"
	"github.com/xoxa-xml/xoxa/internal/input/charset"
	"github.com/xoxa-xml/xoxa/internal/names"
	"github.com/xoxa-xml/xoxa/internal/tape"
	"github.com/xoxa-xml/xoxa/internal/watch"
)

// A Config says what is to become of a document's events.
type Config struct {
	// Outputs are the forms to write. The watchers get the first, unless they choose another.
	Outputs  []Output
	Watchers []watch.Watcher
	Ignored  []elementpath.Selector // what to remove from the document
	Limits   dtd.Limits
	ReadRest func() // see watch.Parse
	// PublicError puts a fault into the words for the user.
	PublicError func(error) error
}

// An Output is a form, and where it goes.
type Output struct {
	Form    form.Name
	Writers []io.Writer
}

// A Stream is one document on its way from tapes to forms. It holds the open
// elements, their bindings and the current tag, but no text.
type Stream struct {
	forms    []openForm
	kept     []openForm // each named form that has been open, for the next document
	budget   int64      // of each form, or 0 for any size
	prolog   prolog
	shortCut form.ShortCutter // nil unless there is just one form, it has one, and nothing is ignored
	watchers []watch.Watcher
	path     *elementpath.Tracker // nil unless there are watchers or an ignorer
	ignorer  *ignorer             // nil unless something is ignored
	detail   tape.Detail

	keepsOneParser bool // see watch.Parse

	scope    names.Scope
	entities dtd.Log
	held     heldTag

	at           tape.Position // of the current record, if the tap has recorded one for it
	locator      Locator       // during ConsumeSegment
	record       tape.Record
	tag          names.Tag
	afterComment bool // there has been a comment since the last tag
	summary      watch.Summary
	err          error
	publicError  func(error) error
}

// idle keeps the buffers of closed streams, or a small document would spend its time allocating.
var idle = sync.Pool{New: func() any { return &Stream{scope: names.Scope{StartsName: expat.StartsName}} }}

// Open returns the stream for a new document.
func Open(c Config) *Stream {
	s := idle.Get().(*Stream)
	s.scope.Reset()
	s.entities.Limits = c.Limits
	s.publicError, s.prolog.isLost = c.PublicError, len(c.Watchers) == 0
	for _, output := range c.Outputs {
		out := s.open(output.Form)
		out.Writers = append(out.Writers, output.Writers...)
	}
	if len(c.Ignored) > 0 {
		s.ignorer = &ignorer{selectors: elementpath.Fresh(c.Ignored), matched: make([]bool, len(c.Ignored))}
	}
	if s.watchers = c.Watchers; len(s.watchers) > 0 || s.ignorer != nil {
		s.path = new(elementpath.Tracker)
	}
	for _, w := range s.watchers {
		s.attach(w, &c)
	}
	if s.formsChanged(); len(s.watchers) > 0 {
		s.dropUnwantedForms()
	}
	if s.detail&tape.EverySource != 0 {
		s.entities.Mark = form.Mark
	}
	return s
}

// Detail returns what the tap must record for this stream.
func (s *Stream) Detail() tape.Detail { return s.detail }

// Allow sets how large each form may grow.
func (s *Stream) Allow(size int64) {
	s.budget = size
	for _, f := range s.forms {
		f.Out().Budget = size
	}
}

// Consume reads a tape. Afterwards Err says whether to go on.
func (s *Stream) Consume(t []byte) {
	for len(t) > 0 && s.err == nil {
		if s.allowsShortCut() {
			if t = s.shortCut.ShortCut(t, &s.scope, s.path); len(t) == 0 {
				break
			}
		}
		t = s.record.Read(t)
		if s.ignorer == nil {
			s.Fail(s.event(&s.record))
		} else {
			s.Fail(s.filteredEvent(&s.record))
		}
	}
	s.Fail(nil)
	s.forgetTape()
}

// allowsShortCut reports whether nothing but the form and the path depends on the next records.
func (s *Stream) allowsShortCut() bool {
	return s.shortCut != nil && !s.afterComment && !slices.ContainsFunc(s.watchers, watch.Watcher.WantsTags)
}

// forgetTape drops every pointer into the last tape. C may free that, and its
// address could then become part of Go's heap.
func (s *Stream) forgetTape() {
	if cap(s.record.Fields) > 1024 { // too much to clear after every tape
		s.record.Fields, s.tag.Attributes = nil, nil
	}
	clear(s.record.Fields[:cap(s.record.Fields)])
	clear(s.tag.Attributes[:cap(s.tag.Attributes)])
	s.tag.Name = names.Name{}
}

// Err returns the first error: a *fault.Error, or what a writer or watcher has returned.
func (s *Stream) Err() error { return s.err }

// Fail keeps the first error, be it err or that of an output.
func (s *Stream) Fail(err error) {
	if s.err == nil {
		s.err = err
	}
	if s.err == nil {
		s.err = s.outputErr()
	}
}

// End completes the forms, unless there has been an error, and returns Err.
// parseErr is nil if the parser saw the whole document.
func (s *Stream) End(parseErr error) error {
	s.Fail(parseErr)
	if len(s.scope.Open) > 0 {
		s.Fail(fault.New(fault.Unreliable, "Expat finished with elements still open"))
	}
	if s.err == nil {
		s.flush()
		s.Fail(nil)
	}
	return s.err
}

// Close follows End, and tells the watchers how the document has ended. err is
// the result of End in the words for the user. The stream must not be used again.
func (s *Stream) Close(err error, encoding charset.Charset) {
	s.summary.Err, s.summary.Charset = err, encoding
	s.summary.HasXMLAttributes, s.summary.HasNamespaces = s.scope.HadXMLAttribute, s.scope.HadBinding
	s.summary.HasDSig = s.path != nil && s.path.HadDSig
	s.summary.HasDTD, s.summary.DTDNotLoaded = s.entities.Present, s.entities.LacksDTD()
	for _, u := range s.entities.Unread {
		s.summary.Unread = append(s.summary.Unread, u.Reference+";")
	}
	for _, w := range s.watchers {
		w.Finish(s.summary)
	}
	for _, f := range s.kept {
		clear(f.Out().Writers)
	}
	clear(s.forms)
	*s = Stream{forms: s.forms[:0], kept: s.kept, scope: s.scope, record: s.record, tag: s.tag}
	idle.Put(s)
}

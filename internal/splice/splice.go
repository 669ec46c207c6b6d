// Package splice copies a document's own bytes, and on the way adds and removes
// signatures, in the document's encoding. Offsets and lengths count the
// document's bytes as UTF-8, which is how the parser saw them.
package splice

import (
	"bufio"
	"errors"
	"io"
	"strings"

	"github.com/xoxa-xml/xoxa"
	"github.com/xoxa-xml/xoxa/internal/input/charset"
	"github.com/xoxa-xml/xoxa/internal/reread"
	"github.com/xoxa-xml/xoxa/internal/tape"
)

// An Edit replaces At.Length bytes with Insert, at the start of a tag or PI, or at the /> of an empty tag.
type Edit struct {
	At     tape.Position
	Insert string
}

// InEntity returns the error for an edit inside an entity. The entity's name is "" for an internal one.
func InEntity(at tape.Position, entity string) error {
	return &xoxa.Error{
		Position: xoxa.Position{Entity: entity, Line: at.Line, Column: at.Column + 1, Offset: at.Offset},
		Message:  "this stands in an entity, where signing cannot add or remove a signature",
	}
}

var errChanged = errors.New("the document changed while it was being signed")

// A Splicer makes one copy. Its calls must come in the document's order.
type Splicer struct {
	// AfterDeclaration is the offset after the XML declaration, or where that would end.
	AfterDeclaration int64

	out       *bufio.Writer
	cursor    *charset.Cursor
	encoding  charset.Charset
	lineEnd   string
	unchanged func() bool
}

// Begin starts to copy a source that has been read to its end.
func Begin(w io.Writer, source *reread.Source, encoding charset.Charset) (*Splicer, error) {
	again, unchanged, err := source.Again()
	if err != nil {
		return nil, err
	}
	in := bufio.NewReaderSize(again, charset.MaxHead)
	head, err := in.Peek(charset.MaxHead)
	if err != nil && err != io.EOF {
		return nil, err
	}
	s := &Splicer{out: bufio.NewWriterSize(w, 64<<10), cursor: encoding.NewCursor(in), encoding: encoding, unchanged: unchanged}
	s.AfterDeclaration, s.lineEnd, err = encoding.Layout(head)
	return s, err
}

// insert writes text where the copy stands, with the document's line ends.
func (s *Splicer) insert(text string) error {
	encoded, err := s.encoding.Encode(strings.ReplaceAll(text, "\n", s.lineEnd))
	if err != nil {
		return err
	}
	_, err = s.out.Write(encoded)
	return err
}

// InsertAfter copies up to offset, where some markup has just ended, and writes text there.
func (s *Splicer) InsertAfter(offset int64, text string) error {
	if err := s.cursor.CopyTo(s.out, offset); err != nil {
		return err
	}
	return s.insert(text)
}

// Apply makes the edits in turn.
func (s *Splicer) Apply(edits ...Edit) error {
	for _, e := range edits {
		if err := s.cursor.CopyTo(s.out, e.At.Offset); err != nil {
			return err
		}
		switch first, err := s.cursor.NextByte(s.out); {
		case err != nil:
			return err
		case first == '&' || first == '%': // for markup in an internal entity, the parser gives the position of the reference
			return InEntity(e.At, "")
		case first != '<' && first != '/':
			return errChanged
		}
		if err := s.cursor.CopyTo(io.Discard, e.At.Offset+e.At.Length); err != nil {
			return err
		}
		if err := s.insert(e.Insert); err != nil {
			return err
		}
	}
	return nil
}

// Finish copies the rest, and then writes last, which may be empty.
func (s *Splicer) Finish(last string) error {
	if err := s.cursor.CopyRest(s.out); err != nil {
		return err
	}
	if !s.unchanged() {
		return errChanged
	}
	if err := s.insert(last); err != nil {
		return err
	}
	return s.out.Flush()
}

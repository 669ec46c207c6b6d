package signature

import (
	"bufio"
	"errors"
	"io"
	"strings"

	"github.com/xoxa-xml/xoxa"
	"github.com/xoxa-xml/xoxa/internal/input/charset"
	"github.com/xoxa-xml/xoxa/internal/tape"
)

// An edit replaces at.Length bytes with insert, at the start of a tag or PI.
// Offsets and lengths count the document's bytes as UTF-8.
type edit struct {
	at     tape.Position
	insert string
}

func errInEntity(at tape.Position, entity string) error {
	return &xoxa.Error{
		Position: xoxa.Position{Entity: entity, Line: at.Line, Column: at.Column + 1, Offset: at.Offset},
		Message:  "this stands in an entity, where signing cannot add or remove a PI",
	}
}

var errChanged = errors.New("the document changed while it was being signed")

// splice makes the second pass. whole is the document's own signature, if there is one.
func (s *signWatcher) splice(w io.Writer, source *rereader, whole *instruction) error {
	second, unchanged, err := source.again()
	if err != nil {
		return err
	}
	in := bufio.NewReaderSize(second, charset.MaxHead)
	head, err := in.Peek(charset.MaxHead)
	if err != nil && err != io.EOF {
		return err
	}
	encoding := s.summary.Charset
	afterDeclaration, lineEnd, err := encoding.Layout(head)
	if err != nil {
		return err
	}
	out := bufio.NewWriterSize(w, 64<<10)
	sp := splicer{out, encoding.NewCursor(in), encoding, lineEnd}

	if whole != nil && !s.options.atEnd {
		if err := sp.cursor.CopyTo(out, afterDeclaration); err != nil {
			return err
		}
		if err := sp.insert(whole.String()); err != nil {
			return err
		}
	}
	for _, e := range s.edits {
		if err := sp.apply(e); err != nil {
			return err
		}
	}
	if err := sp.cursor.CopyRest(out); err != nil {
		return err
	}
	if !unchanged() {
		return errChanged
	}
	if whole != nil && s.options.atEnd {
		if err := sp.insert(whole.String()); err != nil {
			return err
		}
	}
	return out.Flush()
}

type splicer struct {
	out      io.Writer
	cursor   *charset.Cursor
	encoding charset.Charset
	lineEnd  string
}

func (s splicer) insert(text string) error {
	encoded, err := s.encoding.Encode(strings.ReplaceAll(text, "\n", s.lineEnd))
	if err != nil {
		return err
	}
	_, err = s.out.Write(encoded)
	return err
}

func (s splicer) apply(e edit) error {
	if err := s.cursor.CopyTo(s.out, e.at.Offset); err != nil {
		return err
	}
	switch first, err := s.cursor.NextByte(s.out); {
	case err != nil:
		return err
	case first == '&' || first == '%': // for markup in an internal entity, the parser gives the position of the reference
		return errInEntity(e.at, "")
	case first != '<':
		return errChanged
	}
	if err := s.cursor.CopyTo(io.Discard, e.at.Offset+e.at.Length); err != nil {
		return err
	}
	return s.insert(e.insert)
}

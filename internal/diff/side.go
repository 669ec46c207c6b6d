package diff

import (
	"bytes"
	"errors"
	"io"

	"github.com/xoxa-xml/xoxa/internal/form"
	"github.com/xoxa-xml/xoxa/internal/pull"
	"github.com/xoxa-xml/xoxa/internal/tape"
	"github.com/xoxa-xml/xoxa/internal/watch"
)

// A Side is one of the two documents. It watches a parse, holds the marked form
// that is not yet compared, and knows where each byte of that came from.
type Side struct {
	watch.FormOnly
	// Parser's step parses more of the document, and returns io.EOF at the end of a whole one.
	Parser pull.Coroutine

	parse   watch.Parse
	form    []byte
	read    int // how much of form has been compared
	origins []origin
	passed  int // how many of origins lie before read
	last    tape.Place
	record  []byte // the memory of the last line
	err     error  // from the parser
	starved bool   // the comparison wanted more after err
}

// maxHeld is how much of the form may wait to be compared, before the parser must.
const maxHeld = 128 << 10

var errStopped = errors.New("the comparison has ended")

// An origin is the place of the form's bytes before end.
type origin struct {
	end int
	at  tape.Place
}

// Err returns the document's fault, if the comparison came as far as that.
func (s *Side) Err() error {
	if !s.starved || s.err == io.EOF {
		return nil
	}
	return s.err
}

// Begin is part of watch.Watcher.
func (s *Side) Begin(parse watch.Parse) tape.Detail {
	s.parse = parse
	return tape.LocateStarts | tape.LocateAll
}

// Write is part of watch.Watcher.
func (s *Side) Write(p []byte) (int, error) {
	if len(s.form) > maxHeld && !s.Parser.Pause() {
		return 0, errStopped
	}
	s.form = append(s.form, p...)
	s.origins = append(s.origins, origin{len(s.form), s.parse.Place()})
	return len(p), nil
}

// peek returns some of the next bytes, and none only at the end or after an error.
func (s *Side) peek() []byte {
	for s.read == len(s.form) && s.err == nil {
		s.position()
		s.form, s.read, s.origins, s.passed = s.form[:0], 0, s.origins[:0], 0
		s.err = s.Parser.Next()
	}
	s.starved = s.starved || s.read == len(s.form)
	return s.form[s.read:]
}

func (s *Side) skip(n int) { s.read += n }

// kind returns the first byte of the next record, or 0 at the end.
func (s *Side) kind() byte {
	if next := s.peek(); len(next) > 0 {
		return next[0]
	}
	return 0
}

// position returns the place of the next byte that has been parsed, or else of the last.
func (s *Side) position() tape.Place {
	for ; s.passed < len(s.origins); s.passed++ {
		if s.last = s.origins[s.passed].at; s.origins[s.passed].end > s.read {
			break
		}
	}
	return s.last
}

// text returns some of the rest of the current record, and nothing only at its end.
func (s *Side) text() []byte {
	text, _, _ := bytes.Cut(s.peek(), []byte(form.RecordEnd[:1]))
	return text
}

// appendText appends the current record's next bytes, as many as an excerpt may need.
func (s *Side) appendText(b []byte) []byte {
	for room := 2 * excerptSize; room > 0 && len(s.text()) > 0; {
		text := s.text()[:min(room, len(s.text()))]
		b, room = append(b, text...), room-len(text)
		s.skip(len(text))
	}
	return b
}

// line passes a record, and returns it without its end. Of text, it passes and returns only the beginning.
// The result lasts until the next call.
func (s *Side) line() []byte {
	if s.kind() == '-' {
		return s.appendText(nil)
	}
	s.record = s.record[:0]
	for text := s.text(); len(text) > 0; text = s.text() {
		s.record = append(s.record, text...)
		s.skip(len(text))
	}
	if s.kind() != 0 {
		s.skip(len(form.RecordEnd)) // which is always written in one piece
	}
	return s.record
}

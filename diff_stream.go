package xoxa

import (
	"bytes"
	"io"

	"github.com/xoxa-xml/xoxa/internal/tape"
	"github.com/xoxa-xml/xoxa/internal/watch"
)

// A formStream lets Diff pull a document's normal form, and knows where each byte came from.
type formStream struct {
	parser *Parser
	parse  watch.Parse

	form    []byte // parsed, and from read on not yet compared
	read    int
	origins []origin
	last    Position
	err     error // io.EOF at the end
	starved bool  // more was wanted after err
}

// An origin is the place of the form's bytes before end.
type origin struct {
	end int
	at  Position
}

func newFormStream(r io.Reader, given []Option) (*formStream, error) {
	s := new(formStream)
	var err error
	s.parser, err = newFileParser(given, WithAlgorithms(), WithNormalForm(s), func(o *options) { o.digestOnly, o.inline = true, true })
	if err != nil {
		return nil, err
	}
	s.parser.input.source = source{reader: r}
	return s, nil
}

func (s *formStream) Begin(parse watch.Parse) tape.Detail {
	s.parse = parse
	return tape.LocateStarts | tape.LocateAll
}

func (s *formStream) Write(p []byte) (int, error) {
	s.form = append(s.form, p...)
	s.origins = append(s.origins, origin{len(s.form), positionOf(s.parse.Position())})
	return len(p), nil
}

func (*formStream) WantsTags() bool        { return false }
func (*formStream) Start() error           { return nil }
func (*formStream) End() error             { return nil }
func (*formStream) Signature([]byte) error { return nil }
func (*formStream) Finish(watch.Summary)   {}

// peek returns some of the next bytes, and none only at the end or after an error.
func (s *formStream) peek() []byte {
	for s.read == len(s.form) && s.err == nil {
		s.position()
		s.form, s.read, s.origins = s.form[:0], 0, nil
		s.err = s.parser.step()
	}
	s.starved = s.starved || s.read == len(s.form)
	return s.form[s.read:]
}

func (s *formStream) skip(n int) { s.read += n }

// kind returns the first byte of the next record, or 0 at the end.
func (s *formStream) kind() byte {
	if next := s.peek(); len(next) > 0 {
		return next[0]
	}
	return 0
}

// position returns the place of the next byte that has been parsed, or else of the last.
func (s *formStream) position() Position {
	for ; len(s.origins) > 0; s.origins = s.origins[1:] {
		if s.last = s.origins[0].at; s.origins[0].end > s.read {
			break
		}
	}
	return s.last
}

// text returns some of the rest of the current record, and nothing only at its end.
func (s *formStream) text() []byte {
	text, _, _ := bytes.Cut(s.peek(), []byte(recordEnd[:1]))
	return text
}

// appendText appends the current record's next bytes, as many as an excerpt may need.
func (s *formStream) appendText(b []byte) []byte {
	for room := 2 * excerptSize; room > 0 && len(s.text()) > 0; {
		text := s.text()[:min(room, len(s.text()))]
		b, room = append(b, text...), room-len(text)
		s.skip(len(text))
	}
	return b
}

// line passes a record, and returns it without its end. Of text, it passes and returns only the beginning.
func (s *formStream) line() (line []byte) {
	if s.kind() == '-' {
		return s.appendText(nil)
	}
	for text := s.text(); len(text) > 0; text = s.text() {
		line = append(line, text...)
		s.skip(len(text))
	}
	if s.kind() != 0 {
		s.skip(len(recordEnd)) // which is always written in one piece
	}
	return line
}

package events

import "github.com/xoxa-xml/xoxa/internal/tape"

// These methods serve package split, which has other parsers record parts of the document.

// A Locator completes the positions on a segment's tape, which lack their line and column.
type Locator interface {
	Locate(tape.Position) tape.Position
}

// ConsumeSegment is Consume for a segment's tape.
func (s *Stream) ConsumeSegment(t []byte, locator Locator) {
	s.locator = locator
	s.at = tape.Position{}
	s.Consume(t)
	s.locator, s.at = nil, tape.Position{}
}

// Declarations returns what another parser needs of the DTD to read the
// document's content. It reports false if only the document's own parser can.
func (s *Stream) Declarations() (declarations string, ok bool) {
	if s.keepsOneParser {
		return "", false
	}
	return s.entities.AttributeLists()
}

// Depth counts the open elements.
func (s *Stream) Depth() int { return len(s.scope.Open) }

// NameAt returns the name of the open element at that depth, as it was written. The root's depth is 1.
func (s *Stream) NameAt(depth int) []byte { return s.scope.NameAt(depth) }

package expat

// #include "segment.h"
import "C"

import (
	"math/rand/v2"
	"runtime"
	"unsafe"

	"github.com/xoxa-xml/xoxa/internal/tape"
)

// A Segment parses stretches of a document apart from the document's own parser.
// segment.h says how. Its results last until the next Parse.
type Segment struct{ c *C.xoxa_segment }

// An OuterEnd is the end tag of an element that started before the segment.
type OuterEnd struct {
	TapeSize   int // before its record
	Start, End int // of the tag, in the segment
	NameSize   int // the name follows the "</"
}

// NewSegment returns a parser that gives up where its tape would exceed tapeSize,
// or nil if memory is short. Free it when done.
func NewSegment(tapeSize int) *Segment {
	if c := C.xoxa_segment_create(C.size_t(tapeSize), C.ulong(rand.Uint64()|1)); c != nil {
		return &Segment{c}
	}
	return nil
}

// Free releases the parser.
func (s *Segment) Free() { C.xoxa_segment_free(s.c) }

// Parse parses text after preamble, which holds a DTD and a made-up root's start tag.
// It returns how much of text it vouches for, and the tape of that.
func (s *Segment) Parse(preamble, text []byte, detail tape.Detail) (size int, t []byte) {
	C.xoxa_segment_parse(s.c, cBytes(preamble), C.size_t(len(preamble)), cBytes(text), C.size_t(len(text)), C.unsigned(detail))
	return int(s.c.size), unsafe.Slice((*byte)(unsafe.Pointer(s.c.tape.reel.bytes)), s.c.tape_size+tape.Slack)[:s.c.tape_size]
}

// Rise returns how much deeper than at the segment's start the document gets.
func (s *Segment) Rise() int { return int(s.c.rise) }

// OuterEnds yields the end tags whose names are still to be checked.
func (s *Segment) OuterEnds(yield func(OuterEnd) bool) {
	for _, end := range s.c.outer_ends[:s.c.outer_end_count] {
		if !yield(OuterEnd{int(end.tape_size), int(end.start), int(end.end), int(end.name_size)}) {
			return
		}
	}
}

// IsInRoot reports whether the input so far ends inside the root element.
func (p *Parser) IsInRoot() bool {
	defer runtime.KeepAlive(p)
	return p.tap.document.depth > 0
}

// IsInCDATA reports whether the input so far ends inside a CDATA section.
func (p *Parser) IsInCDATA() bool {
	defer runtime.KeepAlive(p)
	return bool(p.tap.in_cdata)
}

// Detail returns what the tap records now, which may be more than it was asked to.
func (p *Parser) Detail() tape.Detail {
	defer runtime.KeepAlive(p)
	return tape.Detail(p.tap.document.detail)
}

// Skip takes the parser past input that a Segment has parsed. tags end and start
// elements as that input did, and to is where it ends. They are not recorded.
// The tape must be empty, and the parser without handlers.
func (p *Parser) Skip(tags []byte, to tape.Position) Status {
	defer runtime.KeepAlive(p)
	at := C.xoxa_position{line: C.int64_t(to.Line), column: C.int64_t(to.Column), offset: C.int64_t(to.Offset)}
	return Status(C.xoxa_tap_skip(p.tap, cBytes(tags), C.int(len(tags)), at))
}

func cBytes(b []byte) *C.char { return (*C.char)(unsafe.Pointer(unsafe.SliceData(b))) }

//export xoxaGoEndSpell
func xoxaGoEndSpell() {}

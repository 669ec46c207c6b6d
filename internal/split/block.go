package split

import (
	"bytes"
	"sync"
	"sync/atomic"

	"github.com/xoxa-xml/xoxa/expat"
	"github.com/xoxa-xml/xoxa/internal/tape"
)

// A block is a piece of the input, and may have a segment.
type block struct {
	bytes  []byte
	served int   // how many of them have been read or skipped
	err    error // from the input, to follow them

	hasSegment bool // which has been neither taken nor given up
	from, to   int
	preamble   []byte
	detail     tape.Detail

	assigned bool          // the crew has it, until done says otherwise
	done     chan struct{} // gets a value when it has been parsed
	unwanted atomic.Bool   // so it need not be

	parser  *expat.Segment
	vouched int // how much of the segment the tape is for
	tape    []byte
	extent  extent // of that much
}

// idleBuffers spares a program that reads many documents the garbage.
var idleBuffers sync.Pool

func newBlock() *block {
	b := &block{done: make(chan struct{}, 1)}
	if buffer, ok := idleBuffers.Get().(*[]byte); ok && cap(*buffer) == sizes.largeBlock {
		b.bytes = *buffer
	} else {
		b.bytes = make([]byte, sizes.largeBlock)
	}
	return b
}

func (b *block) free() {
	if b.tape = nil; b.parser != nil {
		b.parser.Free()
	}
	idleBuffers.Put(new(b.bytes))
}

// fill reads once, and goes on for as long as that is unlikely to wait.
func (b *block) fill(input Input, size int) {
	b.bytes, b.served, b.hasSegment = b.bytes[:0], 0, false
	for {
		var n int
		n, b.err = input.Read(b.bytes[len(b.bytes):size])
		b.bytes = b.bytes[:len(b.bytes)+n]
		if n == 0 || b.err != nil || len(b.bytes) == size || !input.IsReady() {
			return
		}
	}
}

func (b *block) isAtSegment() bool { return b.hasSegment && b.served == b.from }

// cut chooses the segment, and reports whether there is one. A segment no longer
// than the limit on markup cannot hold a token that is.
func (b *block) cut(markupSize int) bool {
	b.from = likelyStart(b.bytes)
	if b.from < 0 {
		return false
	}
	b.to = bytes.LastIndexByte(b.bytes, '<')
	b.hasSegment = b.to-b.from >= sizes.minSegment && b.to-b.from <= markupSize
	b.unwanted.Store(false)
	return b.hasSegment
}

// lookAhead is how far likelyStart looks for the end of a comment or CDATA section.
const lookAhead = 8 << 10

// likelyStart returns the index of an early < that probably begins markup, or -1.
// A wrong answer costs only time.
func likelyStart(text []byte) int {
	start, head := 0, text[:min(len(text), lookAhead)]
	for _, section := range [][2]string{{"<![CDATA[", "]]>"}, {"<!--", "-->"}} {
		if end := bytes.Index(head, []byte(section[1])); end > start && !bytes.Contains(head[:end], []byte(section[0])) {
			start = end
		}
	}
	for {
		next := bytes.IndexByte(text[start:], '<')
		if next < 0 {
			return -1
		}
		// Expat holds back a CR or ] until it sees what follows, which would fail the guess.
		if start += next; start == 0 || text[start-1] != '\r' && text[start-1] != ']' {
			return start
		}
		start++
	}
}

// parse is the work that any goroutine may do.
func (b *block) parse() {
	defer func() { b.done <- struct{}{} }()
	b.vouched, b.tape = 0, nil
	if b.unwanted.Load() {
		return
	}
	if b.parser == nil {
		// Only default values make a tape much larger than this, and pages that it never reaches cost nothing.
		if b.parser = expat.NewSegment(4*sizes.largeBlock + 4096); b.parser == nil {
			return
		}
	}
	b.vouched, b.tape = b.parser.Parse(b.preamble, b.bytes[b.from:b.to], b.detail)
	b.extent = extentOf(b.bytes[b.from : b.from+b.vouched])
}

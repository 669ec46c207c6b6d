// Package split has several Expats parse one document.
//
// A Reader stands between the input and the document's own parser. It reads the
// input in blocks. The part of a block from its first < to its last is a segment,
// which a worker parses on the guess that it begins in element content. The
// document's parser gets the bytes between segments, and so proves each guess
// right or wrong. If it is right, the segment's tape goes to the stream, and the
// parser skips the segment. If not, the parser reads it as it does any input.
//
// So every error, and all of the prolog and the epilog, come from the document's
// own parser, just as if there were no other.
package split

import (
	"io"
	"sync/atomic"

	"github.com/xoxa-xml/xoxa/internal/tape"
)

// sizes are a Reader's measures in bytes. Tests make them tiny.
var sizes = struct {
	start      int64 // a document is split only after this much
	largeBlock int
	smallBlock int // for a pipe, which holds 64 KiB
	minSegment int
}{
	start: 32 << 10,
	// A read that fills a block is taken as a sign that more is ready. With odd
	// sizes, a writer is unlikely to pause just there.
	largeBlock: 128<<10 - 1031,
	smallBlock: 60<<10 - 1031,
	minSegment: 2 << 10,
}

// maxRest is the most blocks in a row that get no segment after wrong guesses.
const maxRest = 64

// skipped counts the bytes that segments have taken, so that tests can tell that some did.
var skipped atomic.Int64

// Input is a document's UTF-8.
type Input interface {
	io.Reader
	// IsReady reports whether another Read is likely to return without waiting.
	IsReady() bool
}

// A Reader passes on the parts of its input that the document's parser must read.
// It calls the input and the stream only on its caller's goroutine. Close it when done.
type Reader struct {
	input    Input
	document Document
	crew     crew

	passed   int64  // bytes, before splitting has begun
	preamble []byte // nil until it has
	refused  bool   // the document must stay with one parser

	queue, spare []*block
	blockSize    int
	ended        bool // the last block in the queue has the input's error

	// Once segments have been wasted, each is followed by blocks that get none, unless it
	// proves useful. So where guessing fails, a document takes little longer than with one parser.
	rest, restAfterGuess int

	tags []byte // the memory for Document.Skip
}

// NewReader returns a reader that uses at most jobs goroutines, its caller's included.
// With 0, it uses as many as pay.
func NewReader(input Input, document Document, jobs int) *Reader {
	return &Reader{input: input, document: document, crew: crew{jobs: jobs}, blockSize: sizes.largeBlock}
}

// Read returns bytes up to the start of the next segment. If it is called there,
// and not Advance, that segment is given up.
func (r *Reader) Read(p []byte) (int, error) {
	if r.preamble == nil {
		if !r.refused { // in short pieces, so that splitting can begin soon
			p = p[:min(int64(len(p)), sizes.start)]
		}
		n, err := r.input.Read(p)
		r.passed += int64(n)
		return n, err
	}
	b := r.front()
	if b.isAtSegment() {
		r.judge(b, 0)
	}
	end := len(b.bytes)
	if b.hasSegment {
		end = b.from
	}
	n := copy(p, b.bytes[b.served:end])
	if b.served += n; b.served < len(b.bytes) {
		return n, nil
	}
	return n, b.err
}

// Advance has the parser skip the segment that comes next, if one does and the
// guess about it is right. Call it between pieces, with all of them parsed.
func (r *Reader) Advance() error {
	if r.preamble == nil && !r.begin() {
		return nil
	}
	b := r.front()
	if !b.isAtSegment() || !r.document.isInContent() {
		return nil
	}
	r.crew.finish(b)
	taken, err := r.take(b)
	b.served += taken
	skipped.Add(int64(taken))
	r.judge(b, taken-2*len(r.tags)) // the parser has had to read those tags after all
	return err
}

// begin starts splitting once the DTD is known, if that allows it.
func (r *Reader) begin() bool {
	if r.refused || r.passed < sizes.start || !r.document.Parser.IsInRoot() {
		return false
	}
	declarations, ok := r.document.CatchUp().Declarations()
	if r.refused = !ok; ok {
		r.preamble = []byte(madeUpRoot)
		if declarations != "" {
			r.preamble = []byte("<!DOCTYPE d [" + declarations + "]>" + madeUpRoot)
		}
		r.crew.gather()
	}
	return ok
}

// madeUpRoot may have any name. If a document closes an outer element of the
// same name, that only gives its segment up.
const madeUpRoot = "<xoxa.segment>"

// judge is done with a block's segment, which has spared the parser that many bytes.
func (r *Reader) judge(b *block, spared int) {
	b.hasSegment = false
	b.unwanted.Store(true)
	if spared >= (b.to-b.from)/2 {
		r.rest, r.restAfterGuess = 0, r.restAfterGuess*3/4
	} else {
		r.restAfterGuess = min(2*r.restAfterGuess+1, maxRest)
	}
}

// front returns the block with the next bytes, and reads ahead for the workers.
// It waits for input only when it has nothing else, so no data is held back.
func (r *Reader) front() *block {
	if len(r.queue) > 0 {
		if b := r.queue[0]; b.served == len(b.bytes) && b.err == nil {
			r.crew.finish(b)
			r.queue, r.spare = append(r.queue[:0], r.queue[1:]...), append(r.spare, b)
		}
	}
	for len(r.queue) == 0 || len(r.queue) < r.crew.blocksAhead() && !r.ended && r.rest == 0 && r.input.IsReady() {
		r.readBlock()
	}
	return r.queue[0]
}

func (r *Reader) readBlock() {
	if len(r.spare) == 0 {
		r.spare = append(r.spare, newBlock())
	}
	b := r.spare[len(r.spare)-1]
	r.spare, r.queue = r.spare[:len(r.spare)-1], append(r.queue, b)
	b.fill(r.input, r.blockSize)
	r.ended = b.err != nil
	r.fitBlockSize(len(b.bytes))

	if r.rest > 0 {
		r.rest--
	} else if b.cut(r.document.MarkupSize) {
		b.preamble, b.detail = r.preamble, r.document.Parser.Detail()&(tape.Verbatim|tape.LocateStarts)
		r.crew.assign(b)
		r.rest = r.restAfterGuess
	}
}

// fitBlockSize asks for less from an input that never fills a large block.
func (r *Reader) fitBlockSize(got int) {
	if got < r.blockSize && got <= 64<<10 {
		r.blockSize = sizes.smallBlock
	}
}

// Close waits for the workers, and frees their parsers.
func (r *Reader) Close() {
	for _, b := range r.queue {
		b.unwanted.Store(true)
	}
	r.crew.dismiss()
	for _, b := range append(r.queue, r.spare...) {
		b.free()
	}
	r.queue, r.spare = nil, nil
}

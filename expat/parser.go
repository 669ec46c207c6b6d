// Package expat is Xoxa's binding to libexpat, and holds the tap: the C code
// that owns Expat's handler slots, records events on a tape, and passes them on.
//
// Programs should use package xoxa. This package serves only that one, checks
// nothing that it checks, and makes no promise of compatibility.
package expat

/*
#cgo CFLAGS: -fexceptions -fvisibility=hidden -fno-plt

#include "tap.h"

extern enum xoxa_drained xoxaGoDrain(xoxa_tape *);
*/
import "C"

import (
	"runtime"
	"slices"
	"sync/atomic"
	"unsafe"

	"github.com/xoxa-xml/xoxa/internal/tape"
)

// Status is the result of a parsing call.
type Status int

// The values of enum XML_Status.
const (
	Failed    Status = C.XML_STATUS_ERROR
	OK        Status = C.XML_STATUS_OK
	Suspended Status = C.XML_STATUS_SUSPENDED
)

// Drained says what a Drain did with a tape.
type Drained int

// The values of enum xoxa_drained, and one more.
const (
	TapeRead     Drained = C.XOXA_TAPE_READ     // its memory is free again
	TapeKept     Drained = C.XOXA_TAPE_KEPT     // it is in use until the next drain returns
	TapeUnwanted Drained = C.XOXA_TAPE_UNWANTED // no more are wanted
	Abort        Drained = -1                   // nor is the rest of the parse
)

// A Drain receives each full tape.
type Drain func(t []byte) Drained

// A Parser is one Expat parser behind a tap.
type Parser struct {
	tap      *C.xoxa_tap
	family   *family
	handlers Handlers

	textHandler func([]byte) // the one that took the first slice of the current text
	strings     stringPool
	encoding    *Encoding // from the unknown-encoding handler
	// When a removed start-doctype handler must stay; see SetHandlers.
	doctypeSeen, inNotStandalone bool
	calls                        int // calls into Expat that have not returned
}

// A family is what a document's parser shares with its children.
type family struct {
	taps    *taps
	cleanup runtime.Cleanup
	drain   Drain
	panic   *panicked
}

// panicked carries a handler's panic across Expat's stack frames.
type panicked struct{ value any }

// taps lists a family's taps, oldest first. It refers to no Go object, so that
// it can free a forgotten parser whose handlers refer to that parser.
type taps []*C.xoxa_tap

var liveTaps atomic.Int64

// LiveParsers counts the parsers that have not been freed, for tests of leaks.
func LiveParsers() int64 { return liveTaps.Load() }

func (t *taps) add(tap *C.xoxa_tap) {
	*t = append(*t, tap)
	liveTaps.Add(1)
}

func (t *taps) free(tap *C.xoxa_tap) {
	*t = slices.DeleteFunc(*t, func(other *C.xoxa_tap) bool { return other == tap })
	C.xoxa_tap_free(tap)
	liveTaps.Add(-1)
}

func (t *taps) freeAll() {
	for len(*t) > 0 {
		t.free((*t)[len(*t)-1])
	}
}

// tapeSize is for tapes that are read on the parser's thread. Short spells in C
// keep the runtime's monitor thread from taking the processor away.
const tapeSize = 8 << 10

// New returns a parser, or nil if memory is short. An empty encoding means the
// document's own, and a nil separator no namespace processing.
func New(encoding string, separator *byte, drain Drain) *Parser {
	var cSeparator *C.char
	if separator != nil {
		cSeparator = &(&[2]C.char{C.char(*separator)})[0]
	}
	tap := C.xoxa_tap_create(cString(encoding), nil, cSeparator, C.xoxa_reader{drain: slot(true, C.xoxaGoDrain), tape_size: tapeSize}, 0)
	if tap == nil {
		return nil
	}
	f := &family{taps: new(taps), drain: drain}
	f.taps.add(tap)
	f.cleanup = runtime.AddCleanup(f, (*taps).freeAll, f.taps)
	return &Parser{tap: tap, family: f}
}

// NewChild returns a parser for an external entity, or nil if memory is short.
// An empty context means a parameter entity.
func (p *Parser) NewChild(context, encoding string) *Parser {
	defer runtime.KeepAlive(p)
	tap := C.xoxa_tap_create_child(p.tap, cString(context), cString(encoding), 0)
	if tap == nil {
		return nil
	}
	p.family.taps.add(tap)
	child := &Parser{tap: tap, family: p.family, handlers: p.handlers}
	child.SetHandlers(func(h *Handlers) { h.StartDoctype, h.EndDoctype = nil, nil }) // note 19
	return child
}

// Free releases the parser, whose children must have been freed.
func (p *Parser) Free() {
	f := p.family
	if f.taps.free(p.tap); len(*f.taps) == 0 {
		f.cleanup.Stop()
	}
	runtime.KeepAlive(f)
	p.tap = nil
}

// Reset readies the parser for another document. No tape may be in use.
func (p *Parser) Reset(encoding string) bool {
	if !C.xoxa_tap_reset(p.tap, cString(encoding)) {
		return false
	}
	*p = Parser{tap: p.tap, family: p.family, handlers: Handlers{UnknownEncoding: p.handlers.UnknownEncoding}}
	return true
}

// Record sets what the tap records, and the depth of nesting at which it stops.
func (p *Parser) Record(detail tape.Detail, maxDepth int) {
	p.tap.document.detail = C.unsigned(detail)
	p.tap.document.max_depth = C.size_t(maxDepth)
	runtime.KeepAlive(p)
}

// enter runs a call into Expat that may call back. Only for that long does C
// hold a pointer to p.
func (p *Parser) enter(call func() C.enum_XML_Status) Status {
	var pinner runtime.Pinner
	pinner.Pin(p)
	tap, document := p.tap, p.tap.document
	outerArg, outerOwner := tap.handler_arg, document.owner
	tap.handler_arg, document.owner = unsafe.Pointer(p), unsafe.Pointer(p)
	p.calls++
	defer func() { // also when a handler ends its goroutine
		p.calls--
		tap.handler_arg, document.owner = outerArg, outerOwner
		pinner.Unpin()
	}()
	status := Status(call())
	if caught := p.family.panic; caught != nil {
		p.family.panic = nil
		panic(caught.value)
	}
	return status
}

// Buffer returns room in Expat's own buffer for ParseBuffer, or nil.
func (p *Parser) Buffer(size int) []byte {
	defer runtime.KeepAlive(p)
	buffer := C.XML_GetBuffer(p.tap.expat, C.int(size))
	if buffer == nil {
		return nil
	}
	return unsafe.Slice((*byte)(buffer), size)
}

// ParseBuffer parses the first size bytes of the last Buffer.
func (p *Parser) ParseBuffer(size int, final bool) Status {
	return p.enter(func() C.enum_XML_Status {
		if size == 0 { // needs no Buffer
			return C.xoxa_tap_parse(p.tap, nil, 0, cInt(final))
		}
		return C.xoxa_tap_parse_buffer(p.tap, C.int(size), cInt(final))
	})
}

// Resume continues a suspended parse.
func (p *Parser) Resume() Status {
	return p.enter(func() C.enum_XML_Status { return C.xoxa_tap_resume(p.tap) })
}

// Stop suspends or aborts the parse.
func (p *Parser) Stop(resumable bool) bool {
	return p.enter(func() C.enum_XML_Status { return C.xoxa_tap_stop(p.tap, C.XML_Bool(cInt(resumable))) }) == OK
}

// DefaultCurrent passes the current event to the default handler.
func (p *Parser) DefaultCurrent() {
	if p.InHandler() && p.ByteIndex() >= 0 { // before the first event, Expat has no encoding to convert from
		p.enter(func() C.enum_XML_Status { C.xoxa_tap_default_current(p.tap); return C.XML_STATUS_OK })
	}
}

// Flush drains what is on the tape.
func (p *Parser) Flush() {
	p.enter(func() C.enum_XML_Status { C.xoxa_tape_flush(&p.tap.document.tape); return C.XML_STATUS_OK })
}

// InHandler reports whether one of the parser's handlers is running.
func (p *Parser) InHandler() bool { return p.calls > 0 }

// Ending says how the document has ended, if it has.
func (p *Parser) Ending() tape.Ending {
	defer runtime.KeepAlive(p)
	d := p.tap.document
	return tape.Ending{Outcome: tape.Outcome(d.outcome), Code: int(d.error), At: goPosition(d.ended_at)}
}

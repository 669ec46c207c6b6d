package xoxa

/*
#cgo CFLAGS: -DXOXA_WITHOUT_EXPAT_H
enum XML_Status;
#include "cexport.h"
*/
import "C"

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"runtime/cgo"
	"sync"
	"unsafe"

	"github.com/xoxa-xml/xoxa/expat"
	"github.com/xoxa-xml/xoxa/internal/cmem"
	"github.com/xoxa-xml/xoxa/internal/fault"
	"github.com/xoxa-xml/xoxa/internal/input"
	"github.com/xoxa-xml/xoxa/internal/input/charset"
	"github.com/xoxa-xml/xoxa/internal/pace"
	"github.com/xoxa-xml/xoxa/internal/tape"
)

// Version is Xoxa's version, the same for this package, the C library and the command.
const Version = C.XOXA_VERSION

// These are the entry points for the parsers of libxoxa.so, whose taps belong
// to C. Each recovers from a panic, which would otherwise end the host.

// maxPendingOutput bounds what one tape may add to a form before C has passed it on.
const maxPendingOutput = 1 << 30

// A cWriter appends to memory that C owns.
type cWriter C.xoxa_bytes

func (w *cWriter) Write(p []byte) (int, error) {
	needed := int(w.size) + len(p)
	if needed > maxPendingOutput {
		return 0, fault.Amplified()
	}
	if needed > int(w.capacity) {
		grown := C.realloc(unsafe.Pointer(w.bytes), C.size_t(2*needed))
		if grown == nil {
			return 0, CodeNoMemory
		}
		w.bytes, w.capacity = (*C.char)(grown), C.size_t(2*needed)
	}
	copy(unsafe.Slice((*byte)(unsafe.Pointer(w.bytes)), needed)[w.size:], p)
	w.size = C.size_t(needed)
	return len(p), nil
}

func borrowTape(start *C.char, size C.size_t) []byte {
	if size == 0 {
		return nil
	}
	return unsafe.Slice((*byte)(unsafe.Pointer(start)), size+tape.Slack)[:size]
}

// A jobState is the Go side of a xoxa_job.
type jobState struct {
	digester
	pace.Pacer
	options options // here, so that it is not allocated by itself
}

// Allocating these would be a good part of a small document's time.
var idleJobs = sync.Pool{New: func() any { return new(jobState) }}

// startJob sets up the state for a job's first tape.
func startJob(job *C.xoxa_job) *jobState {
	state := idleJobs.Get().(*jobState)
	d, o := &state.digester, &state.options
	o.algorithms = defaultAlgorithms
	if job.algorithm[0] != 0 {
		algorithm, _ := ParseAlgorithm(C.GoString(&job.algorithm[0])) // Xoxa_SetDigestAlgorithm has checked the name
		o.algorithms = []Algorithm{algorithm}
	}
	o.form = Form(C.GoString(job.form)) // Xoxa_SetForm has checked the name
	if job.wants_normal_form {
		WithNormalForm((*cWriter)(&job.normal_form))(o)
	}
	if job.wants_esis {
		o.esis = (*cWriter)(&job.esis)
	}
	if job.option != 0 {
		cgo.Handle(job.option).Value().(Option)(o)
	}
	d.begin(o, plumbing{})
	if reason := expat.Unfit(); reason != "" {
		d.Stream.Fail(errors.New(reason))
	}
	return state
}

func failJob(job *C.xoxa_job, err error) {
	if job.digest.size = 0; job.error == nil {
		job.error = (*C.char)(cmem.String(err.Error()))
	}
}

func recoverJob(job *C.xoxa_job) {
	if cause := recover(); cause != nil {
		failJob(job, fmt.Errorf("internal error: %v", cause))
	}
}

//export xoxaGoConsume
func xoxaGoConsume(job *C.xoxa_job, start *C.char, size C.size_t) (drained C.int) {
	drained = C.int(expat.TapeUnwanted)
	defer recoverJob(job)
	if job.state == 0 {
		job.state = C.uintptr_t(cgo.NewHandle(startJob(job)))
	}
	state := cgo.Handle(job.state).Value().(*jobState)
	result, _ := state.Drain(borrowTape(start, size)) // the error keeps until the end
	if result == expat.TapeRead {
		state.YieldIfDue()
	}
	return C.int(result)
}

// xoxaGoFinish takes the last tape. For a small document it is the only call.
//
//export xoxaGoFinish
func xoxaGoFinish(job *C.xoxa_job, start *C.char, size C.size_t, ending *C.xoxa_ending) {
	defer recoverJob(job)
	var state *jobState
	if handle := cgo.Handle(job.state); handle == 0 {
		state = startJob(job)
	} else {
		state, job.state = handle.Value().(*jobState), 0
		handle.Delete()
	}
	d := &state.digester
	if job.error != nil {
		d.Wait().Fail(errors.New(C.GoString(job.error)))
	}
	d.Wait().Consume(borrowTape(start, size))
	r := d.finish(endingError(tape.Ending{
		Outcome: tape.Outcome(ending.outcome), Code: int(ending.code),
		At: tape.Position{Line: int64(ending.line), Column: int64(ending.column), Offset: int64(ending.offset)},
	}), charset.Charset{})
	defer func() { // The digests are in the state's memory until then.
		*state = jobState{digester: digester{algorithms: d.algorithms, hashes: d.hashes}}
		idleJobs.Put(state)
	}()
	if err := exportUnread(job, r.unread); err != nil || r.err != nil {
		failJob(job, errors.Join(r.err, err))
		return
	}
	digest := &job.digest
	digest.size = C.size_t(cmem.PutDigest(unsafe.Pointer(&digest.bytes), unsafe.Pointer(&digest.hex), r.digests[0].Bytes()))
}

func exportUnread(job *C.xoxa_job, unread []Unread) error {
	if len(unread) == 0 {
		return nil
	}
	var texts []string
	for _, u := range unread {
		texts = append(texts, u.Name, u.SystemID, u.Entity)
	}
	block, strings := cmem.WithStrings[C.char](len(unread)*C.sizeof_Xoxa_Unread, texts)
	if block == nil {
		return CodeNoMemory
	}
	job.unread, job.digest.unread_count = (*C.Xoxa_Unread)(block), C.size_t(len(unread))
	for i, u := range unread {
		exported := &unsafe.Slice(job.unread, len(unread))[i]
		exported.name, exported.system_id, exported.entity = strings[3*i], strings[3*i+1], strings[3*i+2]
		exported.line, exported.column, exported.offset = C.longlong(u.Line), C.longlong(u.Column), C.longlong(u.Offset)
		if u.IsParameter {
			exported.is_parameter = 1
		}
	}
	return nil
}

//export xoxaGoRelease
func xoxaGoRelease(handle C.uintptr_t) {
	defer func() { _ = recover() }() // a handle that the host has freed twice
	cgo.Handle(handle).Delete()
}

// A cConversion is the Go side of a xoxa_conversion.
type cConversion struct {
	source input.Source
	reader *charset.Reader
	held   []byte
	buffer []byte
}

//export xoxaGoConvertInput
func xoxaGoConvertInput(conversion *C.xoxa_conversion, start *C.char, size C.size_t, final C.bool) (ok C.bool) {
	defer func() { _ = recover() }()
	if conversion.state == 0 {
		c := &cConversion{buffer: make([]byte, 16<<10)}
		c.reader = charset.NewReader(&c.source, C.GoString(&conversion.override[0]))
		conversion.state = C.uintptr_t(cgo.NewHandle(c))
	}
	c, output := cgo.Handle(conversion.state).Value().(*cConversion), (*cWriter)(&conversion.output)
	chunk := unsafe.Slice((*byte)(unsafe.Pointer(start)), size)
	c.source = input.Source{Chunk: chunk, Final: bool(final)}
	defer func() { c.source.Chunk = nil }()

	_, err := io.CopyBuffer(output, c.reader, c.buffer)
	if _, unclear := errors.AsType[*charset.Error](err); unclear {
		conversion.mode = C.XOXA_UNTOUCHED
		_, err = io.Copy(output, io.MultiReader(bytes.NewReader(c.held), bytes.NewReader(chunk)))
	} else if output.size > 0 || final {
		conversion.mode = C.XOXA_CONVERTING
	} else if conversion.mode == C.XOXA_UNDECIDED {
		c.held = append(c.held, chunk...)
	}
	return C.bool(err == nil || errors.Is(err, input.ErrChunkEnd))
}

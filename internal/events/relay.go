package events

import (
	"fmt"
	"runtime"
	"sync"

	"github.com/xoxa-xml/xoxa/expat"
	"github.com/xoxa-xml/xoxa/internal/pace"
)

const (
	// A document stays on the parser's own goroutine until it has filled this
	// much tape, so that a small one starts no other.
	minRelayedDocument = 128 << 10
	// A shorter tape than this is not worth another goroutine. It may also be
	// one that the tap wants an answer to at once (tape.PromptDTD).
	minRelayedTape = 4 << 10
)

// A Relay gets the tap's tapes to a Stream. For a large document it has each
// tape read in a new goroutine while Expat fills the next. So no goroutine waits
// for work, and none can be left behind.
type Relay struct {
	// Stream may be used only after Wait.
	Stream *Stream
	// Parallel allows other goroutines. It must be false if the stream calls a user's writers.
	Parallel bool
	// Owner is the parser whose memory the tapes are, or nil if they are a C program's.
	Owner *expat.Parser

	drained int64
	reading sync.WaitGroup
}

// Wait returns the stream, once it is done with all tapes.
func (r *Relay) Wait() *Stream {
	r.reading.Wait()
	return r.Stream
}

// Drain passes on a tape. An error may be that of the tape before.
func (r *Relay) Drain(t []byte) (expat.Drained, error) {
	s := r.Wait()
	r.drained += int64(len(t))
	if s.err == nil && r.Parallel && r.drained > minRelayedDocument && len(t) >= minRelayedTape && pace.Cores() > 1 {
		r.reading.Go(func() { r.consumeAside(s, t) })
		return expat.TapeKept, nil
	}
	if s.Consume(t); s.err != nil {
		return expat.TapeUnwanted, s.err
	}
	return expat.TapeRead, nil
}

// consumeAside runs on a goroutine of its own, where a panic would end the
// program, because no caller could recover from it.
func (r *Relay) consumeAside(s *Stream, t []byte) {
	defer func() {
		if cause := recover(); cause != nil {
			s.Fail(fmt.Errorf("internal error: %v", cause))
		}
	}()
	s.Consume(t)
	runtime.KeepAlive(r.Owner)
}

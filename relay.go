package xoxa

import (
	"fmt"
	"runtime"
	"sync"

	"github.com/xoxa-xml/xoxa/expat"
	"github.com/xoxa-xml/xoxa/internal/pace"
	"github.com/xoxa-xml/xoxa/internal/watch"
)

const (
	// A document is digested in the parser's own goroutine until it has filled
	// this much tape, so a small one starts no other.
	minRelayedDocument = 128 << 10
	// A shorter tape than this is not worth another goroutine, and may be one
	// that the tap wants an answer to at once (tape.PromptDTD).
	minRelayedTape = 4 << 10
)

// A relay gets tapes to a digester. For a large document it has each tape read
// in a new goroutine while Expat fills the next. So no goroutine waits for
// work, and none can be left behind.
type relay struct {
	digester *digester
	parallel bool
	owner    *expat.Parser // whose memory the tapes are; nil if C's
	drained  int
	reading  sync.WaitGroup
}

// allowsRelay is false where a tape's reader would call the user's writers,
// which may expect the goroutine of the user's handlers.
func (o *options) allowsRelay() bool {
	for _, w := range o.normalForms {
		if _, ok := w.(watch.Watcher); !ok {
			return false
		}
	}
	return o.esis == nil && !o.inline
}

// wait returns the digester, once it is done with all tapes.
func (r *relay) wait() *digester {
	r.reading.Wait()
	return r.digester
}

// drain passes on a tape. An error may be that of the tape before.
func (r *relay) drain(t []byte) (expat.Drained, error) {
	d := r.wait()
	r.drained += len(t)
	if d.err == nil && r.parallel && r.drained > minRelayedDocument && len(t) >= minRelayedTape && pace.HasSecondCore() {
		r.reading.Go(func() {
			defer func() { // nobody up this stack could
				if fault := recover(); fault != nil {
					d.fail(fmt.Errorf("internal error: %v", fault))
				}
			}()
			d.consume(t)
			runtime.KeepAlive(r.owner)
		})
		return expat.TapeKept, nil
	}
	if d.consume(t); d.err != nil {
		return expat.TapeUnwanted, d.err
	}
	return expat.TapeRead, nil
}

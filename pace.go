package xoxa

import (
	"runtime"
	"time"
)

// yieldInterval is well below the 10 ms after which Go's scheduler steps in.
const yieldInterval = 4 * time.Millisecond

// A pacer yields the processor now and then. To the runtime, a goroutine that
// goes in and out of C has never paused. After 10 ms its monitor thread takes
// the processor away, and then wakes every 20 µs to look again. Where that
// thread shares our core, this costs more than the digest.
type pacer struct{ last time.Time }

func (p *pacer) yieldIfDue() {
	if now := time.Now(); p.last.IsZero() {
		p.last = now
	} else if now.Sub(p.last) > yieldInterval {
		p.last = now
		runtime.Gosched()
	}
}

// Package pace keeps the Go runtime's monitor thread asleep during a long parse.
//
// That thread takes the processor from a goroutine that has not paused for
// 10 ms, or that it finds twice in one call to C while no other processor is
// idle. Each time it does, it goes back to waking every 20 µs. Where it shares
// the parser's core, this costs more than the digest.
package pace

import (
	"runtime"
	"time"
)

const yieldInterval = 4 * time.Millisecond

// A Pacer pauses a goroutine that goes in and out of C. Its zero value is ready.
type Pacer struct{ last time.Time }

// YieldIfDue yields the processor if the last time was a few milliseconds ago.
func (p *Pacer) YieldIfDue() {
	if now := time.Now(); p.last.IsZero() {
		p.last = now
	} else if now.Sub(p.last) > yieldInterval {
		p.last = now
		runtime.Gosched()
	}
}

// KeepProcessorIdle gives the runtime a spare processor on a single core. It is
// only for a runtime that Xoxa owns.
func KeepProcessorIdle() {
	if runtime.NumCPU() == 1 {
		runtime.GOMAXPROCS(2)
	}
}

// Cores returns how many goroutines could run at once.
func Cores() int { return min(runtime.GOMAXPROCS(0), runtime.NumCPU()) }

// Package pull lets a caller take a parse's results bit by bit.
//
// A few bytes of input can expand to hundreds of megabytes within one call to
// Expat, which cannot be suspended safely inside an entity (note 23). So each
// step runs on a goroutine of its own, which can wait in the middle of that call.
// iter.Pull would do the same, but it cannot switch away from a callback from C.
package pull

import "runtime"

// A Coroutine runs its Step function again and again. That and the caller take
// turns, and never run at the same time.
type Coroutine struct {
	Step func() error

	toStep   chan bool // whether to go on after a pause
	toCaller chan outcome
	paused   bool
	canceled bool
}

// An outcome is how a step has given control back.
type outcome struct {
	paused, returned bool
	err              error
	panicked         any
}

// Next runs a step, or the rest of a paused one, until it returns or pauses. A
// panic in the step goes on in the caller.
func (c *Coroutine) Next() error {
	if c.toCaller == nil {
		c.toStep, c.toCaller = make(chan bool), make(chan outcome)
	}
	if c.paused {
		c.toStep <- !c.canceled
	} else {
		go c.run()
	}
	o := <-c.toCaller
	c.paused = o.paused
	switch {
	case o.panicked != nil:
		panic(o.panicked)
	case !o.paused && !o.returned:
		runtime.Goexit() // as the step did
	}
	return o.err
}

func (c *Coroutine) run() {
	var o outcome
	defer func() {
		o.panicked = recover()
		c.toCaller <- o
	}()
	o.err = c.Step()
	o.returned = true
}

// Pause has Next return nil now, and waits for the next call of it. Only the
// step may call Pause. If it reports false, the step should end as soon as it can.
func (c *Coroutine) Pause() (goOn bool) {
	if c.canceled {
		return false
	}
	c.toCaller <- outcome{paused: true}
	return <-c.toStep
}

// Cancel ends a step that has paused, so that no goroutine is left.
func (c *Coroutine) Cancel() {
	if c.paused {
		c.canceled = true
		_ = c.Next() // it can only say that it was canceled
	}
}

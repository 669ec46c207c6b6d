package form

import (
	"bytes"
	"io"
	"math"

	"github.com/xoxa-xml/xoxa/internal/fault"
)

const (
	// outputSize is how much output gathers before it goes to the hashes: enough
	// to make their calls cheap, and little enough to stay in the nearest cache.
	outputSize = 16 << 10
	// outputPiece is the most that is added to the output between looks at its size.
	outputPiece = 8 << 10
	// outputCapacity lets a short cut write one record without checking for room.
	outputCapacity = outputSize + 2*outputPiece
)

// An Output gathers a form's bytes, and passes them to its writers in large pieces.
type Output struct {
	Writers []io.Writer
	// Budget is how many bytes the form may have.
	Budget int64
	// Err is the first failure. After it, the output is dropped.
	Err error

	buffer  []byte
	written int64
	ending  string // what every whole form ends in, if the form has set that
}

// Out returns o, so that a form need only embed an Output.
func (o *Output) Out() *Output { return o }

func (o *Output) reset() {
	if cap(o.buffer) != outputCapacity {
		o.buffer = make([]byte, 0, outputCapacity)
	}
	clear(o.Writers)
	*o = Output{Writers: o.Writers[:0], Budget: math.MaxInt64, buffer: o.buffer[:0]}
}

// makeRoom leaves room for more than outputPiece bytes.
func (o *Output) makeRoom() {
	if len(o.buffer) >= outputSize {
		o.flushAllButEnding()
	}
}

// flushAllButEnding makes sure that what the writers have is never a whole form
// before the last Flush. Otherwise a signed document with junk after it could
// give exactly the signed bytes, to a program at the other end of a pipe.
func (o *Output) flushAllButEnding() {
	var held bool
	o.buffer, held = bytes.CutSuffix(o.buffer, []byte(o.ending))
	if o.Flush(); held {
		o.buffer = append(o.buffer, o.ending...)
	}
}

// Flush passes on what has gathered.
func (o *Output) Flush() {
	o.written += int64(len(o.buffer))
	if o.written > o.Budget && o.Err == nil {
		o.Err = fault.Amplified()
	}
	for _, w := range o.Writers {
		if o.Err == nil && len(o.buffer) > 0 {
			var n int
			if n, o.Err = w.Write(o.buffer); n < len(o.buffer) && o.Err == nil {
				o.Err = io.ErrShortWrite
			}
		}
	}
	o.buffer = o.buffer[:0]
}

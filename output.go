package xoxa

import "io"

const (
	// outputSize is how much output gathers before it goes to the hashes: enough
	// to make their calls cheap, and little enough to stay in the nearest cache.
	outputSize = 16 << 10
	// outputPiece is the most that is added to the output between looks at its size.
	outputPiece = 8 << 10
)

// An output gathers a textual form, and passes it to its writers in large pieces.
type output struct {
	buffer  []byte
	writers []io.Writer
	written int64
	budget  int64 // for written
	err     error // the first; after it, output is dropped
}

func (o *output) reset() {
	const capacity = outputSize + 2*outputPiece // consumePlain counts on it
	if cap(o.buffer) != capacity {
		o.buffer = make([]byte, 0, capacity)
	}
	clear(o.writers)
	*o = output{buffer: o.buffer[:0], writers: o.writers[:0]}
}

// makeRoom leaves room for more than outputPiece bytes. It comes before
// writing, never after, so a form is not whole until the last flush.
func (o *output) makeRoom() {
	if len(o.buffer) >= outputSize {
		o.flush()
	}
}

func (o *output) flush() {
	o.written += int64(len(o.buffer))
	if o.written > o.budget && o.err == nil {
		o.err = errAmplified()
	}
	for _, w := range o.writers {
		if o.err == nil && len(o.buffer) > 0 {
			var n int
			if n, o.err = w.Write(o.buffer); n < len(o.buffer) && o.err == nil {
				o.err = io.ErrShortWrite
			}
		}
	}
	o.buffer = o.buffer[:0]
}

func errAmplified() *Error {
	return refusal(ErrLimit, "default values, namespace names or entities enlarge the document beyond the limit on amplification")
}

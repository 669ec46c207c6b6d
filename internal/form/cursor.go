package form

import (
	"unsafe"

	"github.com/xoxa-xml/xoxa/internal/space"
	"github.com/xoxa-xml/xoxa/internal/tape"
)

// blockSize is the longest name that moves as one block. Moving a fixed size
// takes no call and no branch, and the excess is overwritten later.
const blockSize = 32

// A cursor is a place in a tape or an output, for a short cut. It fits one
// register where a slice takes three, which saves a fifth of the short cut's time.
// Nothing checks its bounds: both buffers end in slack, of which it may use
// space.Slack bytes.
type cursor struct{ at unsafe.Pointer }

func cursorAt(b []byte) cursor { return cursor{unsafe.Pointer(unsafe.SliceData(b))} }

func (c cursor) plus(n int) cursor { return cursor{unsafe.Add(c.at, n)} }

func (c cursor) minus(other cursor) int { return int(uintptr(c.at) - uintptr(other.at)) }

func (c cursor) byte() byte { return *(*byte)(c.at) }

func (c cursor) bytes(size int) []byte { return unsafe.Slice((*byte)(c.at), size) }

// field reads a tape's length, and returns the place after it.
func (c cursor) field() (start cursor, length int) {
	return c.plus(tape.LengthSize), tape.Length((*[tape.LengthSize]byte)(c.at)[:])
}

// slice reads a tape's field, which then has the tape's slack as capacity, and returns the place after it.
func (c cursor) slice() (field []byte, next cursor) {
	start, length := c.field()
	return start.bytes(length + space.Slack)[:length], start.plus(length)
}

// Each of these returns the place after what it has written.

func (c cursor) putByte(b byte) cursor {
	*(*byte)(c.at) = b
	return c.plus(1)
}

func (c cursor) putEnd() cursor {
	*(*[2]byte)(c.at) = [2]byte{'\r', '\n'}
	return c.plus(2)
}

func (c cursor) putString(s string) cursor { return c.plus(copy(c.bytes(len(s)), s)) }

func (c cursor) putBytes(b []byte) cursor { return c.plus(copy(c.bytes(len(b)), b)) }

func (c cursor) putCDATA() cursor {
	*(*[7]byte)(c.at) = [7]byte{' ', 'C', 'D', 'A', 'T', 'A', ' '}
	return c.plus(7)
}

// putBlock moves two halves, since the compiler would call memmove for the whole.
func (c cursor) putBlock(name cursor, size int) cursor {
	const half = blockSize / 2
	*(*[half]byte)(c.at) = *(*[half]byte)(name.at)
	*(*[half]byte)(c.plus(half).at) = *(*[half]byte)(name.plus(half).at)
	return c.plus(size)
}

func (c cursor) putCollapsed(text cursor, size int) cursor {
	return c.plus(len(space.Collapse(c.bytes(size + space.Slack)[:0], text.bytes(size + space.Slack)[:size], false)))
}

package unpack

import (
	"cmp"
	"io"
	"sync"
)

// The chunks together hold a block of bzip2, which comes all at once after a long wait.
const (
	chunkSize  = 32 << 10
	chunkCount = 32
)

// A readAhead carries data from a goroutine that unpacks to the one that parses, so that both can work at once.
type readAhead struct {
	full, empty chan []byte
	err         error // It is set before full is closed.

	stopped, finished chan struct{}
	stop              func()

	current, unread []byte // The reader has this chunk, and has not yet taken this part of it.
}

// startReadAhead runs produce on a new goroutine. What it writes can be read from the result, and then its error.
func startReadAhead(produce func(io.Writer) error) *readAhead {
	a := &readAhead{
		full: make(chan []byte, chunkCount), empty: make(chan []byte, chunkCount),
		stopped: make(chan struct{}), finished: make(chan struct{}),
	}
	a.stop = sync.OnceFunc(func() { close(a.stopped) })
	for range chunkCount {
		a.empty <- nil // A chunk is allocated on first use, so a small file costs little.
	}
	go func() {
		defer close(a.finished)
		a.err = cmp.Or(produce(a), io.EOF)
		close(a.full)
	}()
	return a
}

func (a *readAhead) Write(p []byte) (int, error) {
	for written := 0; written < len(p); {
		select {
		case <-a.stopped:
			return written, io.ErrClosedPipe
		case chunk := <-a.empty:
			size := min(len(p)-written, chunkSize)
			a.full <- append(chunk[:0], p[written:written+size]...)
			written += size
		}
	}
	return len(p), nil
}

func (a *readAhead) Read(p []byte) (int, error) {
	if len(a.unread) == 0 {
		if a.current != nil {
			a.empty <- a.current
		}
		var open bool
		if a.current, open = <-a.full; !open {
			return 0, a.err
		}
		a.unread = a.current
	}
	n := copy(p, a.unread)
	a.unread = a.unread[n:]
	return n, nil
}

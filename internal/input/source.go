package input

import (
	"errors"
	"io"
)

// ErrChunkEnd is a Source's answer at the end of a chunk that is not final.
var ErrChunkEnd = errors.New("end of chunk")

// A Source is the argument of the current Parse or ReadFrom.
type Source struct {
	Chunk  []byte    // what is left of it
	Reader io.Reader // follows the chunk, if not nil
	Final  bool      // the chunk is the document's last
	Count  int64     // of the bytes from Reader

	filled bool // the last read gave all that was asked for
}

func (s *Source) Read(p []byte) (n int, err error) {
	if s.Reader != nil && len(s.Chunk) == 0 {
		if n, err = s.Reader.Read(p); n < 0 || n > len(p) {
			return 0, errors.New("the reader returned an impossible count")
		}
		s.Count, s.filled = s.Count+int64(n), n == len(p)
		return n, err
	}
	n = copy(p, s.Chunk)
	switch s.Chunk = s.Chunk[n:]; {
	case len(s.Chunk) > 0 || s.Reader != nil:
		return n, nil
	case s.Final:
		return n, io.EOF
	}
	return n, ErrChunkEnd
}

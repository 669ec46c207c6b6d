// Package spool keeps a stream for reading again: in memory while it is small,
// and then in a private temporary file that has no name.
package spool

import (
	"bytes"
	"fmt"
	"io"
	"os"
	"slices"

	"github.com/xoxa-xml/xoxa/internal/unnamed"
)

// MemorySize is the most that a Spool holds without a file.
const MemorySize = 1 << 20

// smallSize is where a Spool stops growing by steps.
const smallSize = 32 << 10

// A Spool is a writer that can be read back. Its zero value is empty.
type Spool struct {
	memory []byte
	file   *os.File
	size   int64
}

func (s *Spool) Write(p []byte) (n int, err error) {
	if s.file == nil && len(s.memory)+len(p) <= MemorySize {
		if len(s.memory)+len(p) > max(cap(s.memory), smallSize) { // growing by steps would touch several times the memory
			s.memory = slices.Grow(s.memory, MemorySize-len(s.memory))
		}
		s.memory, n = append(s.memory, p...), len(p)
	} else if err = s.spill(); err == nil {
		n, err = s.file.Write(p)
	}
	if s.size += int64(n); err != nil {
		return n, fmt.Errorf("keeping a temporary copy (TMPDIR says where): %w", err)
	}
	return n, nil
}

func (s *Spool) spill() (err error) {
	if s.file != nil {
		return nil
	}
	if s.file, err = unnamed.Create(os.TempDir(), 0o600); err != nil {
		if s.file, err = os.CreateTemp("", "xoxa-"); err != nil {
			return err
		}
		if err := os.Remove(s.file.Name()); err != nil {
			return err
		}
	}
	_, err = s.file.Write(s.memory)
	return err
}

// Size returns the number of bytes written.
func (s *Spool) Size() int64 { return s.size }

// Section reads the bytes from start up to end. Do not write meanwhile.
func (s *Spool) Section(start, end int64) io.Reader {
	if s.file == nil {
		return bytes.NewReader(s.memory[start:end])
	}
	return io.NewSectionReader(s.file, start, end-start)
}

// Reset empties the spool, and frees its file.
func (s *Spool) Reset() {
	if s.file != nil {
		_ = s.file.Close() // its content no longer matters
	}
	*s = Spool{memory: s.memory[:0]}
}

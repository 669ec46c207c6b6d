// Package reread lets a document be read more than once, and notices if it has changed meanwhile.
package reread

import (
	"bytes"
	"errors"
	"hash"
	"io"

	"github.com/xoxa-xml/xoxa/internal/spool"
)

// Opener returns a function that takes r back to where it is now, or nil if r cannot seek.
func Opener(r io.Reader) func() (io.Reader, error) {
	seeker, ok := r.(io.Seeker)
	if !ok {
		return nil
	}
	start, err := seeker.Seek(0, io.SeekCurrent)
	if err != nil {
		return nil
	}
	return func() (io.Reader, error) {
		_, err := seeker.Seek(start, io.SeekStart)
		return r, err
	}
}

// A Source is the first reading of an input. If the input cannot seek, the Source keeps a copy. Close it when done.
type Source struct {
	input    io.Reader
	seekBack func() (io.Reader, error) // nil if the input cannot seek
	copy     *spool.Spool              // nil if it can
	isSpare  bool                      // a failure to keep the copy does not end the first reading
	copyErr  error                     // why the copy was given up
	checksum hash.Hash
	firstSum []byte // nil until the first reading is over
}

// New compares readings by that checksum. Only a cryptographic hash notices a change that was made on purpose.
func New(input io.Reader, checksum hash.Hash) *Source {
	s := &Source{input: input, seekBack: Opener(input), checksum: checksum}
	if s.seekBack == nil {
		s.copy = new(spool.Spool)
	}
	return s
}

// NewSpare is New for an input that may not be needed again. If its copy cannot be kept, only Reopen and Again fail.
func NewSpare(input io.Reader, checksum hash.Hash) *Source {
	s := New(input, checksum)
	s.isSpare = true
	return s
}

func (s *Source) Read(p []byte) (int, error) {
	n, err := s.input.Read(p)
	if n < 0 || n > len(p) {
		return 0, errors.New("the reader returned an impossible count")
	}
	s.checksum.Write(p[:n])
	if s.copy != nil && s.copyErr == nil {
		if _, s.copyErr = s.copy.Write(p[:n]); s.copyErr != nil {
			s.copy.Reset()
		}
	}
	if s.copyErr != nil && !s.isSpare {
		return 0, s.copyErr
	}
	return n, err
}

// Close frees the copy.
func (s *Source) Close() {
	if s.copy != nil {
		s.copy.Reset()
		s.copy = nil
	}
}

// Reopen starts another reading, which is not compared. The one before must be at its end.
func (s *Source) Reopen() (io.Reader, error) {
	switch {
	case s.seekBack != nil:
		return s.seekBack()
	case s.copyErr != nil:
		return nil, s.copyErr
	case s.copy != nil:
		return s.copy.Section(0, s.copy.Size()), nil
	}
	return nil, errors.New("the input cannot be read again")
}

// Again is Reopen with a comparison. Once r is at its end, unchanged tells whether it gave the bytes of the first reading.
func (s *Source) Again() (r io.Reader, unchanged func() bool, err error) {
	if r, err = s.Reopen(); err != nil {
		return nil, nil, err
	}
	if s.firstSum == nil {
		s.firstSum = s.checksum.Sum(nil)
	}
	s.checksum.Reset()
	return io.TeeReader(r, s.checksum), func() bool { return bytes.Equal(s.checksum.Sum(nil), s.firstSum) }, nil
}

// Package unpack reads a file that may be compressed with gzip, bzip2, xz or
// zstd. Only the command imports it, so that the library links no decompressor.
package unpack

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
)

const (
	// headSize is the size of the first read, which looks for magic bytes.
	headSize = 512

	sourceBufferSize = 64 << 10
)

// A Reader gives the content of a file. Joined streams are read as one, and a
// file that is damaged or cut short ends in an error, never in io.EOF.
// After an error, each further Read gives it again.
type Reader struct {
	source  io.Reader
	content io.Reader // It is nil until the first bytes have been seen.
	format  string
	ahead   *readAhead // It is nil for a file that is not compressed.
}

// NewReader reads nothing yet. Call Close when done.
func NewReader(source io.Reader) *Reader { return &Reader{source: source} }

// Format names the file's compression, once Read has been called. It is empty if there is none.
func (r *Reader) Format() string { return r.format }

func (r *Reader) Read(p []byte) (int, error) {
	if r.content == nil {
		r.start()
	}
	return r.content.Read(p)
}

// Close ends the unpacking. It does not wait for a read of the source that is under way, since a pipe may never answer.
func (r *Reader) Close() {
	if r.ahead != nil {
		r.ahead.stop()
	}
}

// Wait returns, after Close, once the source is no longer being read.
func (r *Reader) Wait() {
	if r.ahead != nil {
		<-r.ahead.finished
	}
}

func (r *Reader) start() {
	source := &stickySource{reader: r.source}
	head := make([]byte, 0, headSize)
	found, undecided := identify(head)
	for undecided && source.err == nil {
		n, _ := source.Read(head[len(head):cap(head)]) // The source gives its error again after the head.
		head = head[:len(head)+n]
		found, undecided = identify(head)
	}
	r.content = io.MultiReader(bytes.NewReader(head), source)
	if found == nil {
		return
	}
	packed := bufio.NewReaderSize(r.content, sourceBufferSize)
	r.ahead = startReadAhead(func(w io.Writer) error {
		err := found.unpack(w, packed)
		switch {
		case source.err != nil && source.err != io.EOF:
			return source.err
		case errors.Is(err, errWindow):
			return fmt.Errorf("%w; unpack it first, with %s", err, found.command)
		case err != nil:
			return fmt.Errorf("the %s data is damaged or cut short: %w", found.name, err)
		}
		return nil
	})
	r.content, r.format = r.ahead, found.name
}

// A stickySource keeps its reader's first error, which tells a failed read from damaged data.
// It never returns data together with an error: given data with io.EOF, the xz
// library would silently drop any further stream in that data.
type stickySource struct {
	reader io.Reader
	err    error
}

func (s *stickySource) Read(p []byte) (n int, err error) {
	if s.err == nil {
		n, s.err = s.reader.Read(p)
	}
	if n > 0 {
		return n, nil
	}
	return 0, s.err
}

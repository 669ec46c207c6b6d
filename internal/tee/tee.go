// Package tee passes a document's bytes on to a caller once a parser has read them.
package tee

import (
	"bytes"
	"errors"
	"io"
)

// maxRead is so little that one step converts and parses all of it, even if it
// triples in UTF-8. So Check has seen every byte that is given out.
const maxRead = 8 << 10

var errSkipped = errors.New("the rest of the input has been read for the digest, and was not kept")

// A Reader gives out the bytes that the parser has taken from Tap's reader.
type Reader struct {
	// Step parses more of the document, and returns io.EOF at the end of a whole one.
	Step func() error
	// Check follows each step. An error from it takes the place of that step's bytes, and of all later ones.
	Check func() error

	parsed  bytes.Buffer // and not yet given out
	err     error        // from Step, to follow the last byte
	refusal error        // from Check
	skipped bool         // some bytes were never given out
}

// Tap returns the reader that the parser must read in place of source.
func (r *Reader) Tap(source io.Reader) io.Reader { return tap{source, &r.parsed} }

// A tap is like io.TeeReader, but leaves an impossible count for the parser to report.
type tap struct {
	source io.Reader
	kept   *bytes.Buffer
}

func (t tap) Read(p []byte) (int, error) {
	p = p[:min(len(p), maxRead)]
	n, err := t.source.Read(p)
	if n > 0 && n <= len(p) {
		t.kept.Write(p[:n])
	}
	return n, err
}

// Read returns io.EOF only after it has given out all bytes of a whole document.
func (r *Reader) Read(p []byte) (int, error) {
	for len(p) > 0 && r.parsed.Len() == 0 && r.err == nil && r.refusal == nil {
		r.step()
	}
	switch {
	case r.refusal != nil:
		return 0, r.refusal
	case r.parsed.Len() > 0:
		return r.parsed.Read(p)
	case r.skipped && r.err == io.EOF:
		return 0, errSkipped
	}
	return 0, r.err
}

func (r *Reader) step() {
	if r.err = r.Step(); r.refusal == nil {
		r.refusal = r.Check()
	}
}

// ReadRest parses to the end, and drops the bytes.
func (r *Reader) ReadRest() {
	for {
		r.skipped = r.skipped || r.parsed.Len() > 0
		if r.parsed.Reset(); r.err != nil {
			return
		}
		r.step()
	}
}

// Refusal returns the error from Check, if there has been one.
func (r *Reader) Refusal() error { return r.refusal }

// End drops the bytes that are left, and has Read return err from now on, unless Check has failed.
func (r *Reader) End(err error) { r.parsed, r.err = bytes.Buffer{}, err }

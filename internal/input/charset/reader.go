package charset

import (
	"bytes"
	"errors"
	"io"

	"golang.org/x/text/transform"
)

const (
	headStep   = 512
	bufferSize = 16 << 10

	// invalid stands in the output for bytes that are not a character. It is
	// never UTF-8, so the parser stops there, and knows the line and column.
	invalid = 0xFF
)

var replacement = []byte("\uFFFD")

// A Reader turns a document into UTF-8. After an error from its source other
// than io.EOF, it can be read again.
type Reader struct {
	source   io.Reader
	override string

	detected bool
	charset  Charset
	decoder  transform.Transformer

	raw, decoded []byte // what is waiting at either stage
	rawBuffer    []byte
	buffer       []byte
	err          error // to follow raw
}

// NewReader reads source in the encoding that it declares, or in override if that is not empty.
func NewReader(source io.Reader, override string) *Reader {
	return &Reader{source: source, override: override}
}

// Charset returns the document's encoding, once Read has returned some of it.
func (r *Reader) Charset() Charset { return r.charset }

// Read returns an *Error if the encoding cannot be told.
func (r *Reader) Read(p []byte) (int, error) {
	for len(r.decoded) == 0 {
		if err := r.decode(); err != nil {
			return 0, err
		}
		switch err := r.err; {
		case len(r.decoded) > 0:
		case err == io.EOF:
			return 0, err
		case err != nil:
			r.err = nil
			return 0, err
		case r.detected && r.charset.isUTF8():
			return r.source.Read(p)
		case !r.fill():
			return 0, nil
		}
	}
	n := copy(p, r.decoded)
	r.decoded = r.decoded[n:]
	return n, nil
}

// fill reads from the source once, and reports whether that gave anything.
func (r *Reader) fill() bool {
	size := bufferSize
	if !r.detected {
		size = len(r.raw) + max(headStep, len(r.raw))
	}
	if cap(r.rawBuffer) < size {
		r.rawBuffer = make([]byte, size)
	}
	kept := copy(r.rawBuffer, r.raw)
	n, err := r.source.Read(r.rawBuffer[kept:])
	r.raw, r.err = r.rawBuffer[:kept+n], err
	return n > 0 || err != nil
}

// decode moves what it can from raw to decoded.
func (r *Reader) decode() error {
	final := r.err == io.EOF
	if !r.detected {
		charset, err := detect(r.raw, final, r.override)
		if errors.Is(err, errShortHead) {
			return nil
		} else if err != nil {
			return err
		}
		r.detected, r.charset = true, charset
		if !charset.isUTF8() {
			r.decoder, r.buffer = charset.newDecoder(), make([]byte, 2*bufferSize)
		}
	}
	if r.charset.isUTF8() {
		r.decoded, r.raw = r.raw, nil
	} else if len(r.raw) > 0 {
		r.transcode(final)
	}
	return nil
}

func (r *Reader) transcode(final bool) {
	size, used, err := r.decoder.Transform(r.buffer[:len(r.buffer)-1], r.raw, final)
	good := r.validPrefix(r.buffer[:size], r.raw[:used])
	if zero := bytes.IndexByte(r.buffer[:good], 0); zero >= 0 {
		good = zero // or Expat could take the result for UTF-16
	}
	stuck := err != nil && !errors.Is(err, transform.ErrShortDst) && (final || !errors.Is(err, transform.ErrShortSrc))
	r.decoded, r.raw = r.buffer[:good], r.raw[used:]
	if good < size || stuck {
		r.decoded, r.raw, r.err = append(r.decoded, invalid), nil, io.EOF
	}
}

// validPrefix returns how much of decoded comes before the first U+FFFD that
// the decoder put for bad bytes. A few encodings, all stateless, can also spell
// that character; there, a second decoder finds what stood in its place.
func (r *Reader) validPrefix(decoded, raw []byte) int {
	if !bytes.Contains(decoded, replacement) {
		return len(decoded)
	}
	spelling, err := r.charset.encoding.NewEncoder().Bytes(replacement)
	decoder := r.charset.newDecoder()
	for valid := 0; ; valid += len(replacement) {
		gap := bytes.Index(decoded[valid:], replacement)
		if gap < 0 {
			return len(decoded)
		}
		_, used, _ := decoder.Transform(decoded[valid:valid+gap], raw, true) // writes what is already there
		valid += gap
		var spelt bool
		if raw, spelt = bytes.CutPrefix(raw[used:], spelling); err != nil || !spelt {
			return valid
		}
	}
}

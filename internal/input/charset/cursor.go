package charset

import (
	"bufio"
	"errors"
	"io"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/transform"
)

// maxSequence is more than the bytes of any one character or escape sequence.
const maxSequence = 8

// A Cursor copies a document's own bytes up to places that are given as
// offsets into its UTF-8 form, which is where the parser saw them.
//
// Text from Charset.Encode may be written to the copy before a < or after a >
// of the document's markup, and after CopyRest. In an encoding with shift
// states, the cursor adds an escape sequence where the copy needs one.
type Cursor struct {
	charset Charset
	source  *bufio.Reader
	decoder transform.Transformer
	scratch []byte
	offset  int64

	// missedShift is the last escape sequence in bytes that were left out of the copy.
	missedShift []byte
}

// NewCursor stands at the start of a document that is valid in this encoding.
func (c Charset) NewCursor(source io.Reader) *Cursor {
	cursor := &Cursor{charset: c, source: bufio.NewReaderSize(source, 64<<10), decoder: transform.Nop, scratch: make([]byte, 64<<10)}
	if !c.isUTF8() {
		cursor.decoder = c.newDecoder()
	}
	return cursor
}

// CopyTo copies up to offset, and no escape sequence that follows.
// To leave a piece of markup out of the copy, pass io.Discard.
func (c *Cursor) CopyTo(w io.Writer, offset int64) error {
	jis, hasRomanState := c.decoder.(*iso2022JPDecoder)
	if w != io.Discard || !hasRomanState {
		return c.copyTo(w, offset)
	}
	before := jis.state
	err := c.copyTo(w, offset)
	if jis.state != before {
		c.missedShift = jis.state.escape()
	}
	return err
}

func (c *Cursor) copyTo(w io.Writer, offset int64) error {
	// The last characters go one by one, because a decoder whose output is full
	// would still consume the escape sequences after them.
	for offset-c.offset > 2*utf8.UTFMax {
		if _, err := c.source.Peek(maxSequence); err != nil && !errors.Is(err, io.EOF) {
			return err
		}
		raw, _ := c.source.Peek(c.source.Buffered())
		size, used, _ := c.decoder.Transform(c.scratch[:min(int64(len(c.scratch)), offset-c.offset-utf8.UTFMax)], raw, false)
		if used == 0 {
			break
		}
		if err := c.pass(w, raw[:used], size); err != nil {
			return err
		}
	}
	for c.offset < offset {
		raw, decoded, err := c.peek()
		if err != nil {
			return err
		}
		if err := c.pass(w, raw, len(decoded)); err != nil {
			return err
		}
	}
	return nil
}

// NextByte copies any escape sequences, and returns the first byte in UTF-8 of
// the character after them, where the cursor then stands.
func (c *Cursor) NextByte(w io.Writer) (byte, error) {
	for {
		raw, decoded, err := c.peek()
		if err != nil {
			return 0, err
		}
		if len(decoded) > 0 {
			return decoded[0], nil
		}
		if err := c.pass(w, raw, 0); err != nil {
			return 0, err
		}
	}
}

// CopyRest copies all that is left. If the document ends in a shift state that
// has no ASCII, which its standard forbids, CopyRest shifts back.
func (c *Cursor) CopyRest(w io.Writer) error {
	toASCII, hasStates := shiftsToASCII[c.charset.encoding]
	if !hasStates {
		_, err := c.source.WriteTo(w)
		return err
	}
	for {
		if _, err := c.source.Peek(maxSequence); err != nil && !errors.Is(err, io.EOF) {
			return err
		}
		raw, _ := c.source.Peek(c.source.Buffered())
		size, used, _ := c.decoder.Transform(c.scratch, raw, len(raw) < maxSequence)
		if err := c.pass(w, raw[:used], size); err != nil {
			return err
		}
		if len(raw) == 0 {
			break
		}
	}
	if size, _, _ := c.decoder.Transform(c.scratch, []byte("<"), true); string(c.scratch[:size]) == "<" {
		return nil
	}
	_, err := w.Write(toASCII)
	return err
}

// shiftsToASCII has the encodings with shift states, and the bytes that return to the first state.
var shiftsToASCII = map[encoding.Encoding][]byte{
	japanese.ISO2022JP:         jisASCII.escape(),
	simplifiedchinese.HZGB2312: []byte("~}"),
}

// peek decodes one character or escape sequence. Only the latter changes the decoder.
func (c *Cursor) peek() (raw, decoded []byte, err error) {
	for n := 1; n <= maxSequence; n++ {
		if raw, err = c.source.Peek(n); errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return nil, nil, err
		}
		if size, used, _ := c.decoder.Transform(c.scratch, raw, false); used > 0 {
			return raw[:used], c.scratch[:size], nil
		}
	}
	return nil, nil, io.ErrUnexpectedEOF
}

// pass copies raw, which the decoder has read, and moves the cursor behind it.
func (c *Cursor) pass(w io.Writer, raw []byte, decodedSize int) error {
	if c.missedShift != nil && w != io.Discard {
		if _, err := w.Write(c.missedShift); err != nil {
			return err
		}
		c.missedShift = nil
	}
	if _, err := w.Write(raw); err != nil {
		return err
	}
	c.offset += int64(decodedSize)
	_, err := c.source.Discard(len(raw))
	return err
}

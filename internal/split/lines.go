package split

import (
	"bytes"
	"encoding/binary"
	"math/bits"

	"github.com/xoxa-xml/xoxa/internal/tape"
)

// An extent is how far a stretch of UTF-8 moves a position, as Expat counts: a
// line ends with LF, CR LF or CR, and a column is a character.
type extent struct {
	size, lineEnds int64
	columns        int64 // after the last line end
}

// extentOf measures text, which must not end between a CR and its LF.
func extentOf(text []byte) extent {
	e := extent{size: int64(len(text)), lineEnds: int64(bytes.Count(text, []byte("\n")) + loneReturns(text))}
	lastLine := text
	if e.lineEnds > 0 {
		lastLine = text[bytes.LastIndexAny(text, "\r\n")+1:]
	}
	e.columns = int64(characters(lastLine))
	return e
}

func (e extent) after(start tape.Position) tape.Position {
	if e.lineEnds > 0 {
		start.Column = 0
	}
	return tape.Position{Line: start.Line + e.lineEnds, Column: start.Column + e.columns, Offset: start.Offset + e.size}
}

const (
	ones     = 0x0101010101010101
	highBits = 0x80 * ones
)

// loneReturns counts each CR that no LF follows.
func loneReturns(text []byte) (count int) {
	first := bytes.IndexByte(text, '\r')
	if first < 0 {
		return 0
	}
	for text = text[first:]; len(text) > 8; text = text[8:] {
		returns := bytesEqual(binary.LittleEndian.Uint64(text), '\r')
		count += bits.OnesCount64(returns &^ bytesEqual(binary.LittleEndian.Uint64(text[1:]), '\n'))
	}
	return count + bytes.Count(text, []byte("\r")) - bytes.Count(text, []byte("\r\n"))
}

// bytesEqual sets the high bit of each byte of word that is b.
func bytesEqual(word uint64, b byte) uint64 {
	difference := word ^ uint64(b)*ones
	return ^((difference&^highBits + 0x7F*ones) | difference) & highBits
}

// characters counts those of valid UTF-8. A document can be one long line, so it
// takes eight bytes at a time, and leaves out those of the form 10xxxxxx.
func characters(text []byte) int {
	count := len(text)
	for ; len(text) >= 8; text = text[8:] {
		word := binary.LittleEndian.Uint64(text)
		count -= bits.OnesCount64(word &^ (word << 1) & highBits)
	}
	for _, b := range text {
		if b&0xC0 == 0x80 {
			count--
		}
	}
	return count
}

// A locator finds the positions of a segment's events, which come in order.
type locator struct {
	text      []byte
	start, at tape.Position // of text, and of the last answer
}

// Locate completes a position that has only an offset into the segment, and a length.
func (l *locator) Locate(partial tape.Position) tape.Position {
	l.at = extentOf(l.text[l.at.Offset-l.start.Offset : partial.Offset]).after(l.at)
	l.at.Length = partial.Length
	return l.at
}

package charset

import (
	"bytes"
	"sync"
	"unicode/utf8"

	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/transform"
)

// A jisState is the character set that an escape sequence has chosen.
type jisState int

const (
	jisASCII jisState = iota
	jisRoman          // ASCII with ¥ for \ and ‾ for ~
	jisKatakana
	jisX0208
	jisX0212
)

const escapeByte = 0x1B

// jisEscapes begins with the usual escape sequence of each state, in the order of the states.
var jisEscapes = []struct {
	sequence []byte
	state    jisState
}{
	{[]byte("\x1B(B"), jisASCII},
	{[]byte("\x1B(J"), jisRoman},
	{[]byte("\x1B(I"), jisKatakana},
	{[]byte("\x1B$B"), jisX0208},
	{[]byte("\x1B$(D"), jisX0212},
	{[]byte("\x1B$@"), jisX0208}, // the edition of 1978
}

func (s jisState) escape() []byte { return jisEscapes[s].sequence }

// A jisTable has the characters of a two-byte set by row and cell, and U+FFFD in the gaps.
type jisTable [94][94]rune

// EUC-JP holds the same two sets with the high bits set, so x/text's decoder for it fills the tables.
var (
	jisX0208Table = sync.OnceValue(func() *jisTable { return tableFromEUCJP("") })
	jisX0212Table = sync.OnceValue(func() *jisTable { return tableFromEUCJP("\x8F") })
)

func tableFromEUCJP(prefix string) *jisTable {
	table, decoder := new(jisTable), japanese.EUCJP.NewDecoder()
	sequence, decoded := []byte(prefix), make([]byte, 16)
	for row := range table {
		for cell := range table[row] {
			sequence = append(sequence[:len(prefix)], byte(0xA1+row), byte(0xA1+cell))
			size, _, _ := decoder.Transform(decoded, sequence, true)
			table[row][cell], _ = utf8.DecodeRune(decoded[:size])
		}
	}
	return table
}

// An iso2022JPDecoder replaces x/text's, which reads the Roman set as ASCII,
// and makes characters of pairs whose bytes are out of range.
type iso2022JPDecoder struct{ state jisState }

func (d *iso2022JPDecoder) Reset() { d.state = jisASCII }

func (d *iso2022JPDecoder) Transform(dst, src []byte, atEOF bool) (written, used int, err error) {
	for used < len(src) {
		r, size := d.next(src[used:])
		if size == 0 && !atEOF {
			return written, used, transform.ErrShortSrc
		}
		if size == 0 {
			r, size = utf8.RuneError, 1
		}
		if r != noCharacter {
			if utf8.RuneLen(r) > len(dst)-written {
				return written, used, transform.ErrShortDst
			}
			written += utf8.EncodeRune(dst[written:], r)
		}
		used += size
	}
	return written, used, nil
}

// noCharacter is what an escape sequence decodes to.
const noCharacter = -1

// next reads one character or escape sequence. Its size is 0 if src ends inside it.
func (d *iso2022JPDecoder) next(src []byte) (r rune, size int) {
	first := src[0]
	switch {
	case first == escapeByte:
		return d.shift(src)
	case first >= utf8.RuneSelf:
		return utf8.RuneError, 1
	case d.state == jisRoman && first == '\\':
		return '¥', 1
	case d.state == jisRoman && first == '~':
		return '‾', 1
	case d.state == jisASCII || d.state == jisRoman || !isGraphic(first):
		return rune(first), 1 // Spaces and line ends are the same in every state.
	case d.state == jisKatakana && first <= 0x5F:
		return 0xFF61 + rune(first-'!'), 1
	case d.state == jisKatakana:
		return utf8.RuneError, 1
	case len(src) < 2:
		return 0, 0
	case !isGraphic(src[1]):
		return utf8.RuneError, 1
	case d.state == jisX0212:
		return jisX0212Table()[first-'!'][src[1]-'!'], 2
	}
	return jisX0208Table()[first-'!'][src[1]-'!'], 2
}

func (d *iso2022JPDecoder) shift(src []byte) (r rune, size int) {
	for _, escape := range jisEscapes {
		if bytes.HasPrefix(src, escape.sequence) {
			d.state = escape.state
			return noCharacter, len(escape.sequence)
		}
		if bytes.HasPrefix(escape.sequence, src) {
			return 0, 0
		}
	}
	return utf8.RuneError, 1
}

func isGraphic(b byte) bool { return '!' <= b && b <= '~' }

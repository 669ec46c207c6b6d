package charset

import (
	"unicode/utf8"

	"golang.org/x/text/transform"
)

// A correctedDecoder reads some sequences of a stateless encoding itself, and leaves the rest to x/text.
type correctedDecoder struct {
	transform.Transformer

	// correct looks at the sequence that begins src, which has at least two bytes and does not begin with ASCII.
	// It returns the sequence's size, and its character, or 0 to leave it to x/text.
	correct func(src []byte) (r rune, size int)
}

func (d correctedDecoder) Transform(dst, src []byte, atEOF bool) (written, used int, err error) {
	// Decoding at most halves the size, so bytes beyond these cannot fit and need not be searched.
	if enough := 2*len(dst) + maxSequence; len(src) > enough {
		src, atEOF = src[:enough], false
	}
	for {
		start, end, r := d.nextCorrection(src, used)
		n, m, err := d.Transformer.Transform(dst[written:], src[used:start], atEOF || r != 0)
		written, used = written+n, used+m
		if err != nil || r == 0 {
			return written, used, err
		}
		if utf8.RuneLen(r) > len(dst)-written {
			return written, used, transform.ErrShortDst
		}
		written, used = written+utf8.EncodeRune(dst[written:], r), end
	}
}

// nextCorrection finds the first sequence in src[from:] that we read ourselves.
// If there is none, it returns the end of src and the character 0.
func (d correctedDecoder) nextCorrection(src []byte, from int) (start, end int, r rune) {
	for start = from; start+1 < len(src); {
		size := 1
		if src[start] >= utf8.RuneSelf {
			if r, size = d.correct(src[start:]); r != 0 {
				return start, start + size, r
			}
		}
		start += size
	}
	return len(src), len(src), 0
}

// trailIndex numbers the second bytes of Shift_JIS and GB18030, which start at 0x40 and skip 0x7F.
func trailIndex(trail byte) rune {
	if trail > 0x7F {
		return rune(trail) - 0x41
	}
	return rune(trail) - 0x40
}

// correctShiftJIS reads the user-defined area of windows-31j, F040 to F9FC.
func correctShiftJIS(src []byte) (r rune, size int) {
	switch lead, trail := src[0], src[1]; {
	case lead == 0x80 || 0xA0 <= lead && lead <= 0xDF:
		return 0, 1
	case 0xF0 <= lead && lead <= 0xF9 && 0x40 <= trail && trail <= 0xFC && trail != 0x7F:
		return 0xE000 + 188*rune(lead-0xF0) + trailIndex(trail), 2
	}
	return 0, 2
}

// correctEUCKR reads the postal code mark, which KS X 1001 gained in 2002.
func correctEUCKR(src []byte) (r rune, size int) {
	if src[0] == 0xA2 && src[1] == 0xE8 {
		return '㉾', 2
	}
	return 0, 2
}

package space

import (
	"encoding/binary"
	"math/bits"
)

const (
	ones     = 0x0101010101010101
	highBits = 0x80 * ones
	lowBits  = 0x7F * ones
)

// collapseNarrowPortable is Collapse for the spaces of one byte. It stops before
// C2 85 or E2 xx A8, which may be a wider one. Both slices have Slack bytes to spare.
func collapseNarrowPortable(dst, text []byte, afterSpace bool) (written, read int) {
	size := len(text)
	text = text[:size+Slack]
	var carry uint64
	if afterSpace {
		carry = 0x80
	}
	for read < size {
		word := binary.LittleEndian.Uint64(text[read:])
		spaces := ^((word&lowBits + (0x7F-' ')*ones) | word) & highBits
		binary.LittleEndian.PutUint64(dst[written:], word&^(spaces>>7*0xFF)|spaces>>2)
		stops := spaces & (spaces<<8 | carry)
		if word&highBits != 0 {
			stops |= equal(word, 0xC2) & equal(binary.LittleEndian.Uint64(text[read+1:]), 0x85)
			stops |= equal(word, 0xE2) & equal(binary.LittleEndian.Uint64(text[read+2:]), 0xA8)
		}
		if stops == 0 {
			written, read, carry = written+8, read+8, spaces>>56
			continue
		}
		kept := bits.TrailingZeros64(stops) / 8
		if written, read = written+kept, read+kept; read >= size || text[read] > ' ' {
			break
		}
		for read < size && text[read] <= ' ' {
			read++
		}
		carry = 0x80
	}
	excess := max(read-size, 0)
	return written - excess, read - excess
}

// equal sets the high bit of each byte of word that is b.
func equal(word uint64, b byte) uint64 {
	difference := word ^ uint64(b)*ones
	return ^((difference&lowBits + lowBits) | difference) & highBits
}

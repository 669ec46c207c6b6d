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

// copySimplePortable copies text to dst with each one-byte space as U+0020,
// and stops before the first byte that needs more thought: a space that follows
// another, or the start of C2 85 or E2 xx A8. It returns how much it copied.
// Both slices have Slack bytes to spare.
func copySimplePortable(dst, text []byte, afterSpace bool) int {
	size := len(text)
	text = text[:size+Slack]
	var carry uint64
	if afterSpace {
		carry = 0x80
	}
	for i := 0; i < size; i += 8 {
		word := binary.LittleEndian.Uint64(text[i:])
		spaces := ^((word&lowBits + (0x7F-' ')*ones) | word) & highBits
		stops := spaces & (spaces<<8 | carry)
		if word&highBits != 0 {
			stops |= equal(word, 0xC2) & equal(binary.LittleEndian.Uint64(text[i+1:]), 0x85)
			stops |= equal(word, 0xE2) & equal(binary.LittleEndian.Uint64(text[i+2:]), 0xA8)
		}
		binary.LittleEndian.PutUint64(dst[i:], word&^(spaces>>7*0xFF)|spaces>>2)
		if stops != 0 {
			return min(i+bits.TrailingZeros64(stops)/8, size)
		}
		carry = spaces >> 56
	}
	return size
}

// equal sets the high bit of each byte of word that is b.
func equal(word uint64, b byte) uint64 {
	difference := word ^ uint64(b)*ones
	return ^((difference&lowBits + lowBits) | difference) & highBits
}

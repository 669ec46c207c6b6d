// Package space finds and collapses what the format calls space: every
// character up to U+0020, U+0085 and U+2028.
package space

import "unicode/utf8"

// Slack is how far Collapse may read past its source and write past its result.
const Slack = 64

// Width returns the size of the space that text begins with, or 0 if it begins otherwise.
func Width(text []byte) int {
	switch c := text[0]; {
	case c <= ' ':
		return 1
	case c == 0xC2 && len(text) >= 2 && text[1] == 0x85:
		return 2
	case c == 0xE2 && len(text) >= 3 && text[1] == 0x80 && text[2] == 0xA8:
		return 3
	}
	return 0
}

// TrimLeft returns text without the spaces that it begins with.
func TrimLeft(text []byte) []byte {
	for len(text) > 0 {
		width := Width(text)
		if width == 0 {
			break
		}
		text = text[width:]
	}
	return text
}

// TrimRight returns text without the spaces that it ends with.
func TrimRight(text []byte) []byte {
	for len(text) > 0 {
		_, size := utf8.DecodeLastRune(text)
		if Width(text[len(text)-size:]) == 0 {
			break
		}
		text = text[:len(text)-size]
	}
	return text
}

// Collapse appends text to dst with each run of spaces as one U+0020. With
// afterSpace, a run at the start continues one that is already written.
//
// dst must have room for text and Slack more bytes, and text the capacity for
// Slack more.
func Collapse(dst, text []byte, afterSpace bool) []byte {
	for len(text) > 0 {
		room := dst[len(dst) : len(dst)+len(text)+Slack]
		written, read := collapseNarrow(room, text[:len(text):len(text)+Slack], afterSpace)
		if dst = dst[:len(dst)+written]; read == len(text) {
			break
		}
		if written > 0 {
			afterSpace = room[written-1] == ' '
		}
		width := Width(text[read:])
		if width == 0 { // it only looked like a wide space
			dst = append(dst, text[read])
		} else if !afterSpace {
			dst = append(dst, ' ')
		}
		text, afterSpace = text[read+max(width, 1):], width > 0
	}
	return dst
}

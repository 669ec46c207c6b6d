// Package cmem copies Go's results into memory that C owns. Unlike cgo's own
// helpers, it does not end the process when malloc fails.
package cmem

// #include <stdlib.h>
import "C"

import (
	"encoding/hex"
	"unsafe"
)

// WithStrings returns one block for free(): size zeroed bytes, and after them
// each text as a C string. It returns nil if memory is short.
func WithStrings[Char ~int8 | ~uint8](size int, texts []string) (block unsafe.Pointer, strings []*Char) {
	total := size
	for _, text := range texts {
		total += len(text) + 1
	}
	if block = C.calloc(1, C.size_t(total)); block == nil {
		return nil, nil
	}
	rest := unsafe.Slice((*byte)(block), total)[size:]
	for _, text := range texts {
		strings = append(strings, (*Char)(unsafe.Pointer(&rest[0])))
		rest = rest[copy(rest, text)+1:]
	}
	return block, strings
}

// String returns a C string for free(), or nil if memory is short.
func String(text string) unsafe.Pointer {
	block, _ := WithStrings[byte](0, []string{text})
	return block
}

// PutDigest fills the two arrays of a Xoxa_Digest, and returns the digest's size.
func PutDigest(bytes, hexString unsafe.Pointer, digest []byte) int {
	text := unsafe.Slice((*byte)(hexString), 2*len(digest)+1)
	text[hex.Encode(text, digest)] = 0
	return copy(unsafe.Slice((*byte)(bytes), len(digest)), digest)
}

//go:build amd64 && !purego

package space

import "golang.org/x/sys/cpu"

var hasAVX2 = cpu.X86.HasAVX2

// copySimpleAVX2 is copySimplePortable, 32 bytes at a time.
//
//go:noescape
func copySimpleAVX2(dst, text *byte, size int, afterSpace bool) int

func copySimple(dst, text []byte, afterSpace bool) int {
	if hasAVX2 {
		return copySimpleAVX2(&dst[0], &text[0], len(text), afterSpace)
	}
	return copySimplePortable(dst, text, afterSpace)
}

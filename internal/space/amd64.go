//go:build amd64 && !purego

package space

import "golang.org/x/sys/cpu"

var hasAVX2 = cpu.X86.HasAVX2

// collapseNarrow is collapseNarrowPortable, 32 bytes at a time where the processor has AVX2.
//
//go:noescape
func collapseNarrow(dst, text []byte, afterSpace bool) (written, read int)

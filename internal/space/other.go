//go:build !amd64 || purego

package space

func collapseNarrow(dst, text []byte, afterSpace bool) (written, read int) {
	return collapseNarrowPortable(dst, text, afterSpace)
}

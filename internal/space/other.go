//go:build !amd64 || purego

package space

func copySimple(dst, text []byte, afterSpace bool) int {
	return copySimplePortable(dst, text, afterSpace)
}

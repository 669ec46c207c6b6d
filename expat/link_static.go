//go:build xoxa_static

package expat

// The Makefile names libexpat.a in CGO_LDFLAGS, and its header's folder in CGO_CFLAGS.

// #cgo LDFLAGS: -lm
import "C"

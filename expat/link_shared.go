//go:build !xoxa_static

package expat

// #cgo pkg-config: expat
import "C"

//go:build !cgo

package expat

// Without cgo, this line fails on purpose, so that the compiler prints the reason.
const _ int = "Xoxa needs cgo: install a C compiler and libexpat, set CGO_ENABLED=1"

//go:build !xoxa_static

package main

// #cgo pkg-config: expat
import "C"

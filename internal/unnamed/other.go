//go:build !linux

// Package unnamed makes files that have no name, which only Linux can.
package unnamed

import (
	"errors"
	"io/fs"
	"os"
)

// Create fails.
func Create(string, fs.FileMode) (*os.File, error) { return nil, errors.ErrUnsupported }

// CanLink is false.
func CanLink(*os.File) bool { return false }

// Link fails.
func Link(*os.File, string) error { return errors.ErrUnsupported }

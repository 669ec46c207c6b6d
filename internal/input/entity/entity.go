// Package entity finds the file that a system identifier names, within one file system.
package entity

import (
	"errors"
	"io/fs"
	"net/url"
	"path"
	"strings"
)

const maxLinks = 40

var errOutside = errors.New("it is outside the folder for entities")

// IsURL reports whether a system identifier has a scheme or a host.
func IsURL(systemID string) bool {
	scheme, _, hasColon := strings.Cut(systemID, ":")
	return hasColon && !strings.Contains(scheme, "/") || strings.HasPrefix(systemID, "//")
}

// A File is an entity's text, open for reading.
type File struct {
	fs.File
	Base string // for the identifiers that it declares
	Name string // the same however the file was reached
	Size int64
}

// Open opens the file that systemID names, relative to the file base.
func Open(fsys fs.FS, base, systemID string) (file *File, err error) {
	defer func() {
		if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
			err = pathErr.Err // the caller names the file as the document does
		}
	}()
	written := systemID
	if unescaped, err := url.PathUnescape(systemID); err == nil {
		written = unescaped
	}
	if !path.IsAbs(written) {
		written = path.Join(path.Dir(base), written)
	}
	name, err := followLinks(fsys, written)
	if err != nil {
		return nil, err
	}
	info, err := fs.Stat(fsys, name)
	if err != nil {
		return nil, err
	}
	if !info.Mode().IsRegular() { // opening a FIFO could wait for ever
		return nil, errors.New("it is not a regular file")
	}
	opened, err := fsys.Open(name)
	if err != nil {
		return nil, err
	}
	return &File{File: opened, Base: written, Name: name, Size: info.Size()}, nil
}

// followLinks returns name without symbolic links, unless it or one of them
// leads out of fsys. Some file systems, such as os.DirFS, would follow it there.
func followLinks(fsys fs.FS, name string) (string, error) {
	if path.IsAbs(name) {
		return "", errors.New("it is an absolute path, and only relative ones are loaded")
	}
	resolved, links := ".", 0
	for name != "" {
		var step string
		step, name, _ = strings.Cut(name, "/")
		next := path.Join(resolved, step)
		if !fs.ValidPath(next) {
			return "", errOutside
		}
		info, err := fs.Lstat(fsys, next)
		if err != nil {
			return "", err
		}
		if info.Mode()&fs.ModeSymlink == 0 {
			resolved = next
			continue
		}
		target, err := fs.ReadLink(fsys, next)
		switch links++; {
		case err != nil:
			return "", err
		case path.IsAbs(target):
			return "", errOutside
		case links > maxLinks:
			return "", errors.New("it leads through too many symbolic links")
		}
		name = target + "/" + name
	}
	return resolved, nil
}

// Package entity finds the file that an external identifier names, and decides
// whether a document may read it.
package entity

import (
	"errors"
	"fmt"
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

// An IncompleteDTDError is a fault in a DTD that comes after an unread parameter
// entity. Expat then ignores declarations, so a sound DTD can appear to be broken.
type IncompleteDTDError struct {
	Err                 error
	Reference, SystemID string // of the unread entity
}

func (e *IncompleteDTDError) Error() string {
	return fmt.Sprintf("%v; the cause may be that %s was not read, which stands for %q", e.Err, e.Reference, e.SystemID)
}

func (e *IncompleteDTDError) Unwrap() error { return e.Err }

// unescape decodes percent signs, unless they are no valid escapes.
func unescape(systemID string) string {
	if unescaped, err := url.PathUnescape(systemID); err == nil {
		return unescaped
	}
	return systemID
}

// A folder is a file system that no name may lead out of.
type folder struct {
	fsys  fs.FS
	paths []string // where it is, as far as that is known
}

// relative returns the part of an absolute path that comes after the folder's own path.
func (f folder) relative(name string) (string, bool) {
	for _, own := range f.paths {
		if rest, ok := strings.CutPrefix(name+"/", strings.TrimSuffix(path.Clean(own), "/")+"/"); ok {
			return strings.TrimSuffix(rest, "/"), true
		}
	}
	return "", false
}

// open opens a clean path, which may be relative to the folder or absolute.
func (f folder) open(written string) (*File, error) {
	if path.IsAbs(written) {
		var ok bool
		if written, ok = f.relative(written); !ok {
			return nil, errOutside
		}
	}
	name, err := f.followLinks(written)
	if err != nil {
		return nil, err
	}
	file, err := openRegular(f.fsys, name)
	if err != nil {
		return nil, err
	}
	file.Base = written
	return file, nil
}

func openRegular(fsys fs.FS, name string) (*File, error) {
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
	return &File{File: opened, Name: name, Size: info.Size()}, nil
}

// followLinks returns name without symbolic links, unless it or one of them
// leads out of the folder. Some file systems, such as os.DirFS, would follow it there.
func (f folder) followLinks(name string) (string, error) {
	resolved, links := ".", 0
	for name != "" {
		var step string
		step, name, _ = strings.Cut(name, "/")
		next := path.Join(resolved, step)
		if !fs.ValidPath(next) {
			return "", errOutside
		}
		info, err := fs.Lstat(f.fsys, next)
		if err != nil {
			return "", err
		}
		if info.Mode()&fs.ModeSymlink == 0 {
			resolved = next
			continue
		}
		target, err := fs.ReadLink(f.fsys, next)
		switch links++; {
		case err != nil:
			return "", err
		case links > maxLinks:
			return "", errors.New("it leads through too many symbolic links")
		case path.IsAbs(target):
			var ok bool
			if target, ok = f.relative(target); !ok {
				return "", errOutside
			}
			resolved = "."
		}
		name = target + "/" + name
	}
	return resolved, nil
}

package xoxa

import (
	"errors"
	"fmt"
	"io/fs"
	"net/url"
	"path"
	"strings"

	"github.com/xoxa-xml/xoxa/internal/dtd"
)

// Unread is an entity that the document refers to and that was not expanded:
// it is external and was not loaded, or its declaration was not read. Digests
// and signatures do not cover its content.
//
// Each entity is listed once, and at most the first 1,000 are.
type Unread struct {
	// Name is the entity's name, without & or %.
	Name string
	// IsParameter marks a parameter entity. Expat ignores the declarations after an unread one.
	IsParameter bool
	// SystemID is where the entity is declared to be, if that is known.
	SystemID string
	// Position is that of the first reference, or of the tag or literal that holds it.
	Position
	// MissingDTD is set for an entity whose declaration was not read. It is the system
	// identifier of a DTD or parameter entity that was not loaded, and may be the cause.
	MissingDTD string
}

// String returns a reference to the entity, such as "&name;".
func (u Unread) String() string {
	if u.IsParameter {
		return "%" + u.Name + ";"
	}
	return "&" + u.Name + ";"
}

func publicUnread(list []dtd.Unread) (unread []Unread) {
	for _, u := range list {
		unread = append(unread, Unread{
			Name: u.Reference[1:], IsParameter: u.Reference[0] == '%', SystemID: u.SystemID, Position: positionOf(u.At), MissingDTD: u.MissingDTD,
		})
	}
	return unread
}

const (
	maxEntityDepth = 64
	maxLinks       = 40

	// expatThreshold is Expat's default for the output that any document may have.
	expatThreshold = 8 << 20
)

var errOutside = errors.New("it is outside the folder for entities")

// running returns the parser that is calling the handlers: p, or the child with
// which WithEntities is reading an entity. A user has no other way to reach that child.
func (p *Parser) running() *Parser {
	for p.loading != nil {
		p = p.loading
	}
	return p
}

// loadEntity is the external entity handler of WithEntities.
func (p *Parser) loadEntity(ref EntityRef) error {
	if isURL(ref.SystemID) || ref.SystemID == "" {
		return nil
	}
	depth := 0
	for outer := p; outer != nil; outer = outer.parent {
		depth++
	}
	if depth > maxEntityDepth {
		return fmt.Errorf("%w: external entities are nested more than %d deep", ErrLimit, maxEntityDepth)
	}
	name := ref.SystemID
	if unescaped, err := url.PathUnescape(name); err == nil {
		name = unescaped
	}
	if !path.IsAbs(name) {
		name = path.Join(path.Dir(ref.Base), name)
	}
	file, err := p.document.openEntity(name)
	if err != nil {
		if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
			err = pathErr.Err
		}
		return fmt.Errorf("cannot load %q: %w", ref.SystemID, err)
	}
	defer file.Close()

	child, err := p.NewEntityParser(ref)
	if err != nil {
		return err
	}
	defer child.Close()
	p.loading = child
	defer func() { p.loading = nil }()
	if err := child.SetBase(name); err != nil {
		return err
	}
	if _, err = child.ReadFrom(file); p.Status() == StatusFinished {
		return nil // a handler has stopped both parsers, which is no fault of the entity's
	}
	return err
}

func isURL(systemID string) bool {
	scheme, _, hasColon := strings.Cut(systemID, ":")
	return hasColon && !strings.Contains(scheme, "/") || strings.HasPrefix(systemID, "//")
}

func (d *document) openEntity(name string) (fs.File, error) {
	fsys := d.options.entities
	name, err := followLinks(fsys, name)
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
	d.countAsInput(name, info.Size())
	return fsys.Open(name)
}

// countAsInput keeps a large file from passing for an entity bomb the first
// time that it is loaded. Expat counts all external entities as amplification.
func (d *document) countAsInput(name string, size int64) {
	if d.loaded[name] {
		return
	}
	if d.loaded == nil {
		d.loaded = map[string]bool{}
	}
	d.loaded[name] = true
	d.size += size
	d.loadedSize += size
	d.root.expat.SetAmplificationThreshold(uint64(expatThreshold + 4*d.loadedSize))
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

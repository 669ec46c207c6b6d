package xoxa

import (
	"fmt"
	"io/fs"

	"github.com/xoxa-xml/xoxa/internal/dtd"
	"github.com/xoxa-xml/xoxa/internal/input/entity"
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

// entitySources says where external DTDs and entities may be loaded from.
type entitySources struct {
	folder fs.FS
}

func (s entitySources) given() bool { return s.folder != nil }

const (
	maxEntityDepth = 64

	// expatThreshold is Expat's default for the output that any document may have.
	expatThreshold = 8 << 20
)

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
	if entity.IsURL(ref.SystemID) || ref.SystemID == "" {
		return nil
	}
	depth := 0
	for outer := p; outer != nil; outer = outer.parent {
		depth++
	}
	if depth > maxEntityDepth {
		return fmt.Errorf("%w: external entities are nested more than %d deep", ErrLimit, maxEntityDepth)
	}
	file, err := entity.Open(p.document.options.entities.folder, ref.Base, ref.SystemID)
	if err != nil {
		return fmt.Errorf("cannot load %q: %w", ref.SystemID, err)
	}
	defer file.Close()
	p.document.countAsInput(file.Name, file.Size)

	child, err := p.NewEntityParser(ref)
	if err != nil {
		return err
	}
	defer child.Close()
	p.loading = child
	defer func() { p.loading = nil }()
	if err := child.SetBase(file.Base); err != nil {
		return err
	}
	if _, err = child.ReadFrom(file); p.Status() == StatusFinished {
		return nil // a handler has stopped both parsers, which is no fault of the entity's
	}
	return err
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

package xoxa

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"strings"

	"github.com/xoxa-xml/xoxa/internal/dtd"
	"github.com/xoxa-xml/xoxa/internal/input/catalog"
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

// A Catalog maps the identifiers of DTDs and entities to local files, as the
// OASIS standard XML Catalogs describes. Any number of parsers may use one at a time.
type Catalog struct{ entries *catalog.Catalog }

// ReadCatalog reads catalog files from fsys, with all the catalogs that they
// refer to. The files are searched in the order given. What they name is loaded
// from fsys too, whose root stands for "/" in absolute paths and file: URLs:
//
//	catalog, err := xoxa.ReadCatalog(os.DirFS("/"), "/etc/xml/catalog")
//
// A catalog that another refers to is skipped if it is missing or on the
// network. Any other fault in it fails the documents that need it.
func ReadCatalog(fsys fs.FS, files ...string) (*Catalog, error) {
	entries, err := catalog.Read(fsys, files, parseCatalog)
	if err != nil {
		return nil, err
	}
	return &Catalog{entries}, nil
}

// WithCatalog loads the DTDs and entities that c names, and the modules that
// those files declare. What c does not name is left to [WithEntities], or else
// unread. Nothing is fetched from the network. Handlers get the events of the
// loaded files as they do with WithEntities. A nil c means no catalog.
func WithCatalog(c *Catalog) Option {
	return func(o *options) {
		o.entities.catalog = nil
		if c != nil {
			o.entities.catalog = c.entries
		}
	}
}

// WithEntitiesAt gives the absolute path of the file system of [WithEntities].
// A system identifier or a symbolic link may then name its files by absolute
// paths. Each use adds a path, since links can give a folder several.
func WithEntitiesAt(path string) Option {
	return func(o *options) { o.entities.folderPaths = append(o.entities.folderPaths, path) }
}

// entitySources says where external DTDs and entities may be loaded from.
type entitySources struct {
	catalog     *catalog.Catalog
	folder      fs.FS
	folderPaths []string
}

func (s entitySources) given() bool { return s.folder != nil || s.catalog != nil }

func (s entitySources) newLoader() *entity.Loader {
	return &entity.Loader{
		Sources:    entity.Sources{Catalog: s.catalog, Folder: s.folder, FolderPaths: s.folderPaths},
		ParseAlone: parseDTDAlone,
	}
}

// newSideParser returns a parser for a file that is not the document, and needs no digest.
func newSideParser(options ...Option) (*Parser, error) {
	return NewParser(append(options, WithAlgorithms(), WithAllEncodings(), WithLimits(Limits{}))...)
}

// parseCatalog is a catalog.ParseFunc. It does not load the catalog's own DTD.
func parseCatalog(name string, content io.Reader, h catalog.Handler) error {
	p, err := newSideParser(WithNamespaces(catalog.Separator))
	if err != nil {
		return err
	}
	defer p.Close()
	var entryErr error
	p.SetStartElementHandler(func(element string, attrs []Attr) {
		values := map[string]string{}
		for _, attr := range attrs {
			values[attr.Name] = attr.Value
		}
		if err := h.Start(element, values); err != nil && entryErr == nil {
			entryErr = fmt.Errorf("%s:%v: %w", name, p.Position(), err)
			_ = p.Stop() // If it fails, the parse has ended already.
		}
	})
	p.SetEndElementHandler(func(string) { h.End() })
	_, err = p.ReadFrom(content)

	_, hasPosition := errors.AsType[*Error](err)
	switch unread := p.Unread(); {
	case entryErr != nil:
		return entryErr
	case hasPosition:
		return fmt.Errorf("%s:%w", name, err)
	case err != nil:
		return fmt.Errorf("%s: %w", name, catalog.WithoutPath(err))
	case len(unread) > 0:
		return fmt.Errorf("%s:%v: the catalog needs the entity %s, but a catalog's DTD and entities are not loaded", name, unread[0].Position, unread[0])
	}
	return nil
}

// parseDTDAlone is entity.Loader's ParseAlone. A fault only cuts the list short,
// so that fewer files may be loaded. The document's own parse reports what matters to it.
func parseDTDAlone(loader *entity.Loader, systemID string) (declared []entity.Reference) {
	p, err := newSideParser(func(o *options) { o.entities.catalog = loader.Catalog })
	if err != nil {
		return nil
	}
	defer p.Close()
	p.document.loader = loader
	p.SetEntityDeclHandler(func(d EntityDecl) {
		if d.IsExternal {
			declared = append(declared, entity.Reference{Base: d.Base, SystemID: d.SystemID, IsParameter: d.IsParameter})
		}
	})
	_, _ = p.ReadFrom(strings.NewReader(`<!DOCTYPE empty SYSTEM "` + systemID + `"><empty/>`))
	return declared
}

const (
	maxEntityDepth = 64

	// expatThreshold is Expat's default for the output that any document may have.
	expatThreshold = 8 << 20
)

// running returns the parser that is calling the handlers: p, or the child with
// which loadEntity is reading an entity. A user has no other way to reach that child.
func (p *Parser) running() *Parser {
	for p.loading != nil {
		p = p.loading
	}
	return p
}

// loadEntity is the external entity handler of WithEntities and WithCatalog.
func (p *Parser) loadEntity(ref EntityRef) error {
	d := p.document
	if d.loader == nil {
		d.loader = d.options.entities.newLoader()
	}
	file, err := d.loader.Open(entity.Reference{Base: ref.Base, PublicID: ref.PublicID, SystemID: ref.SystemID, IsParameter: ref.Context == ""})
	if file == nil {
		return err // Without an error, the entity stays unread.
	}
	defer file.Close()
	depth := 0
	for outer := p; outer != nil; outer = outer.parent {
		depth++
	}
	if depth > maxEntityDepth {
		return fmt.Errorf("%w: external entities are nested more than %d deep", ErrLimit, maxEntityDepth)
	}
	d.countAsInput(file.Name, file.Size)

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
	if ref.Context == "" && p.parent == nil && errors.Is(err, CodeSyntax) {
		return p.blameUnread(err)
	}
	return err
}

// blameUnread adds the first unread parameter entity, if there is one, to a syntax error in the DTD.
func (p *Parser) blameUnread(err error) error {
	for _, u := range p.Unread() {
		if u.IsParameter && u.SystemID != "" {
			return &entity.IncompleteDTDError{Err: err, Reference: u.String(), SystemID: u.SystemID}
		}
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

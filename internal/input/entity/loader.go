package entity

import (
	"errors"
	"fmt"
	"io/fs"
	"net/url"
	"path"
	"strings"

	"github.com/xoxa-xml/xoxa/internal/input/catalog"
)

// Sources says where entities may come from.
type Sources struct {
	// Catalog is asked first.
	Catalog *catalog.Catalog
	// Folder holds the files that a document may name freely.
	Folder fs.FS
	// FolderPaths are the absolute paths of Folder, as far as they are known.
	FolderPaths []string
}

// A Reference is an external entity's declaration, as Expat reports it.
type Reference struct {
	// Base is that of the file which Expat was reading when it met the declaration.
	// The declaration's text may have come from elsewhere, through a parameter entity.
	Base               string
	PublicID, SystemID string
	IsParameter        bool
}

// A Loader opens the entities of one document.
//
// The files that the catalog names are trusted, and so are the modules that
// trusted files declare. All other declarations reach only the catalog's
// entries and the folder.
type Loader struct {
	Sources
	// ParseAlone parses a DTD without any document, with l for its entities,
	// and returns the external entities that it declares.
	ParseAlone func(l *Loader, systemID string) []Reference

	trusted map[string]*trustedFile // by base
	alone   bool                    // No document takes part, so every declaration is a trusted file's own.
}

// Open opens an entity. The file is nil if no source has it, so that it stays unread.
func (l *Loader) Open(ref Reference) (*File, error) {
	file, err := l.open(ref)
	if err != nil {
		return nil, fmt.Errorf("cannot load %q: %w", ref.SystemID, err)
	}
	return file, nil
}

func (l *Loader) open(ref Reference) (*File, error) {
	parent := l.trusted[ref.Base]
	if l.alone && parent == nil { // This is the DTD that ParseAlone was asked for.
		return l.openModule(catalog.FileURL("/"), ref.SystemID, nil)
	}
	if l.Catalog != nil {
		match, err := l.Catalog.Resolve(ref.PublicID, ref.SystemID)
		if err != nil {
			return nil, err
		}
		if match != nil && catalog.IsLocal(match.URL) {
			return l.openTrusted(*match, parent)
		}
	}
	if ref.SystemID == "" {
		return nil, nil
	}
	if parent != nil && l.declares(parent, ref) {
		return l.openModule(parent.location, ref.SystemID, parent)
	}
	if l.Folder == nil || IsURL(ref.SystemID) {
		return nil, nil
	}
	base := ref.Base
	if parent != nil {
		base = parent.location.Path
	}
	file, err := l.openInFolder(base, unescape(ref.SystemID))
	return file, catalog.WithoutPath(err)
}

func (l *Loader) openInFolder(base, name string) (*File, error) {
	if !path.IsAbs(name) {
		name = path.Join(path.Dir(base), name)
	}
	if path.IsAbs(name) && len(l.FolderPaths) == 0 {
		return nil, errors.New("it is an absolute path, and WithEntitiesAt has not said where the folder for entities is")
	}
	return folder{l.Folder, l.FolderPaths}.open(path.Clean(name))
}

func (l *Loader) openModule(base *url.URL, systemID string, parent *trustedFile) (*File, error) {
	location, err := catalog.Join(base, systemID)
	if err != nil {
		return nil, err
	}
	if !catalog.IsLocal(location) {
		return nil, nil
	}
	return l.openTrusted(catalog.Match{URL: location}, parent)
}

// openTrusted opens a file of the catalog's file system, and remembers it for the sake of its modules.
func (l *Loader) openTrusted(match catalog.Match, parent *trustedFile) (file *File, err error) {
	name := match.URL.Path + unescape(match.Rest)
	if match.Rest == "" {
		file, err = openRegular(l.Catalog.FS, catalog.NameInFS(name))
	} else {
		file, err = openRewritten(l.Catalog.FS, match.URL.Path, name)
	}
	if err != nil {
		return nil, fmt.Errorf("the catalog leads to %q: %w", name, catalog.WithoutPath(err))
	}

	// A base in the folder is a clean path, so it never has this URL's three slashes.
	location := catalog.FileURL(name)
	file.Base, file.Name = location.String(), "/"+file.Name
	if l.trusted == nil {
		l.trusted = map[string]*trustedFile{}
	}
	if l.trusted[file.Base] == nil {
		l.trusted[file.Base] = newTrustedFile(location, parent)
	}
	return file, nil
}

var errOutsideRewrite = errors.New("it is outside the rewritePrefix")

// openRewritten opens a name that rewriteSystem has made of a prefix and a part
// of an identifier. That part must not lead away from the prefix.
func openRewritten(fsys fs.FS, prefix, name string) (*File, error) {
	dir := prefix
	if info, err := fs.Stat(fsys, catalog.NameInFS(prefix)); err != nil || !info.IsDir() {
		// The prefix may end in the middle of a name, as "/dtd/book-" does.
		dir = path.Dir(prefix)
	}
	if name = path.Clean(name); !strings.HasPrefix(name, path.Clean(prefix)) {
		return nil, errOutsideRewrite
	}
	inside, err := fs.Sub(fsys, catalog.NameInFS(dir))
	if err != nil {
		return nil, err
	}
	file, err := folder{inside, []string{dir}}.open(name)
	if errors.Is(err, errOutside) {
		return nil, errOutsideRewrite
	}
	if err != nil {
		return nil, err
	}
	file.Name = catalog.NameInFS(path.Join(dir, file.Name))
	return file, nil
}

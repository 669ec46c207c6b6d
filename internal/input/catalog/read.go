package catalog

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"net/url"
	"strings"
	"syscall"
)

// Separator stands between a namespace and a local name in what a Handler gets.
const Separator = ' '

const (
	catalogNamespace = "urn:oasis:names:tc:entity:xmlns:xml:catalog"
	xmlBase          = "http://www.w3.org/XML/1998/namespace" + string(Separator) + "base"

	// Symbolic links can give one catalog endless names.
	maxFiles = 10_000
)

// A Handler receives the elements of a catalog file.
type Handler interface {
	Start(name string, attributes map[string]string) error
	End()
}

// A ParseFunc parses one catalog file. Its errors begin with the file's name.
type ParseFunc func(name string, content io.Reader, h Handler) error

// Read reads the named catalog files, and those that they refer to.
func Read(fsys fs.FS, names []string, parse ParseFunc) (*Catalog, error) {
	r := reader{fsys: fsys, parse: parse, files: map[string]*file{}}
	c := &Catalog{FS: fsys}
	for _, name := range names {
		location := FileURL(name)
		f := r.fileAt(location)
		if f.entries == nil {
			if err := r.read(f, location); err != nil {
				return nil, err
			}
		}
		c.first = append(c.first, f)
	}
	for i := 0; i < len(r.known); i++ { // The list grows meanwhile.
		if i == maxFiles {
			return nil, fmt.Errorf("the catalogs lead to more than %d catalog files", maxFiles)
		}
		location := r.known[i]
		if f := r.files[location.Path]; f.entries == nil {
			f.err = r.readReferred(f, location)
		}
	}
	return c, nil
}

type reader struct {
	fsys  fs.FS
	parse ParseFunc
	files map[string]*file // by path; a file has nil entries until it is read
	known []*url.URL       // the same files, in the order in which they were met
}

// fileAt returns the file for a location. One on the network stays empty.
func (r *reader) fileAt(location *url.URL) *file {
	if !IsLocal(location) {
		return &file{}
	}
	location = FileURL(location.Path)
	if r.files[location.Path] == nil {
		r.files[location.Path] = &file{}
		r.known = append(r.known, location)
	}
	return r.files[location.Path]
}

// readReferred reads a catalog that another one names. A missing one counts as empty, as the standard asks.
func (r *reader) readReferred(f *file, location *url.URL) error {
	info, err := fs.Stat(r.fsys, NameInFS(location.Path))
	switch {
	case errors.Is(err, fs.ErrNotExist), errors.Is(err, syscall.ENOTDIR):
		return nil
	case err == nil && !info.Mode().IsRegular(): // Opening a FIFO could wait for ever.
		return fmt.Errorf("%s: the catalog is not a regular file", location.Path)
	}
	return r.read(f, location)
}

func (r *reader) read(f *file, location *url.URL) error {
	content, err := r.fsys.Open(NameInFS(location.Path))
	if err != nil {
		return fmt.Errorf("%s: %w", location.Path, WithoutPath(err))
	}
	defer content.Close()
	f.entries = map[kind][]entry{}
	return r.parse(location.Path, content, &builder{reader: r, file: f, scopes: []scope{{base: location}}})
}

// WithoutPath returns the cause of a file's error, for a caller that names the file in its own way.
func WithoutPath(err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return pathErr.Err
	}
	return err
}

// attributesOf names the attributes that hold each kind's key and target.
var attributesOf = map[kind]struct{ key, target string }{
	system:         {"systemId", "uri"},
	rewriteSystem:  {"systemIdStartString", "rewritePrefix"},
	systemSuffix:   {"systemIdSuffix", "uri"},
	delegateSystem: {"systemIdStartString", "catalog"},
	public:         {"publicId", "uri"},
	delegatePublic: {"publicIdStartString", "catalog"},
	nextCatalog:    {"", "catalog"},
}

// A scope is what an element passes on to its children.
type scope struct {
	base         *url.URL
	preferSystem bool
	foreign      bool // An element of another namespace is ignored with all that it holds.
}

// A builder is the Handler that collects a file's entries.
type builder struct {
	reader *reader
	file   *file
	scopes []scope // the file's own, and one for each open element
}

func (b *builder) Start(name string, attributes map[string]string) (err error) {
	isRoot := len(b.scopes) == 1
	b.scopes = append(b.scopes, b.scopes[len(b.scopes)-1])
	s := &b.scopes[len(b.scopes)-1]

	local, inNamespace := strings.CutPrefix(name, catalogNamespace+string(Separator))
	if isRoot && (!inNamespace || local != "catalog") {
		return errors.New("this is no XML catalog: its root is not <catalog> in the namespace " + catalogNamespace)
	}
	if s.foreign = s.foreign || !inNamespace; s.foreign {
		return nil
	}
	if base, ok := attributes[xmlBase]; ok {
		if s.base, err = Join(s.base, base); err != nil {
			return err
		}
	}
	if prefer, ok := attributes["prefer"]; ok && (local == "catalog" || local == "group") {
		if prefer != "public" && prefer != "system" {
			return fmt.Errorf(`prefer is %q, but must be "public" or "system"`, prefer)
		}
		s.preferSystem = prefer == "system"
	}
	return b.addEntry(kind(local), attributes, s)
}

func (b *builder) End() { b.scopes = b.scopes[:len(b.scopes)-1] }

func (b *builder) addEntry(k kind, attributes map[string]string, s *scope) error {
	names, ok := attributesOf[k]
	if !ok {
		return nil // Other entries, such as <uri>, do not apply to DTDs and entities.
	}
	for _, name := range []string{names.key, names.target} {
		if _, ok := attributes[name]; !ok && name != "" {
			return fmt.Errorf("<%s> lacks the attribute %s", k, name)
		}
	}
	target, err := Join(s.base, attributes[names.target])
	if err != nil {
		return err
	}
	e := entry{key: normalSystemID(attributes[names.key]), target: target, preferSystem: s.preferSystem}
	if k.isPublic() {
		e.key = normalPublicID(attributes[names.key])
	}
	if names.target == "catalog" {
		e.catalog = b.reader.fileAt(target)
	}
	b.file.entries[k] = append(b.file.entries[k], e)
	return nil
}

package entity

import (
	"io"
	"net/url"
	"regexp"

	"github.com/xoxa-xml/xoxa/internal/input/catalog"
	"github.com/xoxa-xml/xoxa/internal/input/charset"
)

// A trustedFile is one that the catalog names, or a module of such a file.
type trustedFile struct {
	location *url.URL
	dtd      *trustedFile // the outermost trusted file that led here, which may be this one

	// These stay nil until they are needed.
	written       map[module]bool // the declarations that stand in this file's text
	declaredAlone map[module]bool // those that Expat finds when this file is the DTD of an empty document
}

// A module is the part of a declaration that decides which file is read, and how.
type module struct {
	base, systemID string
	isParameter    bool
}

func moduleOf(ref Reference) module { return module{ref.Base, ref.SystemID, ref.IsParameter} }

func newTrustedFile(location *url.URL, parent *trustedFile) *trustedFile {
	f := &trustedFile{location: location}
	f.dtd = f
	if parent != nil {
		f.dtd = parent.dtd
	}
	return f
}

// declares reports whether a declaration that Expat met in f is f's own.
//
// The base does not prove that. A document can define a parameter entity that
// the DTD expands, and so put any declaration into it. Therefore the DTD must
// be seen to make the same declaration without the document. Either it stands
// in the file, perhaps in a section that the document has switched on, or the
// DTD builds it from parameter entities of its own.
func (l *Loader) declares(f *trustedFile, ref Reference) bool {
	if l.alone {
		return true
	}
	if f.written == nil {
		f.written = l.writtenIn(f)
	}
	if f.written[moduleOf(ref)] {
		return true
	}
	dtd := f.dtd
	if dtd.declaredAlone == nil {
		dtd.declaredAlone = map[module]bool{}
		alone := &Loader{Sources: Sources{Catalog: l.Catalog}, alone: true}
		for _, declared := range l.ParseAlone(alone, dtd.location.String()) {
			dtd.declaredAlone[moduleOf(declared)] = true
		}
	}
	return dtd.declaredAlone[moduleOf(ref)]
}

const literal = `(?:"[^"]*"|'[^']*')`

// declarationPattern matches an external entity's declaration, and captures its percent sign and system
// identifier. It also matches comments, PIs and literals, so that no example inside them is taken for one.
var declarationPattern = regexp.MustCompile(`(?s)<!--.*?-->|<\?.*?\?>|` + literal +
	`|<!ENTITY\s+(%\s+)?[^\s"']+\s+(?:SYSTEM|PUBLIC\s+` + literal + `)\s+(` + literal + `)`)

// writtenIn searches a file's text for declarations. Expat cannot list those in
// sections that are switched off. The search adds nothing to the document: it only
// confirms what Expat has reported, and a file that cannot be read confirms nothing.
func (l *Loader) writtenIn(f *trustedFile) map[module]bool {
	written := map[module]bool{}
	file, err := openRegular(l.Catalog.FS, catalog.NameInFS(f.location.Path))
	if err != nil {
		return written
	}
	defer file.Close()
	text, err := io.ReadAll(charset.NewReader(file, ""))
	if err != nil {
		return written
	}
	for _, found := range declarationPattern.FindAllSubmatch(text, -1) {
		if percent, quoted := found[1], found[2]; quoted != nil {
			written[module{f.location.String(), string(quoted[1 : len(quoted)-1]), percent != nil}] = true
		}
	}
	return written
}

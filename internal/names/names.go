// Package names resolves the prefixes in a document's names, and keeps track of
// its open elements. Xoxa does this itself, so that a form does not depend on
// whether Expat was asked to process namespaces.
package names

import (
	"strings"
	"unicode/utf8"
)

// These two namespaces are reserved for the prefixes xml and xmlns.
const (
	XMLURI   = "http://www.w3.org/XML/1998/namespace"
	XMLNSURI = "http://www.w3.org/2000/xmlns/"
)

// A Namespace is a namespace name, with what the forms need to know of it.
// Within one scope, equal names are the same *Namespace. Nil is no namespace.
type Namespace struct {
	URI                                string
	HasLineEnd, HasSpace, HasCDATAWord bool
	HasBlank                           bool // a space, or any smaller byte

	asDefault, asPrefix int     // how many open bindings it has of each kind
	meaning             *Prefix // the first in the list of the prefixes that mean it just now
}

// NewNamespace examines a namespace name.
func NewNamespace(uri string) *Namespace {
	return &Namespace{
		URI:          uri,
		HasLineEnd:   strings.ContainsAny(uri, "\r\n"),
		HasSpace:     strings.Contains(uri, " "),
		HasCDATAWord: strings.Contains(" "+uri+" ", " CDATA "),
		HasBlank:     strings.ContainsAny(uri, " \t\r\n"),
	}
}

// Name returns the namespace name, which is empty for no namespace.
func (s *Namespace) Name() string {
	if s == nil {
		return ""
	}
	return s.URI
}

// A Name is an element's or attribute's, with its prefix resolved.
type Name struct {
	Space *Namespace
	// Prefix is empty if none was written, or if it is unknown (see Tag.HidesPrefix).
	Prefix, Local []byte
}

// IsXML reports whether the name is in the namespace of xml:lang.
func (n Name) IsXML() bool { return n.Space != nil && n.Space.URI == XMLURI }

// An Attribute has its value as Expat gives it, with references expanded.
type Attribute struct {
	Name
	Value []byte
}

// A Tag is a start tag. Its namespace declarations are not among its attributes.
type Tag struct {
	Name
	Attributes []Attribute
	Declared   []Binding
	// HidesPrefix says that Expat's namespace mode has left out the prefix of a
	// name in this tag, and that more than one in scope would fit.
	HidesPrefix bool
	// HasElementContent says that the DTD allows only elements in this one. It
	// is set only for a form that needs tape.Verbatim.
	HasElementContent bool
	// Marked has the values that lack unread content, with a mark in its place, by
	// the names of their attributes as written. It is set only for a form that needs tape.EverySource.
	Marked map[string]string
}

// IsLocal reports whether text could be a name without a prefix. It is exact
// for ASCII, and accepts any other character.
func IsLocal(text []byte) bool {
	for _, c := range text {
		if !mayBeInName(c) {
			return false
		}
	}
	return len(text) > 0 && (text[0] >= utf8.RuneSelf || isASCIIStart(text[0])) && utf8.Valid(text)
}

func isASCIIStart(c byte) bool { return c == '_' || c|0x20 >= 'a' && c|0x20 <= 'z' }

// mayBeInName is exact for ASCII, and true for every other byte.
func mayBeInName(c byte) bool {
	return isASCIIStart(c) || c >= '0' && c <= '9' || c == '-' || c == '.' || c >= utf8.RuneSelf
}

package xoxa

import (
	"bytes"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/xoxa-xml/xoxa/expat"
)

const (
	xmlURI   = "http://www.w3.org/XML/1998/namespace"
	xmlnsURI = "http://www.w3.org/2000/xmlns/"
)

// A namespace is a namespace name, with what the format needs to know of it.
type namespace struct {
	uri                                string
	hasLineEnd, hasSpace, hasCDATAWord bool
	asDefault, asPrefix                int // how many open bindings it has of each kind
}

// A name is an element's or attribute's, with its prefix resolved.
type name struct {
	space *namespace // nil for none
	local []byte
}

func (n name) isXML() bool { return n.space != nil && n.space.uri == xmlURI }

type attribute struct {
	name
	value []byte
}

// A tag is a start tag without its namespace declarations.
type tag struct {
	name
	attributes []attribute
}

type binding struct {
	prefix   *prefix
	space    *namespace
	shadowed *namespace
}

type prefix struct {
	name  string
	space *namespace // nil while unbound
}

// A scope holds the namespace bindings of the open elements.
type scope struct {
	bindings      []binding
	defaultPrefix prefix
	// These also remember what is no longer bound, so that a declaration which
	// is repeated on every element allocates nothing.
	prefixes map[string]*prefix
	spaces   map[string]*namespace
	sweepAt  int
}

func (s *scope) reset() {
	if s.prefixes == nil || len(s.prefixes)+len(s.spaces) > minSweep {
		xml := &namespace{uri: xmlURI, asPrefix: 1} // never declared (note 15)
		*s = scope{prefixes: map[string]*prefix{"xml": {"xml", xml}}, spaces: map[string]*namespace{xmlURI: xml}, sweepAt: minSweep}
	}
	s.unbindTo(0)
}

const minSweep = 1024

// sweep forgets what is not in use.
func (s *scope) sweep() {
	for name, p := range s.prefixes {
		if p.space == nil {
			delete(s.prefixes, name)
		}
	}
	for uri, space := range s.spaces {
		if space.asDefault+space.asPrefix == 0 {
			delete(s.spaces, uri)
		}
	}
	s.sweepAt = minSweep + 2*(len(s.prefixes)+len(s.spaces))
}

// bind opens a binding. An empty uri leaves the default prefix unbound.
func (s *scope) bind(prefixName, uri []byte) {
	if len(s.prefixes)+len(s.spaces) > s.sweepAt {
		s.sweep()
	}
	p := &s.defaultPrefix
	if len(prefixName) > 0 {
		if p = s.prefixes[string(prefixName)]; p == nil {
			p = &prefix{name: string(prefixName)}
			s.prefixes[p.name] = p
		}
	}
	space := s.spaces[string(uri)]
	if space == nil && len(uri) > 0 {
		space = newNamespace(string(uri))
		s.spaces[space.uri] = space
	}
	b := binding{prefix: p, space: space, shadowed: p.space}
	b.count(+1)
	s.bindings, p.space = append(s.bindings, b), space
}

func newNamespace(uri string) *namespace {
	return &namespace{
		uri:          uri,
		hasLineEnd:   strings.ContainsAny(uri, "\r\n"),
		hasSpace:     strings.Contains(uri, " "),
		hasCDATAWord: strings.Contains(" "+uri+" ", " CDATA "),
	}
}

func (b binding) count(change int) {
	switch {
	case b.space == nil:
	case b.prefix.name == "":
		b.space.asDefault += change
	default:
		b.space.asPrefix += change
	}
}

// unbindTo closes all but the first count bindings.
func (s *scope) unbindTo(count int) {
	for _, b := range slices.Backward(s.bindings[count:]) {
		b.prefix.space = b.shadowed
		b.count(-1)
	}
	s.bindings = s.bindings[:count]
}

func (s *scope) lookup(prefixName []byte) *namespace {
	if len(prefixName) == 0 {
		return s.defaultPrefix.space
	}
	if p := s.prefixes[string(prefixName)]; p != nil {
		return p.space
	}
	return nil
}

// resolveTag fills t from a start tag's name and attributes as they were
// written, and opens the bindings that it declares.
func (s *scope) resolveTag(t *tag, fields [][]byte) (err *Error) {
	for i := 1; i < len(fields); i += 2 {
		if isDeclaration(fields[i]) {
			if err := s.declare(fields[i], fields[i+1]); err != nil {
				return err
			}
		}
	}
	if t.name, err = s.resolve(fields[0], s.defaultPrefix.space); err != nil {
		return err
	}
	t.attributes = t.attributes[:0]
	for i := 1; i < len(fields); i += 2 {
		if !isDeclaration(fields[i]) {
			resolved, err := s.resolve(fields[i], nil)
			if err != nil {
				return err
			}
			t.attributes = append(t.attributes, attribute{resolved, fields[i+1]})
		}
	}
	return nil
}

func isDeclaration(attribute []byte) bool {
	return len(attribute) >= 5 && string(attribute[:5]) == "xmlns" && (len(attribute) == 5 || attribute[5] == ':')
}

// splitQualified cuts a name at its colon, if it has one.
func splitQualified(qualified []byte) (prefix, local []byte, err *Error) {
	colon := bytes.IndexByte(qualified, ':')
	if colon < 0 {
		return nil, qualified, nil
	}
	prefix, local = qualified[:colon], qualified[colon+1:]
	if colon == 0 || !startsName(local) || bytes.IndexByte(local, ':') >= 0 {
		return nil, nil, namespaceError(CodeInvalidToken, "%.80q is not a name, or two names joined by one colon", qualified)
	}
	return prefix, local, nil
}

// startsName reports whether text begins as a name without a prefix may.
func startsName(text []byte) bool {
	if len(text) == 0 {
		return false
	}
	if c := text[0]; c < utf8.RuneSelf {
		return c == '_' || c|0x20 >= 'a' && c|0x20 <= 'z'
	}
	r, _ := utf8.DecodeRune(text)
	return expat.StartsName(r)
}

func (s *scope) resolve(qualified []byte, unprefixed *namespace) (name, *Error) {
	prefix, local, err := splitQualified(qualified)
	if err != nil || prefix == nil {
		return name{unprefixed, local}, err
	}
	space := s.lookup(prefix)
	if space == nil {
		return name{}, namespaceError(CodeUnboundPrefix, `the prefix %.80q is not declared; add xmlns:%.80s="..." here or to an enclosing element`, prefix, prefix)
	}
	return name{space, local}, nil
}

func (s *scope) declare(attribute, uri []byte) *Error {
	xmlns, prefix, err := splitQualified(attribute)
	if xmlns == nil {
		prefix = nil
	}
	switch {
	case err != nil:
		return err
	case prefix != nil && len(uri) == 0:
		return namespaceError(CodeUndeclaringPrefix, "%.80s is empty, which only XML 1.1 allows", attribute)
	case string(prefix) == "xmlns":
		return namespaceError(CodeReservedPrefixXMLNS, "")
	case string(prefix) == "xml" && string(uri) != xmlURI:
		return namespaceError(CodeReservedPrefixXML, "")
	case string(prefix) != "xml" && (string(uri) == xmlURI || string(uri) == xmlnsURI):
		return namespaceError(CodeReservedNamespaceURI, "")
	}
	s.bind(prefix, uri)
	return nil
}

// namespaceError is a fault that Expat's namespace mode would report with that code.
func namespaceError(code Code, hint string, args ...any) *Error {
	e := refusal(ErrNoNormalForm, hint, args...)
	e.Code, e.Message, e.Hint = code, code.Error(), e.Message
	return e
}

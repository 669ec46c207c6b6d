package names

import (
	"bytes"
	"unicode/utf8"

	"github.com/xoxa-xml/xoxa/internal/fault"
)

// Resolve fills t from a start tag as it was written, and makes the bindings
// that it declares. fields are its name, and then each attribute's name and value.
func (s *Scope) Resolve(t *Tag, fields [][]byte) (err *fault.Error) {
	for i := 1; i < len(fields); i += 2 {
		if isDeclaration(fields[i]) {
			if err := s.declare(fields[i], fields[i+1]); err != nil {
				return err
			}
		}
	}
	if t.Name, err = s.resolveName(fields[0], s.Default()); err != nil {
		return err
	}
	t.Attributes, t.Declared, t.HidesPrefix = t.Attributes[:0], s.bindings[s.bound:], false
	for i := 1; i < len(fields); i += 2 {
		if !isDeclaration(fields[i]) {
			name, err := s.resolveName(fields[i], nil)
			if err != nil {
				return err
			}
			t.Attributes = append(t.Attributes, Attribute{name, fields[i+1]})
		}
	}
	return nil
}

func isDeclaration(attribute []byte) bool {
	return len(attribute) >= 5 && string(attribute[:5]) == "xmlns" && (len(attribute) == 5 || attribute[5] == ':')
}

// resolveName puts a name without a prefix into the namespace unprefixed.
func (s *Scope) resolveName(written []byte, unprefixed *Namespace) (Name, *fault.Error) {
	prefix, local, err := s.split(written)
	if err != nil || prefix == nil {
		return Name{Space: unprefixed, Local: local}, err
	}
	space := s.Lookup(prefix)
	if space == nil {
		return Name{}, fault.Namespace(fault.UnboundPrefix, `the prefix %.80q is not declared; add xmlns:%.80s="..." here or to an enclosing element`, prefix, prefix)
	}
	return Name{space, prefix, local}, nil
}

// split cuts a name at its colon, if it has one.
func (s *Scope) split(written []byte) (prefix, local []byte, err *fault.Error) {
	colon := bytes.IndexByte(written, ':')
	if colon < 0 {
		return nil, written, nil
	}
	prefix, local = written[:colon], written[colon+1:]
	if colon == 0 || !s.startsLocal(local) || bytes.IndexByte(local, ':') >= 0 {
		return nil, nil, fault.Namespace(fault.InvalidToken, "%.80q is not a name, or two names joined by one colon", written)
	}
	return prefix, local, nil
}

// startsLocal reports whether text begins as a name without a prefix may.
func (s *Scope) startsLocal(text []byte) bool {
	if len(text) == 0 {
		return false
	}
	if text[0] < utf8.RuneSelf {
		return isASCIIStart(text[0])
	}
	r, _ := utf8.DecodeRune(text)
	return s.StartsName(r)
}

// declare checks an attribute named xmlns or xmlns:prefix, and makes its binding.
func (s *Scope) declare(attribute, uri []byte) *fault.Error {
	xmlns, prefix, err := s.split(attribute)
	if xmlns == nil {
		prefix = nil
	}
	switch {
	case err != nil:
		return err
	case prefix != nil && len(uri) == 0:
		return fault.Namespace(fault.UndeclaringPrefix, "%.80s is empty, which only XML 1.1 allows", attribute)
	case string(prefix) == "xmlns":
		return fault.Namespace(fault.ReservedPrefixXMLNS, "")
	case string(prefix) == "xml" && string(uri) != XMLURI:
		return fault.Namespace(fault.ReservedPrefixXML, "")
	case string(prefix) != "xml" && (string(uri) == XMLURI || string(uri) == XMLNSURI):
		return fault.Namespace(fault.ReservedNamespaceURI, "")
	}
	s.Bind(prefix, uri)
	return nil
}

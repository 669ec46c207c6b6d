package names

import "slices"

// A Scope holds the open elements and their namespace bindings. Call Reset before using it.
type Scope struct {
	// StartsName reports whether a name may begin with a character beyond ASCII.
	// Expat must answer that, so that Xoxa judges names as it does.
	StartsName func(rune) bool

	// A form's short cut pushes and pops these two itself, for elements that declare nothing.
	Open  []Element
	Names []byte // of the open elements as they were written, end to end

	// HadXMLAttribute says that some tag has had an attribute such as xml:lang.
	HadXMLAttribute bool
	// HadBinding says that some tag has declared a namespace.
	HadBinding bool

	bindings      []Binding
	bound         int // how many of them belong to open elements, and not to the coming tag
	defaultPrefix Prefix

	// These also remember what is no longer bound, so that a declaration which
	// is repeated on every element allocates nothing.
	prefixes map[string]*Prefix
	spaces   map[string]*Namespace
	sweepAt  int // the size of both at which to forget what is not in use
	recent   *[256]recentName
}

// An Element is one that has started and not yet ended.
type Element struct {
	Space       *Namespace
	Name, Local int // where its name and the local part of that begin in Scope.Names
	Declared    int // how many bindings it has made
}

// A Binding is a namespace declaration that is in force.
type Binding struct {
	Prefix   *Prefix
	Space    *Namespace // nil for xmlns=""
	Shadowed *Namespace // what the prefix meant before
}

// A Prefix is a prefix with its present meaning. The default namespace's has an empty name.
type Prefix struct {
	Name  string
	Space *Namespace // nil while it is unbound

	written        []byte  // Name again
	previous, next *Prefix // in the list of those that mean Space
}

// mean changes the prefix's namespace.
func (p *Prefix) mean(space *Namespace) {
	if p.previous != nil {
		p.previous.next = p.next
	} else if p.Space != nil {
		p.Space.meaning = p.next
	}
	if p.next != nil {
		p.next.previous = p.previous
	}
	if p.Space, p.previous, p.next = space, nil, nil; space != nil {
		if p.next, space.meaning = space.meaning, p; p.next != nil {
			p.next.previous = p
		}
	}
}

const minSweep = 1024

// Reset readies the scope for a new document. It keeps its memory unless that has grown large.
func (s *Scope) Reset() {
	if s.prefixes == nil || len(s.prefixes)+len(s.spaces) > minSweep || cap(s.Open) > 1024 || cap(s.Names) > 16<<10 {
		xml := &Namespace{URI: XMLURI, asPrefix: 1} // bound without a declaration (note 15)
		*s = Scope{
			StartsName: s.StartsName,
			prefixes:   map[string]*Prefix{"xml": {Name: "xml", written: []byte("xml")}},
			spaces:     map[string]*Namespace{XMLURI: xml},
			sweepAt:    minSweep,
		}
		s.prefixes["xml"].mean(xml)
	}
	s.Open, s.Names, s.HadXMLAttribute, s.HadBinding = s.Open[:0], s.Names[:0], false, false
	s.unbindTo(0)
}

// Enter opens the element of the tag that was resolved last.
func (s *Scope) Enter(t *Tag) {
	element := Element{Space: t.Space, Name: len(s.Names), Declared: len(t.Declared)}
	if len(t.Prefix) > 0 {
		s.Names = append(append(s.Names, t.Prefix...), ':')
	}
	element.Local = len(s.Names)
	s.Names = append(s.Names, t.Local...)
	s.Open, s.bound = append(s.Open, element), len(s.bindings)
	for _, a := range t.Attributes {
		s.HadXMLAttribute = s.HadXMLAttribute || a.IsXML()
	}
}

// NameAt returns the name of the open element at that depth, as it was written. The root's depth is 1.
func (s *Scope) NameAt(depth int) []byte {
	if depth == len(s.Open) {
		return s.Names[s.Open[depth-1].Name:]
	}
	return s.Names[s.Open[depth-1].Name:s.Open[depth].Name]
}

// Innermost returns the name of the innermost open element, and the bindings that it has made.
func (s *Scope) Innermost() (Name, []Binding) {
	element := s.Open[len(s.Open)-1]
	prefix := s.Names[element.Name:max(element.Name, element.Local-len(":"))]
	return Name{element.Space, prefix, s.Names[element.Local:]}, s.bindings[s.bound-element.Declared:]
}

// Leave closes the innermost open element.
func (s *Scope) Leave() {
	element := s.Open[len(s.Open)-1]
	s.Open, s.Names = s.Open[:len(s.Open)-1], s.Names[:element.Name]
	s.unbindTo(s.bound - element.Declared)
}

// Default returns the namespace of an element without a prefix.
func (s *Scope) Default() *Namespace { return s.defaultPrefix.Space }

// Lookup returns the namespace that a prefix is bound to, or nil. An empty prefix is the default one.
func (s *Scope) Lookup(prefix []byte) *Namespace {
	if len(prefix) == 0 {
		return s.defaultPrefix.Space
	}
	if p := s.prefixes[string(prefix)]; p != nil {
		return p.Space
	}
	return nil
}

// Bind makes a binding for the coming tag. An empty uri leaves the default prefix unbound.
func (s *Scope) Bind(prefix, uri []byte) {
	if len(s.prefixes)+len(s.spaces) > s.sweepAt {
		s.sweep()
	}
	p := &s.defaultPrefix
	if len(prefix) > 0 {
		if p = s.prefixes[string(prefix)]; p == nil {
			p = &Prefix{Name: string(prefix), written: slices.Clone(prefix)}
			s.prefixes[p.Name] = p
		}
	}
	space := s.spaces[string(uri)]
	if space == nil && len(uri) > 0 {
		space = NewNamespace(string(uri))
		s.spaces[space.URI] = space
	}
	b := Binding{Prefix: p, Space: space, Shadowed: p.Space}
	b.count(+1)
	s.bindings, s.HadBinding = append(s.bindings, b), true
	p.mean(space)
}

// unbindTo ends all but the first count bindings.
func (s *Scope) unbindTo(count int) {
	for _, b := range slices.Backward(s.bindings[count:]) {
		b.Prefix.mean(b.Shadowed)
		b.count(-1)
	}
	s.bindings, s.bound = s.bindings[:count], count
}

func (b Binding) count(change int) {
	switch {
	case b.Space == nil:
	case b.Prefix.Name == "":
		b.Space.asDefault += change
	default:
		b.Space.asPrefix += change
	}
}

// sweep forgets the prefixes and namespaces that are not in use.
func (s *Scope) sweep() {
	for name, p := range s.prefixes {
		if p.Space == nil {
			delete(s.prefixes, name)
		}
	}
	for uri, space := range s.spaces {
		if space.asDefault+space.asPrefix == 0 {
			delete(s.spaces, uri)
		}
	}
	s.recent = nil // which may point to those prefixes
	s.sweepAt = minSweep + 2*(len(s.prefixes)+len(s.spaces))
}

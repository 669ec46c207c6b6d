package form

import (
	"iter"
	"slices"
	"strings"

	"github.com/xoxa-xml/xoxa/internal/names"
)

// An Ancestry holds what the open elements pass on to an element that is
// canonicalized without them: their bindings and their xml: attributes. Its zero
// value has no element.
type Ancestry struct {
	depth      int
	bindings   []ancestorBinding
	attributes []ancestorAttribute
	text       []byte // the attributes' local names and values, end to end
}

type ancestorBinding struct {
	declaration
	depth int
}

type ancestorAttribute struct {
	name, value, end int // in Ancestry.text
	depth            int
}

// Enter adds an element.
func (a *Ancestry) Enter(tag *names.Tag) {
	a.depth++
	for _, b := range tag.Declared {
		a.bindings = append(a.bindings, ancestorBinding{declaration{b.Prefix.Name, b.Space.Name()}, a.depth})
	}
	for i := range tag.Attributes {
		if attribute := &tag.Attributes[i]; attribute.IsXML() {
			start := len(a.text)
			a.text = append(append(a.text, attribute.Local...), attribute.Value...)
			a.attributes = append(a.attributes, ancestorAttribute{start, start + len(attribute.Local), len(a.text), a.depth})
		}
	}
}

// Leave removes the innermost element.
func (a *Ancestry) Leave() {
	for last := len(a.bindings) - 1; last >= 0 && a.bindings[last].depth == a.depth; last-- {
		a.bindings = a.bindings[:last]
	}
	for last := len(a.attributes) - 1; last >= 0 && a.attributes[last].depth == a.depth; last-- {
		a.text, a.attributes = a.text[:a.attributes[last].name], a.attributes[:last]
	}
	a.depth--
}

// Size is about how many bytes the ancestry holds, and so how much work it is to inherit from it.
func (a *Ancestry) Size() int { return len(a.text) + 32*(len(a.bindings)+len(a.attributes)) }

// Clone returns a copy, for an element that is to be canonicalized later.
func (a *Ancestry) Clone() *Ancestry {
	return &Ancestry{a.depth, slices.Clone(a.bindings), slices.Clone(a.attributes), slices.Clone(a.text)}
}

// inheritedBindings yields the nearest binding of each prefix that the element does not declare itself.
func (a *Ancestry) inheritedBindings(own []names.Binding) iter.Seq[declaration] {
	return func(yield func(declaration) bool) {
		seen := map[string]bool{}
		for _, b := range own {
			seen[b.Prefix.Name] = true
		}
		for _, b := range slices.Backward(a.bindings) {
			if !seen[b.prefix] && !yield(b.declaration) {
				return
			}
			seen[b.prefix] = true
		}
	}
}

var xmlNamespace = names.NewNamespace(names.XMLURI)

func xmlAttribute(local, value []byte) names.Attribute {
	return names.Attribute{Name: names.Name{Space: xmlNamespace, Prefix: []byte("xml"), Local: local}, Value: value}
}

// addAttributes adds what an element inherits to its own attributes. In version
// 1.0 that is the nearest xml: attribute of each name. In 1.1 it is only xml:lang
// and xml:space, and the values of xml:base are joined.
func (a *Ancestry) addAttributes(list []names.Attribute, version11 bool) []names.Attribute {
	seen := map[string]bool{}
	for _, own := range list {
		if own.IsXML() {
			seen[string(own.Local)] = true
		}
	}
	var bases []string // innermost first
	for _, inherited := range slices.Backward(a.attributes) {
		local, value := a.text[inherited.name:inherited.value], a.text[inherited.value:inherited.end]
		switch name := string(local); {
		case version11 && name == "base":
			bases = append(bases, string(value))
		case version11 && name != "lang" && name != "space", seen[name]:
		default:
			list, seen[name] = append(list, xmlAttribute(local, value)), true
		}
	}
	if len(bases) == 0 {
		return list
	}
	if i := slices.IndexFunc(list, func(own names.Attribute) bool { return own.IsXML() && string(own.Local) == "base" }); i >= 0 {
		bases = slices.Insert(bases, 0, string(list[i].Value))
		list = slices.Delete(list, i, i+1)
	}
	joined := bases[0]
	for _, outer := range bases[1:] {
		joined = joinReferences(outer, joined)
	}
	if joined == "" {
		return list
	}
	return append(list, xmlAttribute([]byte("base"), []byte(joined)))
}

// A reference is a URI reference without its fragment. Each part has its punctuation, so an absent one is empty.
type reference struct{ scheme, authority, path, query string }

func parseReference(text string) (r reference) {
	text, _, _ = strings.Cut(text, "#")
	if i := strings.IndexByte(text, '?'); i >= 0 {
		text, r.query = text[:i], text[i:]
	}
	if i := strings.IndexAny(text, ":/"); i > 0 && text[i] == ':' {
		r.scheme, text = text[:i+1], text[i+1:]
	}
	if rest, ok := strings.CutPrefix(text, "//"); ok {
		host, _, _ := strings.Cut(rest, "/")
		r.authority, text = "//"+host, rest[len(host):]
	}
	r.path = text
	return r
}

// joinReferences resolves inner against outer as RFC 3986 does in section 5.2,
// with the changes of Canonical XML 1.1: outer may be relative, and a fragment is dropped.
func joinReferences(outer, inner string) string {
	base, r := parseReference(outer), parseReference(inner)
	if base.path == ".." || strings.HasSuffix(base.path, "/..") {
		base.path += "/"
	}
	switch {
	case r.scheme != "":
		return r.scheme + r.authority + removeDotSegments(r.path) + r.query
	case r.authority != "":
		return base.scheme + r.authority + removeDotSegments(r.path) + r.query
	case r.path == "" && r.query == "":
		return base.scheme + base.authority + base.path + base.query
	case r.path == "":
		return base.scheme + base.authority + base.path + r.query
	case r.path[0] == '/':
	case base.authority != "" && base.path == "":
		r.path = "/" + r.path
	default:
		r.path = base.path[:strings.LastIndexByte(base.path, '/')+1] + r.path
	}
	return base.scheme + base.authority + removeDotSegments(r.path) + r.query
}

// removeDotSegments keeps the leading ".." of a relative path, and makes one slash of several.
func removeDotSegments(path string) string {
	isAbsolute := strings.HasPrefix(path, "/")
	var kept []string
	isFolder := false
	for segment := range strings.SplitSeq(path, "/") {
		isFolder = segment == "" || segment == "." || segment == ".."
		switch {
		case !isFolder:
			kept = append(kept, segment)
		case segment != "..":
		case len(kept) > 0 && kept[len(kept)-1] != "..":
			kept = kept[:len(kept)-1]
		case !isAbsolute:
			kept = append(kept, segment)
		}
	}
	result := strings.Join(kept, "/")
	if isFolder && len(kept) > 0 {
		result += "/"
	}
	if isAbsolute {
		return "/" + result
	}
	return result
}

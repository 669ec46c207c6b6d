package form

import (
	"bytes"
	"cmp"
	"slices"
	"strings"

	"github.com/xoxa-xml/xoxa/internal/fault"
	"github.com/xoxa-xml/xoxa/internal/names"
	"github.com/xoxa-xml/xoxa/internal/tape"
)

// A Method is one of the W3C's canonicalizations. Its zero value is Canonical XML 1.0 without comments.
type Method struct {
	Comments bool
	// Version11 is Canonical XML 1.1. It differs from 1.0 only in what an element inherits.
	Version11 bool
	// Exclusive is Exclusive XML Canonicalization 1.0.
	Exclusive bool
	// InclusivePrefixes is Exclusive's InclusiveNamespaces PrefixList, with "" for #default.
	InclusivePrefixes map[string]bool
	// WithoutSignatures leaves out the signature PIs, as a signature in one of them must.
	WithoutSignatures bool
}

// A Canonical writes Canonical XML: of a document, or after Inherit, of one
// element. It depends only on the calls that it gets, so anyone may make them.
// Its text and values need no slack, and its names need not come from one scope.
type Canonical struct {
	Output
	method Method

	depth     int
	afterRoot bool
	ancestry  *Ancestry // of the coming element, if that is a subset's first
	rendered  renderedNamespaces

	// These are what the current tag is to have, in order.
	declarations []declaration
	attributes   []names.Attribute
}

// NewCanonical returns a writer of that method. Call Reset before using it.
func NewCanonical(method Method) *Canonical { return &Canonical{method: method} }

// Reset is part of Writer.
func (c *Canonical) Reset() tape.Detail {
	c.reset()
	c.ending = ">"
	c.depth, c.afterRoot, c.ancestry = 0, false, nil
	c.rendered.reset()
	if cap(c.attributes)+cap(c.declarations) > outputPiece {
		c.attributes, c.declarations = nil, nil
	}
	if c.method.Comments {
		return tape.LocateExpanded | tape.Verbatim
	}
	return tape.LocateExpanded
}

// Inherit makes the next element the first of a document subset. ancestry must
// hold that element's ancestors, and not the element, when Start is called.
func (c *Canonical) Inherit(ancestry *Ancestry) { c.ancestry = ancestry }

// Text is part of Writer.
func (c *Canonical) Text(text []byte) { writeEscaped(&c.Output, text, &textEscapes) }

// EndText is part of Writer. Text has no record to end here.
func (*Canonical) EndText() bool { return false }

// Unread is part of Writer. The stream refuses such a document for every NodeWriter.
func (*Canonical) Unread(_, _ string) {}

// Start is part of Writer. After a fault, only Reset may be called.
func (c *Canonical) Start(tag *names.Tag) *fault.Error {
	defer func() { clear(c.attributes) }() // they point into a tape, which C may free
	if err := c.enter(tag); err != nil {
		return err
	}
	c.makeRoom()
	c.buffer = appendWritten(append(c.buffer, '<'), tag.Name)
	for _, d := range c.declarations {
		c.buffer = append(c.buffer, " xmlns"...)
		if d.prefix != "" {
			c.buffer = append(append(c.buffer, ':'), d.prefix...)
		}
		writeValue(&c.Output, d.uri)
	}
	for i := range c.attributes {
		c.buffer = appendWritten(append(c.buffer, ' '), c.attributes[i].Name)
		writeValue(&c.Output, c.attributes[i].Value)
	}
	c.buffer = append(c.buffer, '>')
	return nil
}

// End is part of Writer.
func (c *Canonical) End(element names.Name, _ []names.Binding) {
	c.makeRoom()
	c.buffer = append(appendWritten(append(c.buffer, "</"...), element), '>')
	c.leave()
}

// Instruction is part of Writer.
func (c *Canonical) Instruction(target, data []byte) {
	if c.omits(target) {
		return
	}
	c.beginNode()
	c.buffer = append(append(c.buffer, "<?"...), target...)
	if len(data) > 0 {
		c.buffer = append(c.buffer, ' ')
		writeEscaped(&c.Output, data, &noEscapes)
	}
	c.endNode("?>")
}

func (c *Canonical) omits(target []byte) bool {
	return c.method.WithoutSignatures && string(target) == SignatureTarget
}

// Comment is part of NodeWriter.
func (c *Canonical) Comment(text []byte) {
	if !c.method.Comments {
		return
	}
	c.beginNode()
	c.buffer = append(c.buffer, "<!--"...)
	writeEscaped(&c.Output, text, &noEscapes)
	c.endNode("-->")
}

// beginNode and endNode give a comment or PI outside the root a line feed, on the side that faces the root.
func (c *Canonical) beginNode() {
	if c.makeRoom(); c.afterRoot {
		c.buffer = append(c.buffer, '\n')
	}
}

func (c *Canonical) endNode(closing string) {
	if c.buffer = append(c.buffer, closing...); c.depth == 0 && !c.afterRoot {
		c.buffer = append(c.buffer, '\n')
	}
}

// enter opens an element, and fills c.declarations and c.attributes for its tag.
func (c *Canonical) enter(tag *names.Tag) *fault.Error {
	if tag.HidesPrefix {
		return fault.New(fault.Unreliable, "Canonical XML needs the prefixes in this tag, and Expat's namespace mode hides which were written; turn triplets on, with a separator other than NUL")
	}
	c.depth++
	c.declarations, c.attributes = c.declarations[:0], append(c.attributes[:0], tag.Attributes...)
	if err := c.chooseDeclarations(tag); err != nil {
		return err
	}
	if c.ancestry != nil && !c.method.Exclusive {
		c.attributes = c.ancestry.addAttributes(c.attributes, c.method.Version11)
	}
	c.ancestry = nil

	slices.SortFunc(c.declarations, func(a, b declaration) int { return strings.Compare(a.prefix, b.prefix) })
	return sortByName(c.attributes)
}

// CheckAttributes refuses a tag in which two prefixes give the same name, as every
// form does. It is for a listener that passes only some tags on to a form.
func CheckAttributes(tag *names.Tag) *fault.Error {
	qualified := make([]names.Attribute, 0, 8)
	for i := range tag.Attributes {
		if tag.Attributes[i].Space != nil {
			qualified = append(qualified, tag.Attributes[i])
		}
	}
	return sortByName(qualified)
}

func sortByName(attributes []names.Attribute) *fault.Error {
	slices.SortFunc(attributes, compareAttributes)
	for i := 1; i < len(attributes); i++ {
		if a := attributes[i]; compareAttributes(a, attributes[i-1]) == 0 {
			return fault.Namespace(fault.DuplicateAttribute, "two prefixes give the same namespace and name, %.200q", a.Space.Name()+" "+string(a.Local))
		}
	}
	return nil
}

func (c *Canonical) leave() {
	c.rendered.leave(c.depth)
	c.depth--
	c.afterRoot = c.depth == 0
}

// compareAttributes orders by namespace name, and then by local name. The prefix plays no part.
func compareAttributes(a, b names.Attribute) int {
	if a.Space == b.Space {
		return bytes.Compare(a.Local, b.Local)
	}
	return cmp.Or(strings.Compare(a.Space.Name(), b.Space.Name()), bytes.Compare(a.Local, b.Local))
}

// chooseDeclarations renders each binding where it is made. Exclusive does that
// only for its list of prefixes, and renders the others where a name uses them.
func (c *Canonical) chooseDeclarations(tag *names.Tag) *fault.Error {
	for _, b := range tag.Declared {
		if isRelative(b.Space.Name()) {
			return errRelative(b.Space.URI)
		}
		if c.isInclusive(b.Prefix.Name) {
			c.render(c.rendered.named(b.Prefix.Name), b.Space.Name())
		}
	}
	if c.ancestry != nil && (!c.method.Exclusive || len(c.method.InclusivePrefixes) > 0) {
		for d := range c.ancestry.inheritedBindings(tag.Declared) {
			if c.isInclusive(d.prefix) {
				c.render(c.rendered.named(d.prefix), d.uri)
			}
		}
	}
	if c.method.Exclusive {
		c.render(c.rendered.written(tag.Prefix), tag.Space.Name())
		for i := range tag.Attributes {
			if a := &tag.Attributes[i]; a.Space != nil {
				c.render(c.rendered.written(a.Prefix), a.Space.URI)
			}
		}
	}
	for _, d := range c.declarations {
		if isRelative(d.uri) { // it was declared outside the subset
			return errRelative(d.uri)
		}
	}
	return nil
}

func (c *Canonical) isInclusive(prefix string) bool {
	return !c.method.Exclusive || c.method.InclusivePrefixes[prefix]
}

// render gives the current tag a declaration, unless the output so far makes it superfluous.
func (c *Canonical) render(current *declaration, uri string) {
	if current.uri != uri {
		c.rendered.change(current, uri, c.depth)
		c.declarations = append(c.declarations, *current)
	}
}

// isRelative reports whether a namespace name lacks a scheme. The empty one only undoes a declaration.
func isRelative(uri string) bool {
	for i := range len(uri) {
		c := uri[i]
		isLetter := c|0x20 >= 'a' && c|0x20 <= 'z'
		if !isLetter && (i == 0 || strings.IndexByte("0123456789+-.", c) < 0) {
			return i == 0 || c != ':'
		}
	}
	return uri != ""
}

func errRelative(uri string) *fault.Error {
	return fault.New(fault.NoForm, "the namespace name %.200q is a relative URI, which Canonical XML refuses", uri)
}

// appendWritten appends a name with its prefix.
func appendWritten(b []byte, name names.Name) []byte {
	if len(name.Prefix) > 0 {
		b = append(append(b, name.Prefix...), ':')
	}
	return append(b, name.Local...)
}

// An escapes table has the replacement for each byte that needs one.
type escapes [256]string

var (
	noEscapes    escapes
	textEscapes  = escapes{'&': "&amp;", '<': "&lt;", '>': "&gt;", '\r': "&#xD;"}
	valueEscapes = escapes{'&': "&amp;", '<': "&lt;", '"': "&quot;", '\t': "&#x9;", '\n': "&#xA;", '\r': "&#xD;"}
)

// maxEscape is the length of the longest replacement.
const maxEscape = len("&quot;")

// writeValue writes what follows an attribute's name.
func writeValue[Text string | []byte](o *Output, value Text) {
	o.makeRoom()
	o.buffer = append(o.buffer, `="`...)
	writeEscaped(o, value, &valueEscapes)
	o.buffer = append(o.buffer, '"')
}

// writeEscaped writes long text in pieces, so that the buffer need not grow.
func writeEscaped[Text string | []byte](o *Output, text Text, table *escapes) {
	for len(text) > 0 {
		piece := text[:min(len(text), outputPiece/maxEscape)]
		o.makeRoom()
		b, start := o.buffer, 0
		for i := range len(piece) {
			if escape := table[piece[i]]; escape != "" {
				b, start = append(append(b, piece[start:i]...), escape...), i+1
			}
		}
		o.buffer, text = append(b, piece[start:]...), text[len(piece):]
	}
}

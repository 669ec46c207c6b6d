package dsig

import (
	"bytes"
	"fmt"
	"slices"

	"github.com/xoxa-xml/xoxa/internal/elementpath"
	"github.com/xoxa-xml/xoxa/internal/fault"
	"github.com/xoxa-xml/xoxa/internal/form"
	"github.com/xoxa-xml/xoxa/internal/names"
)

// A node is part of a Signature element that is held in memory. The same nodes are
// canonicalized and read, so what is acted on is what was signed.
type node struct {
	kind     nodeKind
	tag      names.Tag // a PI has its target as the local name
	data     []byte    // of text, a comment or a PI
	children []*node
	location *location // only for the children of Signature
}

type nodeKind int

const (
	elementNode nodeKind = iota
	textNode
	commentNode
	instructionNode
)

// A span is an element with all that is inside it, by the numbers that elements get as they start.
type span struct{ first, last int64 }

func (s span) contains(other span) bool { return s.first <= other.first && other.last <= s.last }

// A location is where an element stands in the document.
type location struct {
	span
	path *elementpath.Path
}

// nodeOverhead is what each node and attribute counts for towards maxSignatureSize, besides its text.
const nodeOverhead = 16

// newElement copies a tag, which lasts only for its event, and returns its size.
func newElement(tag *names.Tag) (element *node, size int) {
	copyName := func(name names.Name) names.Name {
		size += nodeOverhead + len(name.Prefix) + len(name.Local)
		return names.Name{Space: name.Space, Prefix: bytes.Clone(name.Prefix), Local: bytes.Clone(name.Local)}
	}
	element = &node{tag: names.Tag{Name: copyName(tag.Name), Declared: slices.Clone(tag.Declared), HidesPrefix: tag.HidesPrefix}}
	for _, a := range tag.Attributes {
		element.tag.Attributes = append(element.tag.Attributes, names.Attribute{Name: copyName(a.Name), Value: bytes.Clone(a.Value)})
		size += len(a.Value)
	}
	for _, b := range tag.Declared {
		size += nodeOverhead + len(b.Prefix.Name) + len(b.Space.Name())
	}
	return element, size
}

func (n *node) is(space, local string) bool {
	return n.kind == elementNode && string(n.tag.Local) == local && n.tag.Space.Name() == space
}

// String names an element in a message.
func (n *node) String() string {
	if n.tag.Space.Name() == dsigSpace {
		return fmt.Sprintf("%.80s", n.tag.Local)
	}
	return fmt.Sprintf("%.80s of the namespace %.100q", n.tag.Local, n.tag.Space.Name())
}

// attribute returns the value of an attribute that is in no namespace. n may be nil.
func (n *node) attribute(local string) (value string, has bool) {
	if n == nil {
		return "", false
	}
	return attributeOf(&n.tag, local)
}

func attributeOf(tag *names.Tag, local string) (value string, has bool) {
	for _, a := range tag.Attributes {
		if a.Space == nil && string(a.Local) == local {
			return string(a.Value), true
		}
	}
	return "", false
}

// elements returns the child elements. n may be nil.
func (n *node) elements() []*node {
	if n == nil {
		return nil
	}
	return slices.DeleteFunc(slices.Clone(n.children), func(child *node) bool { return child.kind != elementNode })
}

// text joins all of an element's own text, so a comment or PI inside a value changes nothing.
func (n *node) text() string {
	var text []byte
	for _, child := range n.children {
		if child.kind == textNode {
			text = append(text, child.data...)
		}
	}
	return string(text)
}

// holdsInstruction reports whether there is a PI anywhere inside the node, but for the child that is named.
func (n *node) holdsInstruction(except *node) bool {
	return slices.ContainsFunc(n.children, func(child *node) bool {
		return child != except && (child.kind == instructionNode || child.holdsInstruction(nil))
	})
}

// writeTo gives the node's events to a writer again.
func (n *node) writeTo(w *form.Canonical) *fault.Error {
	switch n.kind {
	case textNode:
		w.Text(n.data)
	case commentNode:
		w.Comment(n.data)
	case instructionNode:
		w.Instruction(n.tag.Local, n.data)
	case elementNode:
		if err := w.Start(&n.tag); err != nil {
			return err
		}
		for _, child := range n.children {
			if err := child.writeTo(w); err != nil {
				return err
			}
		}
		w.End(n.tag.Name, nil)
	}
	return nil
}

package dsig

import (
	"bytes"
	"strings"

	"github.com/xoxa-xml/xoxa/internal/form"
	"github.com/xoxa-xml/xoxa/internal/names"
)

// A reader builds the tree of one Signature from its events. It leaves out what is
// inside each Object, which may be of any size.
type reader struct {
	signature *sighting // takes the outcome
	root      *node
	ancestry  *form.Ancestry // of SignedInfo

	open     []*node
	inObject int // how many elements are open inside an Object
	size     int
	objects  int
}

// xadesSpaces begins the namespace of every version of XAdES.
const xadesSpaces = "http://uri.etsi.org/01903/"

func (r *reader) isInObject() bool { return len(r.open) == 2 && r.open[1].is(dsigSpace, "Object") }

// start takes a start tag, the first of which is the Signature's. locate tells where that element is.
func (r *reader) start(tag *names.Tag, locate func() *location) {
	if r.isInObject() {
		if r.inObject++; r.inObject == 1 {
			s, space := r.signature, tag.Space.Name()
			s.hasManifest = s.hasManifest || space == dsigSpace && string(tag.Local) == "Manifest"
			s.hasXAdES = s.hasXAdES || strings.HasPrefix(space, xadesSpaces)
		}
		return
	}
	element, size := newElement(tag)
	if len(r.open) == 0 {
		r.root, r.size = element, size
	} else {
		r.add(element, size)
	}
	if r.open = append(r.open, element); len(r.open) == 2 {
		element.location = locate()
	}
	if r.isInObject() {
		r.objects++
	}
}

// end takes an end tag, and reports whether it is the Signature's. last is the number of the last element so far.
func (r *reader) end(last int64) (isOver bool) {
	if r.inObject > 0 {
		r.inObject--
		return false
	}
	if element := r.open[len(r.open)-1]; element.location != nil {
		element.location.last = last
	}
	r.open = r.open[:len(r.open)-1]
	return len(r.open) == 0
}

// leaf takes a piece of text, a comment or a PI.
func (r *reader) leaf(kind nodeKind, target, data []byte) {
	if r.isInObject() {
		return
	}
	// Text comes in pieces of any size, which must not decide whether a limit is reached.
	siblings := r.open[len(r.open)-1].children
	if last := len(siblings) - 1; kind == textNode && last >= 0 && siblings[last].kind == textNode {
		siblings[last].data, r.size = append(siblings[last].data, data...), r.size+len(data)
		return
	}
	leaf := &node{kind: kind, data: bytes.Clone(data)}
	leaf.tag.Local = bytes.Clone(target)
	r.add(leaf, nodeOverhead+len(target)+len(data))
}

func (r *reader) add(child *node, size int) {
	parent := r.open[len(r.open)-1]
	parent.children, r.size = append(parent.children, child), r.size+size
}

func (r *reader) checkLimits() error {
	switch {
	case r.size > maxSignatureSize:
		return overLimit(r.signature.at, "a Signature, with its SignedInfo and KeyInfo, is larger than the limit of %d bytes", maxSignatureSize)
	case r.objects > maxObjects:
		return overLimit(r.signature.at, "a Signature has more Objects than the limit of %d", maxObjects)
	}
	return nil
}

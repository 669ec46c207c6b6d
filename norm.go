package xoxa

import (
	"bytes"
	"slices"
	"unicode/utf8"

	"github.com/xoxa-xml/xoxa/internal/space"
)

const (
	recordEnd       = "\r\n"
	signatureTarget = "signature"

	// maxSortedNamespaces bounds the memory for sorting one tag, in which a long
	// namespace name can stand once for each of many attributes.
	maxSortedNamespaces = 256 << 20
)

// A normalizer writes the normal form of the events that it is given. Text and
// values must have the capacity for space.Slack more bytes, as a tape's do.
type normalizer struct {
	output

	inText     bool // a text record is open
	afterSpace bool // its last byte is a space or, with no record open, a space is waiting for one

	keys   []byte // of the current tag's attributes
	sorted []keyedValue
}

// A keyedValue is an attribute record, cut before its value.
type keyedValue struct{ key, value []byte }

func (n *normalizer) reset() {
	n.output.reset()
	n.inText, n.afterSpace = false, false
	if cap(n.keys) > outputSize {
		n.keys = nil
	}
}

// text continues the current run of text. Its record begins only with the
// first character that is not a space, so blank text never has one.
func (n *normalizer) text(text []byte) {
	if !n.inText {
		rest := space.TrimLeft(text)
		n.afterSpace = n.afterSpace || len(rest) < len(text)
		if text = rest; len(text) == 0 {
			return
		}
		n.makeRoom()
		n.buffer, n.inText = append(n.buffer, '-'), true
		if n.afterSpace {
			n.buffer = append(n.buffer, ' ')
		}
	}
	n.afterSpace = n.collapse(text, n.afterSpace)
}

// collapse writes text of any length, and reports whether the output now ends in a space.
func (n *normalizer) collapse(text []byte, afterSpace bool) bool {
	for len(text) > 0 {
		size := min(len(text), outputPiece)
		for size < len(text) && size > outputPiece-utf8.UTFMax && !utf8.RuneStart(text[size]) {
			size--
		}
		n.makeRoom()
		before := len(n.buffer)
		n.buffer = space.Collapse(slices.Grow(n.buffer, size+space.Slack), text[:size], afterSpace)
		afterSpace = len(n.buffer) == before || n.buffer[len(n.buffer)-1] == ' '
		text = text[size:]
	}
	return afterSpace
}

// endText ends the current run of text, as every other record must first.
func (n *normalizer) endText() {
	if n.inText {
		n.buffer = append(n.buffer, recordEnd...)
	}
	n.inText, n.afterSpace = false, false
}

func (n *normalizer) start(t *tag) *Error {
	if t.space != nil && t.space.hasLineEnd {
		return errLineEnd(t.space)
	}
	if err := n.sortAttributes(t.attributes); err != nil {
		return err
	}
	for _, a := range n.sorted {
		n.makeRoom()
		n.buffer = append(n.buffer, a.key...)
		n.collapse(a.value, false)
		n.buffer = append(n.buffer, recordEnd...)
	}
	n.makeRoom()
	n.buffer = append(appendName(n.buffer, t.name, '(', '['), recordEnd...)
	return nil
}

func (n *normalizer) end(element name) {
	n.makeRoom()
	n.buffer = append(appendName(n.buffer, element, ')', ']'), recordEnd...)
}

// appendName begins a record, of one kind for a name in no namespace and of another otherwise.
func appendName(b []byte, n name, plain, inNamespace byte) []byte {
	if n.space == nil {
		return append(append(b, plain), n.local...)
	}
	return append(append(append(append(b, inNamespace), n.space.uri...), ' '), n.local...)
}

// sortAttributes fills n.sorted. The refusals ensure that no key begins with
// another, so keys sort as whole records would, and equal names are neighbours.
func (n *normalizer) sortAttributes(attributes []attribute) *Error {
	n.sorted = n.sorted[:0]
	size, namespaces := 0, 0
	for _, a := range attributes {
		size += len("B  CDATA ") + len(a.local)
		switch s := a.space; {
		case s == nil:
		case s.hasLineEnd:
			return errLineEnd(s)
		case s.hasSpace && (s.hasCDATAWord || string(a.local) == "CDATA"):
			return refusal(ErrNoNormalForm, "the attribute %.80q in the namespace %.200q has no normal form: with a space and the word CDATA, its record could be another attribute's", a.local, s.uri)
		default:
			namespaces += len(s.uri)
		}
	}
	if namespaces > maxSortedNamespaces || int64(namespaces) > n.budget {
		return errAmplified()
	}
	keys := slices.Grow(n.keys[:0], size+namespaces)
	for _, a := range attributes {
		if !a.isXML() {
			start := len(keys)
			keys = append(appendName(keys, a.name, 'A', 'B'), " CDATA "...)
			n.sorted = append(n.sorted, keyedValue{keys[start:], a.value})
		}
	}
	n.keys = keys
	slices.SortFunc(n.sorted, func(a, b keyedValue) int { return bytes.Compare(a.key, b.key) })
	for i := 1; i < len(n.sorted); i++ {
		if key := n.sorted[i].key; bytes.Equal(key, n.sorted[i-1].key) {
			return namespaceError(CodeDuplicateAttribute, "two prefixes give the same namespace and name, %.200q", key[1:len(key)-len(" CDATA ")])
		}
	}
	return nil
}

func errLineEnd(s *namespace) *Error {
	return refusal(ErrNoNormalForm, "the namespace %.200q has no normal form: it holds a line end", s.uri)
}

func (n *normalizer) instruction(target, data []byte) {
	n.endText()
	n.makeRoom()
	n.buffer = append(append(append(n.buffer, '?'), target...), ' ')
	n.collapse(space.TrimRight(data), true)
	n.buffer = append(n.buffer, recordEnd...)
}

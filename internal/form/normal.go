package form

import (
	"bytes"
	"slices"
	"unicode/utf8"

	"github.com/xoxa-xml/xoxa/internal/fault"
	"github.com/xoxa-xml/xoxa/internal/names"
	"github.com/xoxa-xml/xoxa/internal/space"
	"github.com/xoxa-xml/xoxa/internal/tape"
)

// RecordEnd follows each record of the normal form (rule 6).
const RecordEnd = "\r\n"

// maxSortedNamespaces bounds the memory for sorting one tag, in which a long
// namespace name can stand once for each of many attributes.
const maxSortedNamespaces = 256 << 20

// normal writes the paper's normal form. A "rule" is one of the numbered steps
// under "The normal form" in docs/format.md.
type normal struct {
	Output

	inText bool // a text record has begun, and has not ended
	// afterSpace says that the text so far ends in a space. If no text record has
	// begun, that space has not been written.
	afterSpace bool

	keys   []byte // the memory of the keys in sorted
	sorted []attributeRecord
}

// An attributeRecord is cut before its value: the key is all up to "CDATA ".
type attributeRecord struct{ key, value []byte }

func (n *normal) Reset() tape.Detail {
	n.reset()
	n.ending = RecordEnd
	n.inText, n.afterSpace = false, false
	if cap(n.keys) > outputSize {
		n.keys, n.sorted = nil, nil
	}
	return 0
}

// Text joins the pieces of a run of text (rule 2). The record begins only at the
// first character that is not a space, so blank text never gets one (rule 4).
func (n *normal) Text(text []byte) {
	if !n.inText {
		rest := space.TrimLeft(text)
		if len(rest) < len(text) {
			n.afterSpace = true
		}
		if len(rest) == 0 {
			return
		}
		n.makeRoom()
		n.buffer = append(n.buffer, '-')
		if n.afterSpace {
			n.buffer = append(n.buffer, ' ')
		}
		n.inText, text = true, rest
	}
	n.afterSpace = n.collapse(text, n.afterSpace)
}

func (n *normal) EndText() bool {
	hadRecord := n.inText
	if hadRecord {
		n.buffer = append(n.buffer, RecordEnd...)
	}
	n.inText, n.afterSpace = false, false
	return hadRecord
}

// Start writes the attribute records, and then the start record.
func (n *normal) Start(tag *names.Tag) *fault.Error {
	if tag.Space != nil && tag.Space.HasLineEnd {
		return errLineEnd(tag.Space)
	}
	defer func() { clear(n.sorted) }() // the values point into a tape, which C may free
	if err := n.sortAttributes(tag.Attributes); err != nil {
		return err
	}
	for _, a := range n.sorted {
		n.makeRoom()
		n.buffer = append(n.buffer, a.key...)
		n.collapse(a.value, false)
		n.buffer = append(n.buffer, RecordEnd...)
	}
	n.makeRoom()
	n.buffer = append(appendName(n.buffer, tag.Name, '(', '['), RecordEnd...)
	return nil
}

func (n *normal) End(element names.Name, _ []names.Binding) {
	n.makeRoom()
	n.buffer = append(appendName(n.buffer, element, ')', ']'), RecordEnd...)
}

// Instruction drops a signature PI (rule 1) without ending the text around it
// (rule 2). Any other PI's data loses the space at either end (rule 3).
func (n *normal) Instruction(target, data []byte) {
	if string(target) == SignatureTarget {
		return
	}
	n.EndText()
	n.makeRoom()
	n.buffer = append(append(append(n.buffer, '?'), target...), ' ')
	n.collapse(space.TrimRight(data), true)
	n.buffer = append(n.buffer, RecordEnd...)
}

// Unread writes nothing (rule 1).
func (*normal) Unread(_, _ string) {}

// collapse writes text with each run of spaces as one (rule 3). It reports
// whether the output now ends in a space.
func (n *normal) collapse(text []byte, afterSpace bool) bool {
	for len(text) > 0 {
		// Long text goes in pieces, cut between characters, so that the buffer need not grow.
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

// appendName begins a record, of one kind for a name in no namespace and of another otherwise.
func appendName(b []byte, name names.Name, plain, inNamespace byte) []byte {
	if name.Space == nil {
		b = append(b, plain)
	} else {
		b = append(append(append(b, inNamespace), name.Space.URI...), ' ')
	}
	return append(b, name.Local...)
}

// sortAttributes fills n.sorted (rule 5), without the xml: attributes (rule 1).
// After checkAttributes no key begins with another. So keys sort as whole
// records would, and two attributes with the same name end up side by side.
func (n *normal) sortAttributes(attributes []names.Attribute) *fault.Error {
	n.sorted = n.sorted[:0]
	size, err := n.checkAttributes(attributes)
	if err != nil {
		return err
	}
	n.keys = slices.Grow(n.keys[:0], size) // at once, so that no key moves
	for _, a := range attributes {
		if !a.IsXML() {
			start := len(n.keys)
			n.keys = append(appendName(n.keys, a.Name, 'A', 'B'), " CDATA "...)
			n.sorted = append(n.sorted, attributeRecord{n.keys[start:], a.Value})
		}
	}
	slices.SortFunc(n.sorted, func(a, b attributeRecord) int { return bytes.Compare(a.key, b.key) })
	for i := 1; i < len(n.sorted); i++ {
		if key := n.sorted[i].key; bytes.Equal(key, n.sorted[i-1].key) {
			return fault.Namespace(fault.DuplicateAttribute, "two prefixes give the same namespace and name, %.200q", key[1:len(key)-len(" CDATA ")])
		}
	}
	return nil
}

// checkAttributes refuses an attribute whose record could be mistaken for
// another's (see "Documents with no normal form"). It returns the size of all keys.
func (n *normal) checkAttributes(attributes []names.Attribute) (size int, err *fault.Error) {
	var namespaces int64
	for _, a := range attributes {
		size += len("B  CDATA ") + len(a.Local)
		switch s := a.Space; {
		case s == nil:
		case s.HasLineEnd:
			return 0, errLineEnd(s)
		case s.HasSpace && (s.HasCDATAWord || string(a.Local) == "CDATA"):
			return 0, fault.New(fault.NoForm, "the attribute %.80q in the namespace %.200q has no normal form: with a space and the word CDATA, its record could be another attribute's", a.Local, s.URI)
		default:
			namespaces += int64(len(s.URI))
		}
	}
	if namespaces > min(maxSortedNamespaces, n.Budget) {
		return 0, fault.Amplified()
	}
	return size + int(namespaces), nil
}

func errLineEnd(s *names.Namespace) *fault.Error {
	return fault.New(fault.NoForm, "the namespace %.200q has no normal form: it holds a line end", s.URI)
}

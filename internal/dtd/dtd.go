// Package dtd keeps what Xoxa must know of a document's declarations: enough
// to name the entities that Expat leaves out without saying so.
//
// Entities go by their reference without the semicolon: "&name" or "%name".
package dtd

import (
	"bytes"
	"iter"
	"strings"
)

// A Table holds the declarations seen so far. Its zero value is empty.
type Table struct {
	// Present and External report a document type declaration, and one that names a file.
	Present, External bool
	// Nested counts the entities whose text refers to other entities.
	Nested int
	// MostAttributes is the largest number that any one element has been declared to have.
	MostAttributes int
	// Mark, if set, gives the text that stands for an unread reference in MarkedValues.
	Mark func(reference, systemID string) string

	entities       map[string]*entity
	bySystemID     map[string]string          // a sigil and system identifier, to the first entity with both
	elementContent map[string]map[string]bool // a local name, to the prefixes that it is declared with
	attributes     map[string]int             // counted by element
	ignoring       bool                       // Expat ignores declarations after an unread parameter entity
	expanded       int                        // bytes of parameter entities copied into values
	dtdSystemID    string
	markedDefaults map[attributeOf]string // "" for a value that lacks nothing
	attributeLists []byte                 // the tokens of those declarations, each followed by a space
	lexer
}

type entity struct {
	value, systemID string
	external        bool
	read            bool // if external
	ignored         bool
	searched        bool // by Undeclared
}

func (t *Table) declare(reference string, e *entity) {
	if t.entities == nil {
		t.entities, t.bySystemID = map[string]*entity{}, map[string]string{}
	}
	if t.entities[reference] != nil || isPredefined(reference) {
		return
	}
	t.entities[reference] = e
	if key := reference[:1] + e.systemID; e.external && t.bySystemID[key] == "" {
		t.bySystemID[key] = reference
	}
	for range references(e.value, "&"+reference[:1]) {
		t.Nested++
		break
	}
}

// DeclareInternal adds an entity with its replacement text.
func (t *Table) DeclareInternal(reference, value string) { t.declare(reference, &entity{value: value}) }

// DeclareExternal adds an entity that stands in another file.
func (t *Table) DeclareExternal(reference, systemID string) {
	t.declare(reference, &entity{external: true, systemID: systemID})
}

// DeclareElementContent notes an element that is to hold only elements.
func (t *Table) DeclareElementContent(name string) {
	if t.elementContent == nil {
		t.elementContent = map[string]map[string]bool{}
	}
	prefix, local, ok := strings.Cut(name, ":")
	if !ok {
		prefix, local = "", name
	}
	if t.elementContent[local] == nil {
		t.elementContent[local] = map[string]bool{}
	}
	t.elementContent[local][prefix] = true
}

// DeclareAttribute counts one more for an element.
func (t *Table) DeclareAttribute(element string) {
	if t.attributes == nil {
		t.attributes = map[string]int{}
	}
	t.attributes[element]++
	t.MostAttributes = max(t.MostAttributes, t.attributes[element])
}

// HasAttributes reports whether any are declared for an element.
func (t *Table) HasAttributes(element string) bool { return t.attributes[element] > 0 }

// ElementContent returns the prefixes with which local is declared to hold only elements.
func (t *Table) ElementContent(local []byte) map[string]bool { return t.elementContent[string(local)] }

// NoteUnread notes that an entity was not expanded.
func (t *Table) NoteUnread(reference string) { t.ignoring = t.ignoring || reference[0] == '%' }

// NoteRead notes that an external entity was parsed.
func (t *Table) NoteRead(reference string) {
	if e := t.entities[reference]; e != nil {
		e.read = true
	}
}

// WithSystemID returns the first entity of sigil's kind with that identifier, or "".
func (t *Table) WithSystemID(sigil, systemID string) string { return t.bySystemID[sigil+systemID] }

// SystemID returns an external entity's system identifier, or "".
func (t *Table) SystemID(reference string) string {
	if e := t.entities[reference]; e != nil {
		return e.systemID
	}
	return ""
}

// IsInternal reports whether the entity is declared with replacement text.
func (t *Table) IsInternal(reference string) bool {
	e := t.entities[reference]
	return e != nil && !e.external && !e.ignored
}

// HasStructure reports whether an entity's text holds markup or references.
func (t *Table) HasStructure(reference string) bool {
	e := t.entities[reference]
	return e != nil && strings.ContainsAny(e.value, "<&%")
}

// Undeclared returns the undeclared entities that an attribute value or a
// start tag refers to, directly or through other entities. It searches each
// entity only once in the table's life.
func (t *Table) Undeclared(source []byte) (undeclared []string) {
	if bytes.IndexByte(source, '&') < 0 {
		return nil
	}
	for texts := []string{string(source)}; len(texts) > 0; texts = texts[1:] {
		for reference := range references(texts[0], "&") {
			switch e := t.entities[reference]; {
			case e == nil || e.ignored:
				undeclared = append(undeclared, reference)
			case !e.searched:
				e.searched = true
				texts = append(texts, e.value)
			}
		}
	}
	return undeclared
}

// references yields the references in text that begin with one of sigils,
// except those to characters and to XML's five entities.
func references(text, sigils string) iter.Seq[string] {
	return func(yield func(string) bool) {
		for {
			start := strings.IndexAny(text, sigils)
			if start < 0 {
				return
			}
			text = text[start:]
			end := 1 + nameLength(text[1:])
			if end > 1 && strings.HasPrefix(text[end:], ";") && !isPredefined(text[:end]) && !yield(text[:end]) {
				return
			}
			text = text[end:]
		}
	}
}

// nameLength counts the leading bytes of text that could belong to a name.
func nameLength(text string) int {
	for i := range len(text) {
		c := text[i]
		if isLetter := c|0x20 >= 'a' && c|0x20 <= 'z'; !isLetter && c < 0x80 && strings.IndexByte("0123456789:_-.", c) < 0 {
			return i
		}
	}
	return len(text)
}

func isPredefined(reference string) bool { return predefined[reference] != 0 }

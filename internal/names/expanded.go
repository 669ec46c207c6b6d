package names

import (
	"bytes"
	"iter"

	"github.com/xoxa-xml/xoxa/internal/fault"
)

// naming is how Expat's namespace mode spells a name: the namespace, the
// separator unless that is NUL, the local part and, with triplets, the
// separator and the prefix. Some separators can occur within those parts
// (note 12), so a name is taken apart by trying the bindings in scope.
type naming struct {
	separator []byte
	triplets  bool
}

// ResolveExpanded fills t from the fields of a tape.ExpandedStart. The tag's
// declarations must have been given to Bind.
func (s *Scope) ResolveExpanded(t *Tag, fields [][]byte) (err *fault.Error) {
	n := naming{separator: fields[0][:1], triplets: fields[0][1] != 0}
	if n.separator[0] == 0 {
		n = naming{} // a C string ends at the NUL, so a prefix after it is lost (note 13)
	}
	if t.Name, err = s.splitExpanded(fields[1], n, true); err != nil {
		return err
	}
	t.Attributes, t.Declared = t.Attributes[:0], s.bindings[s.bound:]
	for i := 2; i < len(fields); i += 2 {
		name, err := s.splitExpanded(fields[i], n, false)
		if err != nil {
			return err
		}
		t.Attributes = append(t.Attributes, Attribute{name, fields[i+1]})
	}
	if t.HidesPrefix = false; !n.triplets {
		t.HidesPrefix = !t.recoverPrefix(true)
		for i := range t.Attributes {
			t.HidesPrefix = !t.Attributes[i].recoverPrefix(false) || t.HidesPrefix
		}
	}
	return nil
}

// recoverPrefix fills in the prefix, and reports true, if the name can have been written in only one way.
func (n *Name) recoverPrefix(isElement bool) bool {
	if n.Space == nil {
		return true
	}
	var only *Prefix
	for p := n.Space.meaning; p != nil; p = p.next {
		if p.Name == "" && !isElement {
			continue
		}
		if only != nil {
			return false
		}
		only = p
	}
	if only != nil {
		n.Prefix = only.written
	}
	return only != nil
}

// splitExpanded returns the only name in scope that Expat would spell as expanded.
func (s *Scope) splitExpanded(expanded []byte, n naming, isElement bool) (Name, *fault.Error) {
	var found Name
	ambiguous := false
	consider := func(reading Name) {
		ambiguous = ambiguous || found.Local != nil && (found.Space != reading.Space || !bytes.Equal(found.Local, reading.Local))
		found = reading
	}
	var unprefixed *Namespace
	if isElement {
		unprefixed = s.Default()
	}
	if unprefixed == nil && s.isLocal(expanded) {
		consider(Name{Local: expanded})
	}
	for head, tail := range s.splits(expanded, n.separator) {
		// The head may be a namespace, and the tail a local name.
		if space := s.spaces[string(head)]; space != nil && (space == unprefixed || !n.triplets && space.asPrefix > 0) {
			consider(Name{Space: space, Local: tail})
		}
		if !n.triplets {
			continue
		}
		// Or the tail may be a prefix, and the head its namespace with a local name.
		if space := s.Lookup(tail); space != nil && len(head) > len(space.URI) && string(head[:len(space.URI)]) == space.URI {
			if local, ok := bytes.CutPrefix(head[len(space.URI):], n.separator); ok && s.isLocal(local) {
				consider(Name{space, tail, local})
			}
		}
	}
	switch {
	case ambiguous:
		return Name{}, fault.New(fault.Unreliable, "with this namespace separator, %.200q could be either of two names; choose one that no name can hold, such as a line feed", expanded)
	case found.Local == nil:
		return Name{}, fault.Namespace(fault.InvalidToken, "%.200q does not end in a name", expanded)
	}
	return found, nil
}

// splits yields each way to read text as a head, the separator, and a name without a prefix.
func (s *Scope) splits(text, separator []byte) iter.Seq2[[]byte, []byte] {
	return func(yield func(head, tail []byte) bool) {
		for i := len(text) - 1; i > 0 && mayBeInName(text[i]); i-- {
			if head, ok := bytes.CutSuffix(text[:i], separator); ok && s.startsLocal(text[i:]) && !yield(head, text[i:]) {
				return
			}
		}
	}
}

func (s *Scope) isLocal(text []byte) bool { return IsLocal(text) && s.startsLocal(text) }

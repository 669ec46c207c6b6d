package xoxa

import (
	"bytes"
	"iter"
	"unicode/utf8"
)

// naming is how Expat's namespace mode spells a name: the namespace, the
// separator unless that is NUL, the local part and, with triplets, the
// separator and the prefix. Some separators can occur within those parts
// (note 12), so a name is taken apart by trying the bindings in scope.
type naming struct {
	separator []byte
	triplets  bool
}

// resolveExpandedTag fills t from the fields of a tape.ExpandedStart.
func (s *scope) resolveExpandedTag(t *tag, fields [][]byte) (err *Error) {
	n := naming{separator: fields[0][:1], triplets: fields[0][1] != 0}
	if n.separator[0] == 0 {
		n = naming{} // a prefix after a NUL is out of sight (note 13)
	}
	if t.name, err = s.splitExpanded(fields[1], n, true); err != nil {
		return err
	}
	t.attributes = t.attributes[:0]
	for i := 2; i < len(fields); i += 2 {
		resolved, err := s.splitExpanded(fields[i], n, false)
		if err != nil {
			return err
		}
		t.attributes = append(t.attributes, attribute{resolved, fields[i+1]})
	}
	return nil
}

// splitExpanded returns the only name in scope that Expat would spell as expanded.
func (s *scope) splitExpanded(expanded []byte, n naming, isElement bool) (name, *Error) {
	var found name
	ambiguous := false
	consider := func(reading name) {
		ambiguous = ambiguous || found.local != nil && found.space != reading.space
		found = reading
	}
	var unprefixed *namespace
	if isElement {
		unprefixed = s.defaultPrefix.space
	}
	if unprefixed == nil && isLocalName(expanded) {
		consider(name{nil, expanded})
	}
	for head, tail := range n.splits(expanded) {
		if space := s.spaces[string(head)]; space != nil && (space == unprefixed || !n.triplets && space.asPrefix > 0) {
			consider(name{space, tail})
		}
		if !n.triplets {
			continue
		}
		if space := s.lookup(tail); space != nil && len(head) > len(space.uri) && string(head[:len(space.uri)]) == space.uri {
			if local, ok := bytes.CutPrefix(head[len(space.uri):], n.separator); ok && isLocalName(local) {
				consider(name{space, local})
			}
		}
	}
	switch {
	case ambiguous:
		return name{}, refusal(ErrUnreliable, "with this namespace separator, %.200q could be either of two names; choose one that no name can hold, such as a line feed", expanded)
	case found.local == nil:
		return name{}, namespaceError(CodeInvalidToken, "%.200q does not end in a name", expanded)
	}
	return found, nil
}

// splits yields each way to read text as a head, the separator, and a name without a prefix.
func (n naming) splits(text []byte) iter.Seq2[[]byte, []byte] {
	return func(yield func(head, tail []byte) bool) {
		for i := len(text) - 1; i > 0 && mayBeInName(text[i]); i-- {
			if head, ok := bytes.CutSuffix(text[:i], n.separator); ok && startsName(text[i:]) && !yield(head, text[i:]) {
				return
			}
		}
	}
}

func isLocalName(text []byte) bool {
	for _, c := range text {
		if !mayBeInName(c) {
			return false
		}
	}
	return startsName(text) && utf8.Valid(text)
}

// mayBeInName is exact for ASCII, and true for all else.
func mayBeInName(c byte) bool {
	return c|0x20 >= 'a' && c|0x20 <= 'z' || c >= '0' && c <= '9' || c == '_' || c == '-' || c == '.' || c >= utf8.RuneSelf
}

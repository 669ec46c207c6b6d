package elementpath

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// A Selector selects elements at any depth, or attributes of them. It follows
// one document, so that the time for an element does not grow with its depth.
type Selector struct {
	Text      string // as the user wrote it
	Attribute string // a local name, or * for any, or empty to select the elements themselves

	runs      []Pattern // the steps between one // and the next
	fromRoot  bool      // no // stands before the first run
	andInside bool      // every element inside a match is one too, as in /feed//@id

	// ends has the depth at which each of the first runs has ended among the open
	// elements. Each is as far out as can be, which leaves most room for the rest.
	ends []int
}

// ParseSelector reads a Pattern that may also have //, and an attribute at its end: //entry/@id.
func ParseSelector(text string) (Selector, error) {
	elements, attribute, hasAttribute := strings.Cut(text, "/@")
	switch {
	case hasAttribute && !isNameTest(attribute):
		return Selector{}, fmt.Errorf("path %q: an attribute comes last, and is a local name without a prefix, or *, as in //entry/@id", text)
	case attribute == "xmlns":
		return Selector{}, fmt.Errorf("path %q: a namespace declaration is not an attribute", text)
	case hasAttribute && elements == "", strings.HasPrefix(text, "@"):
		return Selector{}, fmt.Errorf("path %q names no element; //@id selects that attribute of every element", text)
	}
	s := Selector{Text: text, Attribute: attribute}
	if hasAttribute && strings.HasSuffix(elements, "/") {
		elements, s.andInside = cmp.Or(strings.TrimSuffix(elements, "/"), "/*"), true
	}
	if s.fromRoot = !strings.HasPrefix(elements, "//"); !s.fromRoot {
		elements = elements[len("/"):]
	}
	for i, run := range strings.Split(elements, "//") {
		if i > 0 {
			run = "/" + run
		}
		pattern, err := parseSteps(run, text)
		if err != nil {
			return Selector{}, err
		}
		s.runs = append(s.runs, pattern)
	}
	return s, nil
}

// ParseElements is ParseSelector for a path that must not end in an attribute.
func ParseElements(text string) (Selector, error) {
	s, err := ParseSelector(text)
	if s.Attribute != "" {
		return Selector{}, fmt.Errorf("element path %q ends in an attribute", text)
	}
	return s, err
}

// Fresh returns copies of the selectors for a new document.
func Fresh(selectors []Selector) []Selector {
	copies := slices.Clone(selectors)
	for i := range copies {
		copies[i].ends = nil
	}
	return copies
}

// Enter reports whether the element that t has just entered is on the path.
// It must have been called for each of that element's ancestors.
func (s *Selector) Enter(t *Tracker) bool {
	for len(s.ends) > 0 && s.ends[len(s.ends)-1] >= t.depth { // that element has ended
		s.ends = s.ends[:len(s.ends)-1]
	}
	if len(s.ends) == len(s.runs) {
		return true
	}
	if !s.nextRunEndsHere(t) {
		return false
	}
	isLast := len(s.ends) == len(s.runs)-1
	if !isLast || s.andInside {
		s.ends = append(s.ends, t.depth)
	}
	return isLast
}

func (s *Selector) nextRunEndsHere(t *Tracker) bool {
	run := s.runs[len(s.ends)]
	above := t.depth - len(run)
	switch {
	case len(s.ends) > 0:
		return above >= s.ends[len(s.ends)-1] && t.endsIn(run)
	case s.fromRoot:
		return t.Matches(run)
	}
	return above >= 0 && t.endsIn(run)
}

package elementpath

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// A Pattern selects the elements on a path. A step without a number matches all
// siblings of its name, and the name * matches any.
type Pattern []step

type step struct {
	name     string
	number   int64 // 0 for any
	anyDepth bool  // the step follows //, so other elements may stand above it
}

// Parse reads a pattern such as /feed/entry or /feed/entry[3]/title. It refuses
// //, so all matches are as deep as the pattern is long, and none holds another.
func Parse(text string) (Pattern, error) {
	pattern, err := ParseAnyDepth(text)
	if slices.ContainsFunc(pattern, step.isAnyDepth) {
		return nil, fmt.Errorf("element path %q: // is not allowed here; name each step, as in /feed/entry", text)
	}
	return pattern, err
}

// ParseAnyDepth is Parse for a pattern that may have //, such as //entry or /feed//link.
func ParseAnyDepth(text string) (Pattern, error) { return parseSteps(text, text) }

// parseSteps reads the steps in text, which is all or part of the path that errors name.
func parseSteps(text, path string) (Pattern, error) {
	if !strings.HasPrefix(text, "/") {
		return nil, fmt.Errorf("element path %q does not begin with /", path)
	}
	var pattern Pattern
	for text != "" {
		rest, anyDepth := strings.CutPrefix(text[len("/"):], "/")
		written, _, _ := strings.Cut(rest, "/")
		text = rest[len(written):]

		name, number, numbered := strings.Cut(written, "[")
		if !isNameTest(name) {
			return nil, fmt.Errorf("element path %q: each step is a local name without a prefix, or *, as in /feed/entry[3]", path)
		}
		digits, closed := strings.CutSuffix(number, "]")
		place, err := strconv.ParseUint(digits, 10, 63)
		if numbered && (!closed || err != nil || place == 0) {
			return nil, fmt.Errorf("element path %q: only a number from 1 may stand in brackets", path)
		}
		pattern = append(pattern, step{name, int64(place), anyDepth})
	}
	return pattern, nil
}

func isNameTest(name string) bool {
	return name == "*" || name != "" && !strings.ContainsAny(name, "/[]:*@() \t\r\n")
}

func (s step) isAnyDepth() bool { return s.anyDepth }

// A Selector selects elements, or attributes of them.
type Selector struct {
	Text      string // as the user wrote it
	Elements  Pattern
	Attribute string // a local name, or * for any, or empty to select the elements themselves
}

// ParseSelector is ParseAnyDepth for a path that may end in an attribute, such as /feed/@date or //@id.
func ParseSelector(text string) (Selector, error) {
	elements, attribute, hasAttribute := strings.Cut(text, "/@")
	switch {
	case hasAttribute && !isNameTest(attribute):
		return Selector{}, fmt.Errorf("path %q: an attribute comes last, and is a local name without a prefix, or *, as in //entry/@id", text)
	case attribute == "xmlns":
		return Selector{}, fmt.Errorf("path %q: a namespace declaration is not an attribute", text)
	case hasAttribute && elements == "", strings.HasPrefix(text, "@"):
		return Selector{}, fmt.Errorf("path %q names no element; //@id selects that attribute of every element", text)
	case hasAttribute && strings.HasSuffix(elements, "/"):
		// As in XPath, /a//@id selects the attribute of a itself too. A last step without a name stands for that.
		pattern, err := parseSteps(elements+"/*", text)
		if len(pattern) > 1 {
			pattern[len(pattern)-1].name = ""
		}
		return Selector{text, pattern, attribute}, err
	}
	pattern, err := parseSteps(elements, text)
	return Selector{text, pattern, attribute}, err
}

// Matches reports whether the innermost open element is on the pattern's path.
func (t *Tracker) Matches(pattern Pattern) bool {
	if len(pattern) == 0 {
		return false
	}
	// The steps after the last // must fit the innermost elements, which rules most elements out at once.
	last := len(pattern) - 1
	for last > 0 && !pattern[last].anyDepth {
		last--
	}
	tail := pattern[last:]
	if tail[0].name == "" {
		return t.fitsAbove(pattern[:last], t.depth)
	}
	above := t.depth - len(tail)
	if above < 0 || above > 0 && !tail[0].anyDepth {
		return false
	}
	return t.fitsAt(tail, above) && t.fitsAbove(pattern[:last], above)
}

// fitsAbove reports whether the steps fit among the outermost count open
// elements. It puts each run of steps between two // as far out as that fits.
func (t *Tracker) fitsAbove(steps Pattern, count int) bool {
	for depth := 0; len(steps) > 0; {
		run := steps
		if next := slices.IndexFunc(steps[1:], step.isAnyDepth); next >= 0 {
			run = steps[:1+next]
		}
		switch {
		case depth+len(run) > count:
			return false
		case t.fitsAt(run, depth):
			depth, steps = depth+len(run), steps[len(run):]
		case run[0].anyDepth:
			depth++
		default:
			return false
		}
	}
	return true
}

// fitsAt reports whether the steps fit the open elements that follow the outermost depth ones.
func (t *Tracker) fitsAt(steps Pattern, depth int) bool {
	for i, want := range steps {
		l := &t.levels[depth+i]
		name, number := l.children[l.current].name, l.children[l.current].count
		if want.name == "*" {
			name, number = "*", l.total
		}
		if name != want.name || want.number != 0 && number != want.number {
			return false
		}
	}
	return true
}

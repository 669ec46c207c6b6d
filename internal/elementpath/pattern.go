package elementpath

import (
	"fmt"
	"strconv"
	"strings"
)

// A Pattern selects the elements on a path. A step without a number matches all
// siblings of its name, and the name * matches any.
type Pattern []step

type step struct {
	name   string
	number int64 // 0 for any
}

// Parse reads a pattern such as /feed/entry or /feed/entry[3]/title.
func Parse(text string) (Pattern, error) {
	if strings.Contains(text, "//") {
		return nil, fmt.Errorf("element path %q: // is not allowed here; name each step, as in /feed/entry", text)
	}
	return parseSteps(text, text)
}

// parseSteps reads the steps in text, which is all or part of the path that errors name.
func parseSteps(text, path string) (Pattern, error) {
	steps, ok := strings.CutPrefix(text, "/")
	if !ok {
		return nil, fmt.Errorf("element path %q does not begin with /", path)
	}
	var pattern Pattern
	for written := range strings.SplitSeq(steps, "/") {
		name, number, numbered := strings.Cut(written, "[")
		if !isNameTest(name) {
			return nil, fmt.Errorf("element path %q: each step is a local name without a prefix, or *, as in /feed/entry[3]", path)
		}
		digits, closed := strings.CutSuffix(number, "]")
		place, err := strconv.ParseUint(digits, 10, 63)
		if numbered && (!closed || err != nil || place == 0) {
			return nil, fmt.Errorf("element path %q: only a number from 1 may stand in brackets", path)
		}
		pattern = append(pattern, step{name, int64(place)})
	}
	return pattern, nil
}

func isNameTest(name string) bool {
	return name == "*" || name != "" && !strings.ContainsAny(name, "/[]:*@() \t\r\n")
}

// Matches reports whether the innermost open element is on the pattern's path.
func (t *Tracker) Matches(pattern Pattern) bool { return t.depth == len(pattern) && t.endsIn(pattern) }

// endsIn reports whether the steps fit the innermost open elements, of which there must be enough.
func (t *Tracker) endsIn(steps Pattern) bool {
	for i, want := range steps {
		l := &t.levels[t.depth-len(steps)+i]
		got := step{l.children[l.current].name, l.children[l.current].count}
		if want.name == "*" {
			got = step{"*", l.total}
		}
		if got.name != want.name || want.number != 0 && got.number != want.number {
			return false
		}
	}
	return true
}

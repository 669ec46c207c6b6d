// Package elementpath names elements by paths such as /feed/entry[3]: local
// names, each with its place among the siblings of that local name.
package elementpath

import (
	"fmt"
	"strconv"
	"strings"
)

// A Tracker follows a document's elements. Its zero value stands before the root.
type Tracker struct {
	levels []level // levels[i] counts the children of the open element at depth i
	depth  int
}

type level struct {
	children []child
	byName   map[string]int // only once there are too many children to scan
	current  int
	node     *Path // of the current child, if somebody has asked
}

type child struct {
	name  string
	count int
}

const maxScanned = 16

// Start enters an element.
func (t *Tracker) Start(local []byte) {
	for len(t.levels) < t.depth+2 {
		t.levels = append(t.levels, level{})
	}
	l := &t.levels[t.depth]
	l.current, l.node = l.find(local), nil
	l.children[l.current].count++
	t.depth++
	t.levels[t.depth].restart()
}

// End leaves an element.
func (t *Tracker) End() { t.depth-- }

// Depth counts the open elements.
func (t *Tracker) Depth() int { return t.depth }

// restart keeps the names, which the next element at this depth is likely to share.
func (l *level) restart() {
	if len(l.children) > 4*maxScanned {
		*l = level{}
	}
	for i := range l.children {
		l.children[i].count = 0
	}
}

func (l *level) find(name []byte) int {
	// Siblings tend to repeat, or to follow in the order that they did before.
	for i := l.current; i < min(l.current+2, len(l.children)); i++ {
		if l.children[i].name == string(name) {
			return i
		}
	}
	if l.byName == nil {
		for i := range l.children {
			if l.children[i].name == string(name) {
				return i
			}
		}
	} else if i, ok := l.byName[string(name)]; ok {
		return i
	}
	l.children = append(l.children, child{name: string(name)})
	if l.byName == nil && len(l.children) > maxScanned {
		l.byName = map[string]int{}
	}
	for i := len(l.byName); l.byName != nil && i < len(l.children); i++ {
		l.byName[l.children[i].name] = i
	}
	return len(l.children) - 1
}

// A Path is one element's place. Paths share their ancestors, so that many deep
// ones take little room. The nil Path is the document.
type Path struct {
	parent *Path
	step   child
}

// Path returns the innermost open element's path.
func (t *Tracker) Path() *Path {
	known := t.depth
	for known > 0 && t.levels[known-1].node == nil {
		known--
	}
	var path *Path
	if known > 0 {
		path = t.levels[known-1].node
	}
	for i := known; i < t.depth; i++ {
		l := &t.levels[i]
		path = &Path{path, l.children[l.current]}
		l.node = path
	}
	return path
}

// String numbers every step but the root, so that no path needs the rest of the document.
func (p *Path) String() string {
	var steps []child
	for ; p != nil; p = p.parent {
		steps = append(steps, p.step)
	}
	if len(steps) == 0 {
		return "/"
	}
	text := []byte("/" + steps[len(steps)-1].name)
	for i := len(steps) - 2; i >= 0; i-- {
		text = append(append(append(text, '/'), steps[i].name...), '[')
		text = append(strconv.AppendInt(text, int64(steps[i].count), 10), ']')
	}
	return string(text)
}

// A Pattern selects the elements on a path. A step without a number matches all siblings of its name.
type Pattern []child

// Parse reads a pattern such as /feed/entry or /feed/entry[3]/title.
func Parse(text string) (Pattern, error) {
	steps, ok := strings.CutPrefix(text, "/")
	if !ok {
		return nil, fmt.Errorf("element path %q does not begin with /", text)
	}
	var pattern Pattern
	for step := range strings.SplitSeq(steps, "/") {
		name, number, numbered := strings.Cut(step, "[")
		if name == "" || strings.ContainsAny(name, "]:*@() \t\r\n") {
			return nil, fmt.Errorf("element path %q: each step is a local name without a prefix, as in /feed/entry[3]", text)
		}
		digits, closed := strings.CutSuffix(number, "]")
		place, err := strconv.ParseUint(digits, 10, 31)
		if numbered && (!closed || err != nil || place == 0) {
			return nil, fmt.Errorf("element path %q: only a number from 1 may stand in brackets", text)
		}
		pattern = append(pattern, child{name, int(place)})
	}
	return pattern, nil
}

// Matches reports whether the innermost open element is on the pattern's path.
func (t *Tracker) Matches(pattern Pattern) bool {
	if t.depth != len(pattern) {
		return false
	}
	for i, want := range pattern {
		got := t.levels[i].children[t.levels[i].current]
		if got.name != want.name || want.count != 0 && got.count != want.count {
			return false
		}
	}
	return true
}

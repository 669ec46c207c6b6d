// Package elementpath names elements by paths such as /feed/entry[3]: local
// names, each with its place among the siblings of that local name.
package elementpath

import (
	"slices"
	"strconv"
)

// A Tracker follows a document's elements. Its zero value stands before the root.
type Tracker struct {
	levels []level // levels[i] counts the children of the open element at depth i
	depth  int

	// HadDSig says that some element has been an XML-DSig Signature. It is noted
	// here because a tracker sees every element, even those that a short cut takes.
	HadDSig bool
}

// DSigNamespace is that of XML-DSig's elements.
const DSigNamespace = "http://www.w3.org/2000/09/xmldsig#"

type level struct {
	children []child
	byName   map[string]int // only once there are too many children to scan
	current  int
	total    int64 // of the children so far
	node     *Path // of the current child, if somebody has asked
}

// A child counts the siblings with one local name.
type child struct {
	name      string
	count     int64
	namespace string // of the first of them
	mixed     bool   // they are not all in that namespace
}

const maxScanned = 16

// Start enters an element.
func (t *Tracker) Start(namespace string, local []byte) {
	if string(local) == "Signature" && namespace == DSigNamespace {
		t.HadDSig = true
	}
	for len(t.levels) < t.depth+2 {
		t.levels = append(t.levels, level{})
	}
	l := &t.levels[t.depth]
	l.current, l.node = l.find(local), nil
	c := &l.children[l.current]
	if c.count == 0 {
		c.namespace, c.mixed = namespace, false
	} else if c.namespace != namespace {
		c.mixed = true
	}
	c.count++
	l.total++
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
	if l.total > 0 {
		for i := range l.children {
			l.children[i].count = 0
		}
	}
	l.total = 0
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
	parent   *Path
	step     child
	position int64 // among all its siblings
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
		path = &Path{path, l.children[l.current], l.total}
		l.node = path
	}
	return path
}

// String numbers every step but the root, so that no path needs the rest of the
// document. Where an earlier sibling has the same local name in another
// namespace, XPath would count differently, so the step is *[n].
func (p *Path) String() string {
	return p.format(func(step *Path) (string, int64) {
		if step.step.mixed {
			return "*", step.position
		}
		return step.step.name, step.step.count
	})
}

// XPath has only steps of *[n], which mean the same in every tool, whatever the namespaces.
func (p *Path) XPath() string {
	return p.format(func(step *Path) (string, int64) { return "*", step.position })
}

func (p *Path) format(spell func(*Path) (name string, number int64)) string {
	var steps []*Path
	for ; p != nil; p = p.parent {
		steps = append(steps, p)
	}
	if len(steps) == 0 {
		return "/"
	}
	var text []byte
	for _, step := range slices.Backward(steps) {
		name, number := spell(step)
		if text = append(append(text, '/'), name...); step.parent != nil {
			text = append(strconv.AppendInt(append(text, '['), number, 10), ']')
		}
	}
	return string(text)
}

package xoxatest

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"unicode/utf16"

	"golang.org/x/text/encoding/charmap"
	"pgregory.net/rapid"

	. "github.com/xoxa-xml/xoxa/internal/dev/testenv"
)

// A Node is what the format covers of an element, text or PI. Its text is normalized already.
type Node struct {
	kind       byte // '(', '-' or '?'
	name       treeName
	text       string
	attributes map[treeName]string
	children   []*Node
}

type treeName struct{ space, local string }

var (
	localNames = rapid.SampledFrom([]string{"a", "b", "a-b", "é", "CDATA", "xmlx", strings.Repeat("long", 8), strings.Repeat("long", 9)})
	treeNames  = rapid.Custom(func(t *rapid.T) treeName {
		return treeName{rapid.SampledFrom([]string{"", "", "", "urn:x", "urn:x:y", "CDATA", "a&b"}).Draw(t, "space"), localNames.Draw(t, "local")}
	})
	words = rapid.StringOfN(rapid.RuneFrom([]rune("ab<>&'\"]\\-é\u00A0€😀")), 1, 40, -1)
	texts = rapid.Custom(func(t *rapid.T) string {
		edge := rapid.SampledFrom([]string{"", " "})
		return edge.Draw(t, "left") + strings.Join(rapid.SliceOfN(words, 1, 3).Draw(t, "words"), " ") + edge.Draw(t, "right")
	})
)

// DrawElement returns a random tree that is at most that deep.
func DrawElement(t *rapid.T, depth int) *Node {
	element := &Node{kind: '(', name: treeNames.Draw(t, "name"), attributes: rapid.MapOfN(treeNames, texts, 0, 4).Draw(t, "attributes")}
	for range rapid.IntRange(0, depth).Draw(t, "children") {
		child := &Node{kind: rapid.SampledFrom([]byte("((--?")).Draw(t, "kind")}
		switch last := len(element.children) - 1; {
		case child.kind == '?':
			child.name.local, child.text = "target", rapid.SampledFrom([]string{"", "x", "x <y> &z;"}).Draw(t, "data")
		case child.kind == '-' && (last < 0 || element.children[last].kind != '-'):
			child.text = texts.Draw(t, "text")
		default:
			child = DrawElement(t, depth-1)
		}
		element.children = append(element.children, child)
	}
	return element
}

func (n *Node) all() []*Node {
	nodes := []*Node{n}
	for _, child := range n.children {
		nodes = append(nodes, child.all()...)
	}
	return nodes
}

// A speller writes a tree in one of its many spellings.
type speller struct {
	*rapid.T
	out, dtd strings.Builder
	highest  rune // that the encoding has
	counter  int
}

func (s *speller) pick(choices ...string) string {
	return rapid.SampledFrom(choices).Draw(s.T, "spelling")
}

func (s *speller) fresh(stem string) string {
	s.counter++
	return fmt.Sprint(stem, s.counter)
}

func (s *speller) characters(text string, inContent bool) string {
	var out strings.Builder
	for _, r := range text {
		choices := []string{fmt.Sprintf("&#%d;", r), fmt.Sprintf("&#x%X;", r)}
		if named := map[rune]string{'<': "&lt;", '>': "&gt;", '&': "&amp;", '"': "&quot;", '\'': "&apos;", ' ': "\r\n\t &#x85;&#x2028;"}[r]; named != "" {
			choices = append(choices, named)
		} else if r <= s.highest {
			choices = append(choices, string(r), string(r), string(r))
		}
		if inContent && r <= s.highest {
			choices = append(choices, "<![CDATA["+string(r)+"]]>", choices[0]+"<!-- c -->", choices[0]+"<?signature x?>")
		}
		out.WriteString(s.pick(choices...))
	}
	if s.pick("in place", "in place", "entity") == "entity" {
		name := s.fresh("e")
		fmt.Fprintf(&s.dtd, `<!ENTITY %s "%s">`, name, strings.NewReplacer("&", "&#38;", `"`, "&#34;").Replace(out.String()))
		return "&" + name + ";"
	}
	return out.String()
}

func (s *speller) element(n *Node, inherited map[string]string) {
	prefixes := maps.Clone(inherited)
	var attributes []string
	add := func(name, value string) {
		quote := s.pick(`"`, "'")
		attributes = append(attributes, s.pick(" ", "\n  ")+name+s.pick("=", " = ")+quote+value+quote)
	}
	declare := func(prefix, uri string) {
		prefixes[prefix] = uri
		add(strings.TrimSuffix("xmlns:"+prefix, ":"), strings.ReplaceAll(uri, "&", "&amp;"))
	}
	qualify := func(name treeName) string {
		for _, prefix := range slices.Sorted(maps.Keys(prefixes)) {
			if prefix != "" && prefixes[prefix] == name.space && s.pick("reuse", "declare") == "reuse" {
				return prefix + ":" + name.local
			}
		}
		prefix := s.fresh("p")
		declare(prefix, name.space)
		return prefix + ":" + name.local
	}
	tag := n.name.local
	if n.name.space != "" && s.pick("prefix", "default") == "prefix" {
		tag = qualify(n.name)
	} else if prefixes[""] != n.name.space {
		declare("", n.name.space)
	}
	for _, name := range slices.SortedFunc(maps.Keys(n.attributes), func(a, b treeName) int { return strings.Compare(fmt.Sprint(a), fmt.Sprint(b)) }) {
		written := name.local
		if name.space != "" {
			written = qualify(name)
		}
		add(written, s.characters(n.attributes[name], false))
	}
	attributes = append(attributes, s.pick("", "", " xml:lang='en'"))
	s.out.WriteString("<" + tag + strings.Join(rapid.Permutation(attributes).Draw(s.T, "order"), ""))
	if len(n.children) == 0 && s.pick("short", "long") == "short" {
		s.out.WriteString("/>")
		return
	}
	s.out.WriteString(">")
	for i := 0; i <= len(n.children); i++ {
		if (i == 0 || n.children[i-1].kind != '-') && (i == len(n.children) || n.children[i].kind != '-') {
			s.out.WriteString(s.pick("", "\n", "\r\n    ", " <!-- c --> "))
		}
		switch {
		case i == len(n.children):
		case n.children[i].kind == '-':
			s.out.WriteString(s.characters(n.children[i].text, true))
		case n.children[i].kind == '?':
			s.out.WriteString("<?target " + strings.ReplaceAll(" "+n.children[i].text+" ", " ", s.pick(" ", "\n\t")) + "?>")
		default:
			s.element(n.children[i], prefixes)
		}
	}
	s.out.WriteString("</" + tag + s.pick(">", " >"))
}

// Spell writes a tree as a document, in a random one of the ways that share a digest.
func Spell(t *rapid.T, root *Node) string {
	s := &speller{T: t, highest: 0x10FFFF}
	encoding := s.pick("UTF-8", "UTF-16", "ISO-8859-1", "windows-1252")
	if !strings.HasPrefix(encoding, "UTF") {
		s.highest = 0xFF
	}
	s.element(root, map[string]string{})
	document := "<?xml version='1.0' encoding='" + encoding + "'?>\n<!DOCTYPE any [" + s.dtd.String() + "]>" + s.out.String() + s.pick("", "\n")
	switch encoding {
	case "UTF-8":
		return s.pick("", "\uFEFF") + document
	case "UTF-16":
		var wide []byte
		for _, unit := range utf16.Encode([]rune("\uFEFF" + document)) {
			wide = append(wide, byte(unit), byte(unit>>8))
		}
		return string(wide)
	}
	return Must(charmap.ISO8859_1.NewEncoder().String(document))
}

// Edit changes something that the format covers.
func Edit(t *rapid.T, root *Node) {
	n := rapid.SampledFrom(root.all()).Draw(t, "edited")
	edits := []func(){func() { n.text += "x" }}
	switch n.kind {
	case '-':
		edits = append(edits, func() { n.text = n.text[:len(n.text)-len(strings.TrimLeft(n.text, " "))] + "\u00A0" + n.text })
		if !strings.HasSuffix(n.text, " ") {
			edits = append(edits, func() { n.text += " " })
		}
	case '?':
		edits = append(edits, func() { n.kind, n.text = '(', "" })
	case '(':
		edits = []func(){
			func() { n.name.local += "x" },
			func() { n.name.space += "x" },
			func() { n.attributes[treeName{"", "added"}] = "" },
			func() { n.children = append(n.children, &Node{kind: '(', name: n.name}) },
		}
		if len(n.children) > 0 {
			edits = append(edits, func() { n.children = n.children[1:] })
			edits = append(edits, func() { n.children = []*Node{{kind: '(', name: n.name, children: n.children}} })
		}
		if value, has := n.attributes[treeName{"", "a"}]; has {
			edits = append(edits, func() { n.attributes[treeName{"", "a"}] = value + "x" })
		}
	}
	edits[rapid.IntRange(0, len(edits)-1).Draw(t, "edit")]()
}

package xoxatest

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
)

// RandomNamespaced returns a document with all that Canonical XML has a rule for:
// declarations that are unused, repeated or undone, xml: attributes, escapes,
// defaults, and comments and PIs in every place. No two of its tags' attributes
// have the same name, and each element has its number in document order as "n".
func RandomNamespaced(r *rand.Rand) string {
	g := &namespacedWriter{Rand: r}
	g.misc()
	g.WriteString(g.pick("", "", `<!DOCTYPE r [<!-- in the DTD --><?in the DTD?><!ATTLIST b d CDATA " default " t NMTOKENS #IMPLIED>]>`))
	g.misc()
	g.element(map[string]string{}, 4)
	g.misc()
	return g.String()
}

type namespacedWriter struct {
	*rand.Rand
	strings.Builder
	elements int
}

func (g *namespacedWriter) pick(choices ...string) string { return choices[g.IntN(len(choices))] }

func (g *namespacedWriter) misc() {
	for range g.IntN(3) {
		g.WriteString(g.pick("\n", "<!-- a <&> \r\n comment -->", "<!---->", "<?p?>", "<?p  <d&>\ta ?>", "<?signature x='y'?>"))
	}
}

func (g *namespacedWriter) characters() (text string) {
	for range g.IntN(5) {
		text += g.pick("a", " ", "\t", "\r\n", "&#13;", "&#9;", "&#10;", "&amp;", "&lt;", ">", `"`, "&apos;", "é", "😀", "\u0085", "some longer words")
	}
	return text
}

func (g *namespacedWriter) element(inherited map[string]string, depth int) {
	scope := maps.Clone(inherited)
	attributes := map[string]string{"n": fmt.Sprintf("n='%d'", g.elements)}
	g.elements++
	for range g.IntN(3) {
		prefix, uri := g.pick("", "", "p", "q", "z", "é"), g.pick("urn:a", "urn:b", "urn:a:b", "http://example.org/")
		if prefix == "" && g.IntN(3) == 0 {
			uri = ""
		}
		scope[prefix] = uri
		attributes["xmlns "+prefix] = strings.TrimSuffix("xmlns:"+prefix, ":") + "='" + uri + "'"
	}
	prefixes := slices.Compact(append([]string{""}, slices.Sorted(maps.Keys(scope))...))
	qualified := func(prefix, local string) string { return strings.TrimPrefix(prefix+":"+local, ":") }
	for range g.IntN(4) {
		prefix, local := g.pick(prefixes...), g.pick("a", "a-b", "b", "t", "é")
		key := local
		if prefix != "" {
			key = scope[prefix] + " " + local
		}
		attributes[key] = qualified(prefix, local) + "='" + g.characters() + "'"
	}
	for range g.IntN(3) {
		written := g.pick("xml:lang='en'", "xml:lang=''", "xml:space='preserve'", fmt.Sprintf("xml:id='i%d'", g.elements),
			"xml:base='http://example.org/a/b'", "xml:base='c/d/'", "xml:base='../e'", "xml:base='/f/g'")
		attributes[written[:strings.IndexByte(written, '=')]] = written
	}
	written := slices.Sorted(maps.Values(attributes))
	g.Shuffle(len(written), func(i, j int) { written[i], written[j] = written[j], written[i] })

	name := qualified(g.pick(prefixes...), g.pick("a", "b", strings.Repeat("long", 9)))
	g.WriteString("<" + name + " " + strings.Join(written, g.pick(" ", "\n  ")))
	if g.IntN(5) == 0 {
		g.WriteString("/>")
		return
	}
	g.WriteString(">")
	for range g.IntN(depth + 2) {
		g.WriteString(g.characters() + g.pick("", "", "", "<![CDATA[<&]]>"))
		if g.misc(); depth > 0 {
			g.element(scope, depth-1)
		}
	}
	g.WriteString("</" + name + " >")
}

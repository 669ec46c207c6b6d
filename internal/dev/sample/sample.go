// Package sample generates the benchmarks' documents. The same size always gives the same bytes.
package sample

import (
	"bufio"
	"fmt"
	"io"
	"math/rand/v2"
	"strings"
)

type generator struct {
	*rand.Rand
	out     *bufio.Writer
	written int64
	words   []string
}

func newGenerator(w io.Writer, seed uint64) *generator {
	g := &generator{Rand: rand.New(rand.NewPCG(seed, 2015)), out: bufio.NewWriter(w)}
	for range 4000 {
		word := make([]byte, 3+g.IntN(4)+g.IntN(5))
		for i := range word {
			word[i] = "etaoinshrdlucmfwypvbg"[min(g.IntN(21), g.IntN(21))]
		}
		g.words = append(g.words, string(word))
	}
	return g
}

func (g *generator) printf(format string, args ...any) {
	n, _ := fmt.Fprintf(g.out, format, args...) // Flush reports a failure
	g.written += int64(n)
}

func (g *generator) phrase(maxWords int) string {
	var text strings.Builder
	for range 1 + g.IntN(maxWords) {
		text.WriteString(g.words[g.IntN(len(g.words))] + " ")
	}
	return text.String()
}

func (g *generator) fields(names ...string) {
	for _, name := range names {
		g.printf("<%s>%s</%[1]s>\n", name, strings.TrimSpace(g.phrase(2)))
	}
}

func (g *generator) references(name, kind string, most int) {
	for range 1 + g.IntN(most) {
		g.printf("<%s %s=\"%[2]s%d\"/>\n", name, kind, g.IntN(3000))
	}
}

func (g *generator) within(name string, content func()) {
	g.printf("<%s>\n", name)
	content()
	g.printf("</%s>\n", name)
}

func (g *generator) prose() {
	g.printf("<text>\n%s", g.phrase(60))
	for g.IntN(5) > 1 {
		g.printf("<%s> %s</%[1]s> %[3]s", []string{"bold", "keyword", "emph"}[g.IntN(3)], g.phrase(20), g.phrase(40))
	}
	g.printf("\n</text>\n")
}

func (g *generator) description() {
	g.within("description", func() {
		if g.IntN(3) > 0 {
			g.prose()
			return
		}
		g.within("parlist", func() {
			for range 2 + g.IntN(4) {
				g.within("listitem", g.prose)
			}
		})
	})
}

func (g *generator) person() {
	g.fields("name", "emailaddress", "phone", "homepage", "creditcard")
	g.within("address", func() { g.fields("street", "city", "country", "zipcode") })
	g.references("interest", "category", 4)
}

// Auction writes about size bytes in the shape of XMark, the benchmark of
// Schmidt and others that Gray's paper uses: items with long prose, and then
// people and auctions with many short fields.
func Auction(w io.Writer, size int64, seed uint64) error {
	g := newGenerator(w, seed)
	section := func(name, entry string, endPercent int64, content func()) {
		g.within(name, func() {
			for id := 0; g.written < size*endPercent/100; id++ {
				g.printf("<%s id=\"%[1]s%d\">\n", entry, id)
				content()
				g.printf("</%s>\n", entry)
			}
		})
	}
	g.printf("<?xml version=\"1.0\" standalone=\"yes\"?>\n")
	g.within("site", func() {
		section("regions", "item", 50, func() {
			g.fields("location", "quantity", "name", "payment")
			g.description()
			g.references("incategory", "category", 6)
			g.within("mailbox", func() {
				for range g.IntN(3) {
					g.within("mail", func() { g.fields("from", "to", "date"); g.prose() })
				}
			})
		})
		section("people", "person", 60, g.person)
		section("open_auctions", "open_auction", 100, func() {
			for range g.IntN(8) {
				g.within("bidder", func() { g.fields("date", "time", "increase"); g.references("personref", "person", 1) })
			}
			g.references("seller", "person", 1)
			g.within("annotation", g.description)
			g.fields("initial", "current", "quantity", "type")
		})
	})
	return g.out.Flush()
}

// Small writes about size bytes of records with short fields, as a message has.
func Small(w io.Writer, size int64, seed uint64) error {
	g := newGenerator(w, seed)
	g.within("people", func() {
		for g.written < size-150 {
			g.within("person", g.person)
		}
	})
	return g.out.Flush()
}

// Namespaces writes about size bytes of an indented feed in which every element
// is in a namespace, and each entry declares more.
func Namespaces(w io.Writer, size int64, seed uint64) error {
	g := newGenerator(w, seed)
	g.printf("<feed xmlns=\"http://www.w3.org/2005/Atom\" xmlns:dc=\"http://purl.org/dc/elements/1.1/\">\n")
	for g.written < size {
		g.printf(`  <entry xmlns:m="urn:example:media:%d" xml:lang="en">
    <title type="text">%s</title>
    <dc:creator>%s</dc:creator>
    <m:content m:width="%d" m:height="%d" dc:format="image/png"/>
    <content type="xhtml">
      <div xmlns="http://www.w3.org/1999/xhtml"><p>%s<em>%s</em></p></div>
    </content>
  </entry>
`, g.IntN(20), g.phrase(6), g.phrase(2), g.IntN(2000), g.IntN(2000), g.phrase(30), g.phrase(3))
	}
	g.printf("</feed>\n")
	return g.out.Flush()
}

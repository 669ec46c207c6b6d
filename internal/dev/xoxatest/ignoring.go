package xoxatest

import (
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
)

// An IgnoringCase is a document, some paths, and the same document with what they select cut out of its text.
type IgnoringCase struct {
	Document, Removed string
	Paths, Unmatched  []string
}

// A remover writes both documents of a case. It matches paths as regular
// expressions, so that it shares nothing with the code that is tested.
type remover struct {
	*rand.Rand
	document, removed strings.Builder
	patterns          []*regexp.Regexp
	matched           []bool
	contents, values  []string
}

func (r *remover) pick(choices ...string) string { return choices[r.IntN(len(choices))] }

func (r *remover) write(text string, kept bool) {
	if r.document.WriteString(text); kept {
		r.removed.WriteString(text)
	}
}

// selects takes a place such as /r,1,1/a,2,5/@k. A step has a name, its number
// among the siblings of that name, and its number among all siblings.
func (r *remover) selects(place string) (selected bool) {
	for i, pattern := range r.patterns {
		if pattern.MatchString(place) {
			r.matched[i], selected = true, true
		}
	}
	return selected
}

func (r *remover) newPath() string {
	const anySteps = `(/[^/@]+)*`
	path, pattern := "/r", `/r,1,1`
	if r.IntN(3) == 0 {
		path, pattern = "", ""
	}
	steps, hasAttribute := r.IntN(3), r.IntN(2) == 0
	if !hasAttribute {
		steps++
	}
	for range steps {
		name, number := r.pick("a", "b", "c", "*"), r.pick("", "", "", "1", "2")
		if path == "" && name == "*" { // which would select the root
			name = "a"
		}
		if path == "" || r.IntN(3) == 0 {
			path, pattern = path+"/", pattern+anySteps
		}
		path += "/" + name
		if number == "" {
			number = `\d+`
		} else {
			path += "[" + number + "]"
		}
		if name == "*" {
			pattern += `/\w+,\d+,` + number
		} else {
			pattern += "/" + name + "," + number + `,\d+`
		}
	}
	if hasAttribute {
		if path == "" || r.IntN(3) == 0 {
			path, pattern = path+"/", pattern+anySteps
		}
		name := r.pick("k", "j", "p", "*")
		path, pattern = path+"/@"+name, pattern+"/@"+strings.Replace(name, "*", `\w+`, 1)
	}
	r.patterns, r.matched = append(r.patterns, regexp.MustCompile("^"+pattern+"$")), append(r.matched, false)
	return path
}

func (r *remover) element(name, place string, depth int, kept bool) {
	kept = !r.selects(place) && kept
	r.write("<"+name, kept)
	if depth == 0 {
		r.write(" xmlns:p='u'", kept)
	} else if r.IntN(6) == 0 {
		r.write(r.pick(" xmlns='d'", " xmlns=''", " xmlns:p='v"+r.pick(r.values...)+"'"), kept)
	}
	for _, i := range r.Perm(3)[:r.IntN(4)] {
		written := []string{"k", "j", "p:k"}[i]
		removed := r.selects(place + "/@" + strings.TrimPrefix(written, "p:"))
		r.write(r.pick(" ", "\n")+written+r.pick("=", " = ")+"'"+r.pick(r.values...)+"'", kept && !removed)
	}
	if depth > 3 || depth > 0 && r.IntN(4) == 0 {
		r.write("/>", kept)
		return
	}
	r.write(">", kept)
	counts := map[string]int{}
	for range r.IntN(12 - 2*depth) {
		if r.IntN(2) == 0 {
			r.write(r.pick(r.contents...), kept)
			continue
		}
		local := r.pick("a", "b", "c")
		counts[local]++
		counts["*"]++
		r.element(r.pick("", "", "p:")+local, fmt.Sprintf("%s/%s,%d,%d", place, local, counts[local], counts["*"]), depth+1, kept)
	}
	r.write("</"+name+">", kept)
}

// RandomIgnoringCase returns a well-formed document that often has unread content.
func RandomIgnoringCase(random *rand.Rand) (c IgnoringCase) {
	r := &remover{
		Rand:     random,
		contents: []string{"one", " two ", " ", "\n", "<!-- <a> -->", "<?p d?>", "<?signature?>", "<![CDATA[<b>]]>", "&amp;"},
		values:   []string{"", "1", `x="y" k=`, "&lt;>"},
	}
	switch r.IntN(3) {
	case 0:
		r.write("<!DOCTYPE r SYSTEM 'absent'>", true)
		r.contents, r.values = append(r.contents, "&t;"), append(r.values, "&v;", "a&w;")
	case 1:
		r.write("<!DOCTYPE r SYSTEM 'absent' [<!ENTITY e 'x&v;'><!ENTITY far SYSTEM 'far.xml'>]>", true)
		r.contents, r.values = append(r.contents, "&t;", "&e;", "&far;"), append(r.values, "&e;")
	}
	for range 1 + r.IntN(3) {
		c.Paths = append(c.Paths, r.newPath())
	}
	r.element("r", "/r,1,1", 0, true)
	for i, path := range c.Paths {
		if !r.matched[i] && !slices.Contains(c.Unmatched, path) {
			c.Unmatched = append(c.Unmatched, path)
		}
	}
	c.Document, c.Removed = r.document.String(), r.removed.String()
	return c
}

//go:build cgo

package diff_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	. "github.com/xoxa-xml/xoxa"
	. "github.com/xoxa-xml/xoxa/internal/dev/testenv"
	. "github.com/xoxa-xml/xoxa/internal/dev/xoxatest"
)

func TestDiff(t *testing.T) {
	lines := strings.Repeat("a line\n", 50_000)
	for _, c := range [][3]string{
		{"<a><b/><b>x</b></a>", "<a>\n<b/>\n<b>y</b></a>", `/a/b[2] | 1 text "x" | 3 text "y"`},
		{"<a>1 000</a>", "<a>1\u00A0000</a>", `/a | 1 text "1 000" | 1 text "1\u00a0000" (differs at U+00A0)`},
		{"<a>é</a>", "<a>è</a>", `/a | 1 text "é" (differs at U+00E9) | 1 text "è" (differs at U+00E8)`},
		{"<a>x</a>", "<a>x </a>", `/a | 1 text "x" | 1 text "x "`},
		{"<a>" + lines + "old\n" + lines + "</a>", "<a>" + lines + "new\n" + lines + "</a>",
			`/a | 50001 text "…line a line a line a line a line a line old a line a line a line a line a line a…" | ` +
				`50001 text "…line a line a line a line a line a line new a line a line a line a line a line a…"`},
		{"<a><b k='1' z=''/></a>", "<a>\n<b z='' k='2'/></a>", `/a/b[1] | 1 attribute k "1" | 2 attribute k "2"`},
		{"<a j='' k=''/>", "<a k=''/>", `/a | 1 attribute j "" | 1 no attribute j`},
		{"<a/>", "<a xmlns:p='u' p:k='v'/>", `/a | 1 no attribute {u}k | 1 attribute {u}k "v"`},
		{"<a><b k='1'/></a>", "<a><c k='2'/></a>", `/a | 1 element b | 1 element c`},
		{"<a xmlns='u'/>", "<a xmlns='v'/>", `/ | 1 element {u}a | 1 element {v}a`},
		{"<a>x</a>", "<a><b/></a>", `/a | 1 text "x" | 1 element b`},
		{"<a>\n</a>", "<a>\n\n<b/></a>", `/a | 2 end of element a | 3 element b`},
		{"<a/>\n<?p x?>", "<a/>", `/ | 2 instruction p "x" | 1 end of document`},
	} {
		d, err := Diff(strings.NewReader(c[0]), strings.NewReader(c[1]))
		OK(t, err)
		Equal(t, fmt.Sprintf("%s | %d %s | %d %s", d.Path, d.A.Line, d.A, d.B.Line, d.B), c[2])
	}
}

func TestDiffSaysWhichDocumentIsAtFault(t *testing.T) {
	_, err := Diff(strings.NewReader("<a/>"), strings.NewReader("<a/><b/>"))
	fault, _ := errors.AsType[*DiffError](err)
	Equal(t, fault.InB, true)
	Fails(t, err, CodeJunkAfterDocElement, "second document: 1:5:")

	d, err := Diff(strings.NewReader("<a>\xE9</a>"), strings.NewReader("<a>é</a>"), WithDiffSides([]Option{WithEncoding("latin1")}, nil))
	OK(t, err)
	Equal(t, d, nil)
}

func FuzzDiff(f *testing.F) {
	SeedWithDocuments(func(document string) { f.Add(document, SeedDocuments[2]) })
	f.Fuzz(func(t *testing.T, a, b string) {
		difference, err := Diff(strings.NewReader(a), strings.NewReader(b))
		digestA, errA := Sum(strings.NewReader(a))
		digestB, errB := Sum(strings.NewReader(b))
		Equal(t, difference == nil && err == nil, errA == nil && errB == nil && digestA.String() == digestB.String())
		Equal(t, err != nil && errA == nil && errB == nil, false)
	})
}

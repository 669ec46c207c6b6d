//go:build cgo

package diff_test

import (
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"

	. "github.com/xoxa-xml/xoxa"
	"github.com/xoxa-xml/xoxa/expat"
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
		sameDigest := errA == nil && errB == nil && digestA.String() == digestB.String()
		if equal := difference == nil && err == nil; equal || !digestA.HasUnread() && !digestB.HasUnread() {
			Equal(t, equal, sameDigest)
		}
		Equal(t, err != nil && errA == nil && errB == nil, false)
	})
}

func TestUnreadContentIsCompared(t *testing.T) {
	const xhtml, unread = "<!DOCTYPE a SYSTEM 'http://example.invalid/x.dtd'", " (with an unread entity)"
	for _, c := range [][3]string{
		{"><a>Soup &euro;4</a>", "><a>Soup &pound;4</a>", `text "Soup &euro;4"` + unread + ` | text "Soup &pound;4"` + unread},
		{"><a>&euro;4</a>", "><a>4&euro;</a>", `text "&euro;4"` + unread + ` | text "4&euro;"` + unread},
		{"><a>x &u; y</a>", "><a>x &u;y</a>", `text "x &u; y"` + unread + ` | text "x &u;y"` + unread},
		{"><a>&u;</a>", "><a>&amp;u;</a>", `text "&u;"` + unread + ` | text "&u;"`},
		{"><a>&u;</a>", "><a/>", `text "&u;"` + unread + ` | end of element a`},
		{"><a k='M&uuml;ller'/>", "><a k='M&ouml;ller'/>", `attribute k "M&uuml;ller"` + unread + ` | attribute k "M&ouml;ller"` + unread},
		{"><a k='1&u;2'/>", "><a k='12&u;'/>", `attribute k "1&u;2"` + unread + ` | attribute k "12&u;"` + unread},
		{"><a j='&u;' k=''/>", "><a j='' k='&u;'/>", `attribute j "&u;"` + unread + ` | attribute j ""`},
		{"><a><b k='&u;'/><b k='&u;'/></a>", "><a><b k='&u;'/><b k=''/></a>", `attribute k "&u;"` + unread + ` | attribute k ""`},
		{"[<!ENTITY e '&u;'>]><a j='&e;' k='&e;'/>", "><a j='&u;' k=''/>", `attribute k "&u;"` + unread + ` | attribute k ""`},
		{"[<!ATTLIST a j (x|y) #IMPLIED k CDATA #FIXED '1&u;2'>]><a/>", "><a k='12'/>", `attribute k "1&u;2"` + unread + ` | attribute k "12"`},
		{"[<!ATTLIST a k NMTOKEN #IMPLIED>]><a k='&u; x'/>", "><a k='&u; x'/>", `attribute k "x" | attribute k " x"`},
		{"><a xmlns='x&u;'/>", "><a xmlns='x&v;'/>", `attribute xmlns "x&u;"` + unread + ` | attribute xmlns "x&v;"` + unread},
		{"[<!ENTITY e SYSTEM '1'>]><a>&e;</a>", "[<!ENTITY e SYSTEM '2'>]><a>&e;</a>", `text "&e;(\"1\")"` + unread + ` | text "&e;(\"2\")"` + unread},
		{"[<!ENTITY % p SYSTEM 'p'>%p;]><a/>", "><a/>", `unread entity %p;("p") | element a`},

		{"><a>Soup &euro;4</a>", "><a>Soup\n  &euro;<!---->4</a>", ""},
		{`><a xmlns:p='u' p:j="'&u;" k='&#65;  &u;&lt;'/>`, "><a k='A &u;&#60;' q:j='&apos;&u;' xmlns:q='u'/>", ""},
		{"[<!ENTITY e '<b k=\"&u;\"/>&u;'>]><a>&e;</a>", "><a><b k='&u;'/>&u;</a>", ""},
		{"[<!ATTLIST a k CDATA '1&u;2'>]><a/>", "><a k='1&u;2'/>", ""},
	} {
		var heard strings.Builder
		d, err := Diff(strings.NewReader(xhtml+c[0]), strings.NewReader(xhtml+c[1]), WithUnreadHandler(func(u Unread) { heard.WriteString(u.String()) }))
		OK(t, err)
		got := ""
		if d != nil {
			got = fmt.Sprintf("%s | %s", d.A, d.B)
		}
		Equal(t, got, c[2])
		Equal(t, heard.Len() > 0, true)
	}
}

func TestDiffReportsUnreadContentWhenItStopsEarly(t *testing.T) {
	document := func(text string) io.Reader {
		return Concat("<!DOCTYPE a SYSTEM 'x'><a>&u;<b>"+text+"</b>", Repeat("<c/>", 1<<40), "")
	}
	var heard []string
	var form strings.Builder
	d, err := Diff(document("1"), document("2"), WithUnreadHandler(func(u Unread) { heard = append(heard, u.String()) }),
		WithDiffSides([]Option{WithNormalForm(&form)}, nil))
	OK(t, err)
	Equal(t, fmt.Sprint(d.Path, heard), "/a/b[1][&u; &u;]")
	Equal(t, strings.HasPrefix(form.String(), Records("(a", "(b", "-1")), true) // without marks
}

func TestDiffHoldsLittleOfAnExpansion(t *testing.T) {
	for _, byEntities := range []bool{false, true} {
		document := Expanding(byEntities)
		allocated := Allocated(func() { Equal(t, Must(Diff(strings.NewReader(document), strings.NewReader(document))), nil) })
		Equal(t, allocated < 48<<20, true)

		// A difference in the middle of the expansion ends both parses there.
		Equal(t, Must(Diff(strings.NewReader(document), strings.NewReader(strings.Replace(document, "<e/>", "<f/>", 1)))).B.Kind, "element")
		Equal(t, expat.LiveParsers(), 0)
	}
}

func TestPathsLeadXPathToTheElement(t *testing.T) {
	const document = "<feed><title/><x:entry xmlns:x='u'/><entry>%d</entry><entry/></feed>"
	d := Must(Diff(strings.NewReader(fmt.Sprintf(document, 1)), strings.NewReader(fmt.Sprintf(document, 2))))
	Equal(t, d.Path, "/feed/*[3]")
	Equal(t, strings.TrimSpace(Run(t, fmt.Sprintf(document, 1), "xmllint", "--xpath", d.Path, "-")), "<entry>1</entry>")
}

package xoxa

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"io"
	"runtime"
	"slices"
	"strings"
	"testing"

	. "github.com/xoxa-xml/xoxa/internal/dev/testenv"
)

// numbered joins count copies of format, in which # is the copy's number and + the next.
func numbered(format string, count int) string {
	var text strings.Builder
	for i := range count {
		text.WriteString(strings.NewReplacer("#I", "#I", "#", fmt.Sprint(i), "+", fmt.Sprint(i+1)).Replace(format))
	}
	return text.String()
}

func TestLimitsAreExact(t *testing.T) {
	depth := WithLimits(Limits{Depth: 2})
	OK(t, sumError("<a><b/><b/></a>", depth))
	Fails(t, sumError("<a><b>\n<c/></b></a>", depth), ErrLimit, "2:1: elements are nested deeper")

	for _, size := range []int{100, 300_000} {
		markup := WithLimits(Limits{MarkupSize: size})
		for _, ends := range [][2]string{{"<b k='", "'/>"}, {"<!--", "-->"}, {"<?p ", "?>"}} {
			token := func(size int) string { return ends[0] + strings.Repeat("x", size-len(ends[0]+ends[1])) + ends[1] }
			OK(t, sumError("<a>"+strings.Repeat("text", size)+token(size)+token(size)+"</a>", markup))
			p := newParser(t, markup)
			for chunk := range slices.Chunk([]byte("<a>"+token(size)+"</a>"), 99) {
				OK(t, p.Parse(chunk, false))
			}
			OK(t, p.Parse(nil, true))
			Equal(t, Must(p.Digest()), Must(Sum(strings.NewReader("<a>"+token(size)+"</a>"))))
			Fails(t, sumError("<a>\n"+token(size+1)+"</a>", markup), ErrLimit, "2:1: a tag, comment, PI")
		}
	}

	const declarations = "<!DOCTYPE a [<!ATTLIST a i CDATA #IMPLIED><!ATTLIST b i CDATA ''><!ATTLIST a j (x|y) #FIXED 'x'>]><a/>"
	OK(t, sumError(declarations, WithLimits(Limits{DeclaredAttributes: 2})))
	Fails(t, sumError(declarations, WithLimits(Limits{DeclaredAttributes: 1})), ErrLimit, "attributes are declared")
	p := newParser(t, WithLimits(Limits{DeclaredAttributes: 1}))
	eventLog(p)
	Fails(t, parse(p, declarations), ErrLimit, "attributes are declared")

	Fails(t, sumError("<a/>", WithLimits(Limits{Amplification: 0.5})), nil, "at least 1")
}

func TestBombsAreRefused(t *testing.T) {
	long := strings.Repeat("x", 100_000)
	laughs := "<!DOCTYPE a [" + numbered("<!ENTITY e# '"+strings.Repeat("&e+;", 10)+"'>", 12) + "<!ENTITY e12 'ha'>]>"
	chain := "<!DOCTYPE a [" + numbered("<!ENTITY e# '&e+;'>", 100_000) + "<!ENTITY e100000 ''>"
	for name, document := range map[string]string{
		"entities in text":           laughs + "<a>&e0;</a>",
		"entities in an attribute":   laughs + "<a k='&e0;'/>",
		"one entity, often":          "<!DOCTYPE a [<!ENTITY e '" + long + "'>]><a>" + strings.Repeat("&e;", 100_000) + "</a>",
		"a default, often":           "<!DOCTYPE a [<!ATTLIST b k CDATA '" + long + "'>]><a>" + strings.Repeat("<b/>", 100_000) + "</a>",
		"a namespace, often":         "<a xmlns='" + long + "'>" + strings.Repeat("<b/>", 100_000) + "</a>",
		"a namespace in one tag":     "<a xmlns:p='" + long + "'" + numbered(" p:k#=''", 50_000) + "/>",
		"a chain that is C's stack":  chain + "]><a>&e0;</a>",
		"the same, still in the DTD": chain + "<!ATTLIST a k CDATA '&e0;'>]><a/>",
		"attributes to go through":   "<!DOCTYPE a [<!ATTLIST b" + numbered(" k# CDATA #IMPLIED", 100_000) + ">]><a>" + strings.Repeat("<b/>", 100_000) + "</a>",
		"nesting":                    strings.Repeat("<a>", 300_000),
	} {
		t.Run(name, func(t *testing.T) {
			Fails(t, sumError(document), ErrLimit, "")
			Fails(t, WriteESIS(io.Discard, strings.NewReader(document)), ErrLimit, "")
		})
	}
}

func TestLargeButFair(t *testing.T) {
	OK(t, sumError("<a"+numbered(" k#='v'", 100_000)+"/>"))
	OK(t, sumError("<a"+numbered(" xmlns:p#='u#' p#:k='v'", 100_000)+"/>"))
	OK(t, sumError("<!DOCTYPE a ["+numbered("<!ENTITY e# '&e+;'>", 10_000)+"<!ENTITY e10000 ''>]><a k='&e0;'>&e0;</a>"))
	Equal(t, normalForm(t, numbered("<a xmlns:p='u#'>", 50_000)+"<p:b/>"+strings.Repeat("</a>", 50_000)),
		strings.Repeat("(a\r\n", 50_000)+records("[u49999 b", "]u49999 b")+strings.Repeat(")a\r\n", 50_000))
}

// trickle gives at most 4 KiB a read, as a slow pipe does.
type trickle struct{ io.Reader }

func (r trickle) Read(p []byte) (int, error) { return r.Reader.Read(p[:min(len(p), 4096)]) }

func hashOf(r io.Reader) string {
	h := sha256.New()
	Must(io.Copy(h, r))
	return fmt.Sprintf("%x", h.Sum(nil))
}

// Were the cost quadratic, this would not end within the tests' time.
func TestSlowHugeAttributeFromAPipe(t *testing.T) {
	Slow(t)
	digest, err := Sum(trickle{concat("<svg href='", Repeat("AAAA", 25<<20), "'/>")})
	OK(t, err)
	Equal(t, digest.String(), hashOf(concat("Ahref CDATA ", Repeat("AAAA", 25<<20), "\r\n(svg\r\n)svg\r\n")))

	p := newParser(t, WithLimits(Limits{}))
	OK(t, p.Parse([]byte("<svg href='"), false))
	for range 25 << 10 {
		OK(t, p.Parse(bytes.Repeat([]byte("A"), 4096), false))
	}
	Must(p.ReadFrom(strings.NewReader("'/>")))
	Equal(t, Must(p.Digest()), digest)

	_, err = Sum(trickle{concat("<a k='", Repeat("A", 1<<40), "")})
	Fails(t, err, ErrLimit, "")
}

func TestSlowFiveGigabytes(t *testing.T) {
	Slow(t)
	line := strings.Repeat("x", 999)
	const lines = 5_000_000
	p := newParser(t)
	var at Position
	p.SetStartElementHandler(func(string, []Attr) { at = p.Position() })
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	_, err := p.ReadFrom(concat("<a>", Repeat(line+"\n", lines), "é<b/></a>"))
	OK(t, err)
	runtime.ReadMemStats(&after)
	Equal(t, after.HeapSys < before.HeapSys+16<<20, true)
	Equal(t, at, Position{Line: lines + 1, Column: 2, Offset: 5_000_000_005})
	Equal(t, Must(p.Digest()).String(), hashOf(concat("(a\r\n-", Repeat(line+" ", lines), "é\r\n(b\r\n)b\r\n)a\r\n")))
}

func TestSlowChunkOverTwoGiB(t *testing.T) { // note 29
	Slow(t)
	const size = 2<<30 + 1000
	chunk := make([]byte, size+len("<a></a>"))
	Must(io.ReadFull(concat("<a>", Repeat("x", size), "</a>"), chunk))
	p := newParser(t)
	OK(t, p.Parse(chunk, true))
	Equal(t, Must(p.Digest()).String(), hashOf(concat("(a\r\n-", Repeat("x", size), "\r\n)a\r\n")))
}

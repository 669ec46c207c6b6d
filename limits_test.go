package xoxa_test

import (
	"bytes"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"math"
	"runtime"
	"slices"
	"strings"
	"testing"

	. "github.com/xoxa-xml/xoxa"
	. "github.com/xoxa-xml/xoxa/internal/dev/testenv"
	. "github.com/xoxa-xml/xoxa/internal/dev/xoxatest"
)

func TestLimitsAreExact(t *testing.T) {
	depth := WithLimits(Limits{Depth: 2})
	OK(t, SumError("<a><b/><b/></a>", depth))
	Fails(t, SumError("<a><b>\n<c/></b></a>", depth), ErrLimit, "2:1: elements are nested deeper")

	for _, size := range []int{100, 300_000} {
		markup := WithLimits(Limits{MarkupSize: size})
		for _, ends := range [][2]string{{"<b k='", "'/>"}, {"<!--", "-->"}, {"<?p ", "?>"}} {
			token := func(size int) string { return ends[0] + strings.Repeat("x", size-len(ends[0]+ends[1])) + ends[1] }
			OK(t, SumError("<a>"+strings.Repeat("text", size)+token(size)+token(size)+"</a>", markup))
			p := NewTestParser(t, markup)
			for chunk := range slices.Chunk([]byte("<a>"+token(size)+"</a>"), 99) {
				OK(t, p.Parse(chunk, false))
			}
			OK(t, p.Parse(nil, true))
			Equal(t, Must(p.Digest()), Must(Sum(strings.NewReader("<a>"+token(size)+"</a>"))))
			Fails(t, SumError("<a>\n"+token(size+1)+"</a>", markup), ErrLimit, "2:1: a tag, comment, PI")
		}
	}

	const declarations = "<!DOCTYPE a [<!ATTLIST a i CDATA #IMPLIED><!ATTLIST b i CDATA ''><!ATTLIST a j (x|y) #FIXED 'x'>]><a/>"
	OK(t, SumError(declarations, WithLimits(Limits{DeclaredAttributes: 2})))
	Fails(t, SumError(declarations, WithLimits(Limits{DeclaredAttributes: 1})), ErrLimit, "attributes are declared")
	p := NewTestParser(t, WithLimits(Limits{DeclaredAttributes: 1}))
	EventLog(p)
	Fails(t, ParseWhole(p, declarations), ErrLimit, "attributes are declared")

	Fails(t, SumError("<a/>", WithLimits(Limits{Amplification: 0.5})), nil, "at least 1")
}

func TestBombsAreRefused(t *testing.T) {
	long := strings.Repeat("x", 100_000)
	laughs := "<!DOCTYPE a [" + Numbered("<!ENTITY e# '"+strings.Repeat("&e+;", 10)+"'>", 12) + "<!ENTITY e12 'ha'>]>"
	chain := "<!DOCTYPE a [" + Numbered("<!ENTITY e# '&e+;'>", 100_000) + "<!ENTITY e100000 ''>"
	for name, document := range map[string]string{
		"entities in text":           laughs + "<a>&e0;</a>",
		"entities in an attribute":   laughs + "<a k='&e0;'/>",
		"one entity, often":          "<!DOCTYPE a [<!ENTITY e '" + long + "'>]><a>" + strings.Repeat("&e;", 100_000) + "</a>",
		"a default, often":           "<!DOCTYPE a [<!ATTLIST b k CDATA '" + long + "'>]><a>" + strings.Repeat("<b/>", 100_000) + "</a>",
		"a namespace, often":         "<a xmlns='" + long + "'>" + strings.Repeat("<b/>", 100_000) + "</a>",
		"a namespace in one tag":     "<a xmlns:p='" + long + "'" + Numbered(" p:k#=''", 50_000) + "/>",
		"a chain that is C's stack":  chain + "]><a>&e0;</a>",
		"the same, still in the DTD": chain + "<!ATTLIST a k CDATA '&e0;'>]><a/>",
		"attributes to go through":   "<!DOCTYPE a [<!ATTLIST b" + Numbered(" k# CDATA #IMPLIED", 100_000) + ">]><a>" + strings.Repeat("<b/>", 100_000) + "</a>",
		"nesting":                    strings.Repeat("<a>", 300_000),
	} {
		t.Run(name, func(t *testing.T) {
			Fails(t, SumError(document), ErrLimit, "")
			Fails(t, WriteESIS(io.Discard, strings.NewReader(document)), ErrLimit, "")
		})
	}
}

func TestLargeButFair(t *testing.T) {
	OK(t, SumError("<a"+Numbered(" k#='v'", 100_000)+"/>"))
	OK(t, SumError("<a"+Numbered(" xmlns:p#='u#' p#:k='v'", 100_000)+"/>"))
	OK(t, SumError("<!DOCTYPE a ["+Numbered("<!ENTITY e# '&e+;'>", 10_000)+"<!ENTITY e10000 ''>]><a k='&e0;'>&e0;</a>"))
	Equal(t, NormalForm(t, Numbered("<a xmlns:p='u#'>", 50_000)+"<p:b/>"+strings.Repeat("</a>", 50_000)),
		strings.Repeat("(a\r\n", 50_000)+Records("[u49999 b", "]u49999 b")+strings.Repeat(")a\r\n", 50_000))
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
	digest, err := Sum(trickle{Concat("<svg href='", Repeat("AAAA", 25<<20), "'/>")})
	OK(t, err)
	Equal(t, digest.String(), hashOf(Concat("Ahref CDATA ", Repeat("AAAA", 25<<20), "\r\n(svg\r\n)svg\r\n")))

	p := NewTestParser(t, WithLimits(Limits{}))
	OK(t, p.Parse([]byte("<svg href='"), false))
	for range 25 << 10 {
		OK(t, p.Parse(bytes.Repeat([]byte("A"), 4096), false))
	}
	Must(p.ReadFrom(strings.NewReader("'/>")))
	Equal(t, Must(p.Digest()), digest)

	_, err = Sum(trickle{Concat("<a k='", Repeat("A", 1<<40), "")})
	Fails(t, err, ErrLimit, "")
}

func TestSlowFiveGigabytes(t *testing.T) {
	Slow(t)
	line := strings.Repeat("x", 999)
	const lines = 5_000_000
	p := NewTestParser(t)
	var at Position
	p.SetStartElementHandler(func(string, []Attr) { at = p.Position() })
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	_, err := p.ReadFrom(Concat("<a>", Repeat(line+"\n", lines), "é<b/></a>"))
	OK(t, err)
	runtime.ReadMemStats(&after)
	Equal(t, after.HeapSys < before.HeapSys+16<<20, true)
	Equal(t, at, Position{Line: lines + 1, Column: 2, Offset: 5_000_000_005})
	Equal(t, Must(p.Digest()).String(), hashOf(Concat("(a\r\n-", Repeat(line+" ", lines), "é\r\n(b\r\n)b\r\n)a\r\n")))
}

func TestSlowErrorPastTwoGiB(t *testing.T) {
	Slow(t)
	const lines = 2_200_000
	for _, line := range []string{strings.Repeat("x", 999) + "\n", "<b/>" + strings.Repeat("x", 995) + "\n"} { // for one parser, and for several
		_, err := Sum(Concat("<a>", Repeat(line, lines), "é</b>"))
		fault, _ := errors.AsType[*Error](err)
		Fails(t, err, CodeTagMismatch, "")
		Equal(t, fault.Position, Position{Line: lines + 1, Column: 4, Offset: 2_200_000_007})
	}
}

func TestSlowChunkOverTwoGiB(t *testing.T) { // note 29
	Slow(t)
	size := int64(2<<30 + 1000)
	if size > math.MaxInt {
		t.Skip("no slice is that large here")
	}
	chunk := make([]byte, size+int64(len("<a></a>")))
	Must(io.ReadFull(Concat("<a>", Repeat("x", size), "</a>"), chunk))
	p := NewTestParser(t)
	OK(t, p.Parse(chunk, true))
	Equal(t, Must(p.Digest()).String(), hashOf(Concat("(a\r\n-", Repeat("x", size), "\r\n)a\r\n")))
}

package denorm_test

import (
	"io"
	"os"
	"strings"
	"testing"

	"pgregory.net/rapid"

	. "github.com/xoxa-xml/xoxa"
	. "github.com/xoxa-xml/xoxa/internal/dev/testenv"
	. "github.com/xoxa-xml/xoxa/internal/dev/xoxatest"
)

func TestMain(m *testing.M) {
	SeedRapid()
	os.Exit(m.Run())
}

func TestDenormalize(t *testing.T) {
	Equal(t, Denormalized(t, Records("?p ", "Ak CDATA <\"", "Bv k CDATA ", "[u a", "-x & y", "(b", ")b", "]u a")),
		`<?xml version="1.0" encoding="UTF-8"?>`+"\n<?p?>\n"+`<a xmlns="u" k="&lt;&quot;" xmlns:n1="v" n1:k="">x &amp; y<b xmlns=""/></a>`+"\n")
	for shift := range 8 { // so that the reader's buffer ends inside a character, and inside CR LF
		form := Records("(a", "-"+strings.Repeat("x", shift)+strings.Repeat("€ ", (60<<10)/4-1), ")a")
		Equal(t, NormalForm(t, Denormalized(t, form)), form)
	}
}

func TestDenormalizeRefusesWithTheLine(t *testing.T) {
	for form, message := range map[string]string{
		"":                                  "1:1: not a normal form: the input ends",
		"<a/>":                              `1:1: not a normal form: no record begins with "<"`,
		"(a\n)a\n":                          "1:1: not a normal form: the record does not end with CR LF",
		Records("(a"):                       "2:1: not a normal form: the input ends",
		Records("(a", ")b"):                 "2:1: not a normal form: this is not the end",
		Records("(a", ")a", "(b", ")b"):     "3:1: not a normal form: there is a second root",
		Records("-x"):                       "1:1: not a normal form: text must be inside",
		Records("(a", "-x", "-y", ")a"):     "3:1: not a normal form: text must be",
		Records("(a", "- ", ")a"):           "2:1: not a normal form: blank text",
		Records("(a", "-x  y", ")a"):        "2:1: not a normal form: the record holds white space",
		Records("(a", "-\xFF", ")a"):        "2:1: not a normal form: the record holds bytes",
		Records("(a b", ")a b"):             "is not a name",
		Records("(a×", ")a×"):               "is not a name",
		Records("(p:a", ")p:a"):             "is not a name",
		Records("Ab CDATA ", "Aa CDATA "):   "2:1: not a normal form: attributes must be sorted",
		Records("Aa CDATA 1", "Aa CDATA 2"): "2:1: not a normal form: attributes must be sorted",
		Records("Axmlns CDATA u"):           "namespace declarations",
		Records("Aa 1"):                     "lacks a field",
		Records("Aa CDATA ", "?p "):         "2:1: not a normal form: attributes must be followed",
		Records("?signature x"):             "no record has the target",
		Records("?p a?>b"):                  "cannot hold ?>",
	} {
		Fails(t, Denormalize(io.Discard, strings.NewReader(form)), ErrNotNormalForm, message)
	}
	Fails(t, Denormalize(io.Discard, strings.NewReader(Records("(a", "(b")), WithLimits(Limits{Depth: 1})), ErrLimit, "2:1:")
}

func TestDenormalizeKeepsTheNormalForm(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		form := NormalForm(t, Spell(t, DrawElement(t, 4)))
		Equal(t, NormalForm(t, Denormalized(t, form)), form)
	})
}

func FuzzDenormalize(f *testing.F) {
	for _, v := range Vectors() {
		f.Add(v.Form)
	}
	f.Fuzz(func(t *testing.T, form string) {
		var document strings.Builder
		if err := Denormalize(&document, strings.NewReader(form)); err != nil {
			Fails(t, err, ErrNotNormalForm, "")
			return
		}
		Equal(t, NormalForm(t, document.String()), form)
	})
}

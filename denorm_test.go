package xoxa

import (
	"io"
	"strings"
	"testing"

	. "github.com/xoxa-xml/xoxa/internal/dev/testenv"
)

func denormalized(t T, form string) string {
	t.Helper()
	var document strings.Builder
	OK(t, Denormalize(&document, strings.NewReader(form)))
	return document.String()
}

func TestDenormalize(t *testing.T) {
	Equal(t, denormalized(t, records("?p ", "Ak CDATA <\"", "Bv k CDATA ", "[u a", "-x & y", "(b", ")b", "]u a")),
		`<?xml version="1.0" encoding="UTF-8"?>`+"\n<?p?>\n"+`<a xmlns="u" k="&lt;&quot;" xmlns:n1="v" n1:k="">x &amp; y<b xmlns=""/></a>`+"\n")
	for shift := range 8 { // so that the reader's buffer ends inside a character, and inside CR LF
		form := records("(a", "-"+strings.Repeat("x", shift)+strings.Repeat("€ ", readSize/4-1), ")a")
		Equal(t, normalForm(t, denormalized(t, form)), form)
	}
}

func TestDenormalizeRefusesWithTheLine(t *testing.T) {
	for form, message := range map[string]string{
		"":                                  "1:1: not a normal form: the input ends",
		"<a/>":                              `1:1: not a normal form: no record begins with "<"`,
		"(a\n)a\n":                          "1:1: not a normal form: the record does not end with CR LF",
		records("(a"):                       "2:1: not a normal form: the input ends",
		records("(a", ")b"):                 "2:1: not a normal form: this is not the end",
		records("(a", ")a", "(b", ")b"):     "3:1: not a normal form: there is a second root",
		records("-x"):                       "1:1: not a normal form: text must be inside",
		records("(a", "-x", "-y", ")a"):     "3:1: not a normal form: text must be",
		records("(a", "- ", ")a"):           "2:1: not a normal form: blank text",
		records("(a", "-x  y", ")a"):        "2:1: not a normal form: the record holds white space",
		records("(a", "-\xFF", ")a"):        "2:1: not a normal form: the record holds bytes",
		records("(a b", ")a b"):             "is not a name",
		records("(a×", ")a×"):               "is not a name",
		records("(p:a", ")p:a"):             "is not a name",
		records("Ab CDATA ", "Aa CDATA "):   "2:1: not a normal form: attributes must be sorted",
		records("Aa CDATA 1", "Aa CDATA 2"): "2:1: not a normal form: attributes must be sorted",
		records("Axmlns CDATA u"):           "namespace declarations",
		records("Aa 1"):                     "lacks a field",
		records("Aa CDATA ", "?p "):         "2:1: not a normal form: attributes must be followed",
		records("?signature x"):             "no record has the target",
		records("?p a?>b"):                  "cannot hold ?>",
	} {
		Fails(t, Denormalize(io.Discard, strings.NewReader(form)), ErrNotNormalForm, message)
	}
	Fails(t, Denormalize(io.Discard, strings.NewReader(records("(a", "(b")), WithLimits(Limits{Depth: 1})), ErrLimit, "2:1:")
}

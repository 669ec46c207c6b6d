//go:build cgo

package form_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	. "github.com/xoxa-xml/xoxa"
	. "github.com/xoxa-xml/xoxa/internal/dev/testenv"
	. "github.com/xoxa-xml/xoxa/internal/dev/xoxatest"
	"github.com/xoxa-xml/xoxa/internal/form"
	"github.com/xoxa-xml/xoxa/internal/names"
	"github.com/xoxa-xml/xoxa/internal/tape"
)

func TestESIS(t *testing.T) {
	const everyKind = `<!DOCTYPE a SYSTEM "x" [<!ELEMENT a (p:b|c)*><!ELEMENT p:b (c)><!ELEMENT c (#PCDATA)>]>` +
		`<a xmlns:p="u" z="\" xml:lang="x&#13;&#x85;&#x2028;"> <!--c--> <p:b xmlns="" xmlns:q="v">` + "\n" +
		`</p:b> x<c> </c>&gone;<?signature a='b' ?></a>`
	want := strings.Join([]string{
		"Mp u", `Az CDATA \\`, `Bhttp://www.w3.org/XML/1998/namespace lang CDATA x\r\u0085\u2028`, "(a", "=  ",
		"M ", "Mq v", "[u b", `=\n`, "]u b", "mq", "m", "- x", "(c", "- ", ")c", "Xgone", "?signature a='b' ", ")a", "mp", "",
	}, "\n")
	for document, want := range map[string]string{
		everyKind: want,
		ReadFile("../../testdata/vectors/paper-figure.xml"): ReadFile("../../testdata/vectors/paper-figure.esis"),
	} {
		var esis strings.Builder
		OK(t, WriteESIS(&esis, strings.NewReader(document)))
		Equal(t, esis.String(), want)

		esis.Reset()
		p := NewTestParser(t, WithESIS(&esis), WithNamespaces(' '))
		EventLog(p) // whose handlers take the declarations from the tap (note 6)
		for i := range len(document) {
			OK(t, p.Parse([]byte{document[i]}, i == len(document)-1))
		}
		Equal(t, esis.String(), want)
	}
}

func TestDocumentsWithoutANormalForm(t *testing.T) {
	for _, c := range []struct {
		document string
		code     Code
		message  string
	}{
		{"<a>\n <p:b/></a>", CodeUnboundPrefix, `2:2: unbound prefix: the prefix "p" is not declared`},
		{"<a><b xmlns:p='u'/><c p:k=''/></a>", CodeUnboundPrefix, "1:20:"},
		{"<a:b:c xmlns:a='u'/>", CodeInvalidToken, "one colon"},
		{"<a xmlns:p='u' p:1=''/>", CodeInvalidToken, "one colon"},
		{"<a xmlns:p='u' p:\u0660=''/>", CodeInvalidToken, "one colon"},
		{"<:a/>", CodeInvalidToken, "one colon"},
		{"<a xmlns:=''/>", CodeInvalidToken, "one colon"},
		{"<a xmlns:p=''/>", CodeUndeclaringPrefix, "XML 1.1"},
		{"<a xmlns:xml='u'/>", CodeReservedPrefixXML, "1:1:"},
		{"<a xmlns:xmlns='u'/>", CodeReservedPrefixXMLNS, "1:1:"},
		{"<a xmlns='" + names.XMLURI + "'/>", CodeReservedNamespaceURI, "1:1:"},
		{"<a xmlns:p='u' xmlns:q='u' p:k='1' b='' q:k='2'/>", CodeDuplicateAttribute, `"u k"`},
		{"<p:a xmlns:p='u' xmlns='x&#10;y'>\n\n<b/></p:a>", 0, "3:1: the namespace"},
		{"<a xmlns:p='u v' p:CDATA=''/>", 0, "CDATA"},
		{"<a xmlns:p='CDATA v' p:k=''/>", 0, "CDATA"},
	} {
		err := SumError(c.document)
		Fails(t, err, ErrNoNormalForm, c.message)
		fault, _ := errors.AsType[*Error](err)
		Equal(t, fault.Code, c.code)

		// A Parser goes on, and only its digest is refused.
		p := NewTestParser(t)
		log := EventLog(p)
		OK(t, ParseWhole(p, c.document))
		Equal(t, strings.Count(log.String(), "start["), strings.Count(log.String(), "end["))
		Fails(t, DigestError(p), ErrNoNormalForm, c.message)

		p = NewTestParser(t, WithNamespaces('|'))
		_ = ParseWhole(p, c.document)
		Fails(t, DigestError(p), nil, fmt.Sprintf("%d:", fault.Line))
	}
}

func TestUnusualDocumentsWithANormalForm(t *testing.T) {
	for document, form := range map[string]string{
		"<a xmlns:p='CDATA' p:CDATA='CDATA'/>":   Records("BCDATA CDATA CDATA CDATA", "(a", ")a"),
		"<a xmlns:p='unused&#10;'/>":             Records("(a", ")a"),
		"<a xmlns:p='u' p:é='' xmlnsx=''/>":      Records("Axmlnsx CDATA ", "Bu é CDATA ", "(a", ")a"),
		"<!DOCTYPE a [<?p:q  x &#32;?>]><a/>":    Records("?p:q x &#32;", "(a", ")a"),
		"<a>x<?signature?> <?signature?>y</a>":   Records("(a", "-x y", ")a"),
		"<a> <![CDATA[]]><!---->\n&#x2028;</a>":  Records("(a", ")a"),
		"<a>\n<!---->x<b/>\n</a>":                Records("(a", "- x", "(b", ")b", ")a"),
		"<a>\u2029\u2128\u00A8\u0084\u2028x</a>": Records("(a", "-\u2029\u2128\u00A8\u0084 x", ")a"),
	} {
		Equal(t, NormalForm(t, document), form)
	}
}

// Spaces of two and three bytes must survive every cut: between tapes, pieces of output and blocks.
func TestLongTextAtEveryAlignment(t *testing.T) {
	for shift := range 9 {
		text := strings.Repeat("x", shift) + strings.Repeat("é\u2028\u0085 y", 40_000)
		collapsed := strings.Repeat("x", shift) + strings.Repeat("é y", 40_000)
		Equal(t, NormalForm(t, "<a k='"+text+"'>"+text+"<?p "+text+"?></a>"),
			Records("Ak CDATA "+collapsed, "(a", "-"+collapsed, "?p "+collapsed, ")a"))
	}
}

// The short cut writes without checking for room, so it gets its largest tags at many places in the output.
func TestLargestPlainTags(t *testing.T) {
	name := strings.Repeat("n", form.BlockSize)
	for _, size := range []int{0, 1, form.MaxPlainNamespace, form.MaxPlainNamespace + 1, 4 * form.OutputSize} {
		var document strings.Builder
		fmt.Fprintf(&document, "<a xmlns='%s' xmlns:p='v'>", strings.Repeat("u", size))
		for i := range 64 {
			value := strings.Repeat("v", form.OutputPiece-form.BlockSize-2*tape.LengthSize)
			fmt.Fprintf(&document, "%s<%s %[2]s='%s'><p:b><c xmlns=''><d/></c><e/></p:b></%[2]s>", strings.Repeat("t", 127*i), name, value)
		}
		document.WriteString("</a>")
		Equal(t, NormalForm(t, document.String()), NaiveForm(NaiveRecords(t, document.String())))
	}
}

// A pipe into gpg does not pass on the exit status, so the bytes alone must show the fault.
func TestABrokenDocumentNeverGivesAWholeForm(t *testing.T) {
	for _, chosen := range []Option{WithForm(FormNormal), WithForm(FormC14NComments)} {
		for size := form.OutputSize - 20; size < form.OutputSize+20; size++ {
			document := "<r><e k='" + strings.Repeat("x", size/2) + "'>" + strings.Repeat("x", size-size/2-20) + "</e></r>"
			whole := NormalForm(t, document, chosen)
			for _, junk := range []string{"<?p x?><evil/>", "<!--c--><evil/>"} {
				var part strings.Builder
				Fails(t, Normalize(&part, strings.NewReader(document+junk), chosen), CodeJunkAfterDocElement, "")
				Equal(t, part.String() == whole, false)
			}
		}
	}
}

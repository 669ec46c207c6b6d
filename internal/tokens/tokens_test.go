//go:build cgo

package tokens_test

import (
	"encoding/xml"
	"fmt"
	"io"
	"reflect"
	"strings"
	"testing"
	"testing/iotest"

	. "github.com/xoxa-xml/xoxa"
	. "github.com/xoxa-xml/xoxa/internal/dev/testenv"
	. "github.com/xoxa-xml/xoxa/internal/dev/xoxatest"
)

func TestDecodeFillsTheSameStructs(t *testing.T) {
	type item struct {
		XMLName xml.Name
		ID      int        `xml:"urn:p id,attr"`
		Lang    string     `xml:"http://www.w3.org/XML/1998/namespace lang,attr"`
		Others  []xml.Attr `xml:",any,attr"`
		Text    string     `xml:",chardata"`
		Comment string     `xml:",comment"`
		Deep    []string   `xml:"x>y"`
	}
	type list struct {
		XMLName xml.Name `xml:"p list"`
		Items   []item   `xml:",any"`
	}
	// The namespace "p" is also a prefix, so resolving names twice would show.
	document := `<?xml version="1.0"?><list xmlns="p" xmlns:p="urn:p">` + strings.Repeat(`
		<item p:id="7" xml:lang="en" k="a&amp;b">one<!--c--> two<![CDATA[<3>]]><x><y>é</y><y/></x></item>
		<p:other xmlns="">`+"\r\n"+`</p:other>`, 5000) + "</list><?after root?>"

	var want list
	OK(t, xml.Unmarshal([]byte(document), &want))
	Equal(t, len(want.Items), 10_000)
	for _, r := range []io.Reader{strings.NewReader(document), iotest.HalfReader(strings.NewReader(document))} {
		var got list
		tr := NewTestTokenReader(t, r)
		OK(t, xml.NewTokenDecoder(tr).Decode(&got))
		Equal(t, reflect.DeepEqual(got, want), true)
		Equal(t, Must(tr.Digest()), Must(Sum(strings.NewReader(document))))
	}
}

func TestTextReachesItsReaderWhole(t *testing.T) {
	tr := NewTestTokenReader(t, iotest.OneByteReader(strings.NewReader("<a>admin<!--c-->@evil<?signature s?>.example<?p?>x</a>")))
	got := ""
	token, err := tr.Token()
	for ; err == nil; token, err = tr.Token() {
		got += fmt.Sprintf("%s ", token)
	}
	Equal(t, err, io.EOF)
	Equal(t, got, "{{ a} []} admin@evil.example c {signature s} {p } x {{ a}} ")
}

func TestTokenReaderReportsFaults(t *testing.T) {
	var v struct{ B string }
	tr := NewTestTokenReader(t, Concat("<a><B>x</B></a>", Repeat(" ", 1<<20), "junk"))
	OK(t, xml.NewTokenDecoder(tr).Decode(&v))
	_, err := tr.Digest()
	Fails(t, err, CodeJunkAfterDocElement, "")

	Fails(t, xml.NewTokenDecoder(NewTestTokenReader(t, strings.NewReader("<a><B>"))).Decode(&v), CodeNoElements, "1:7")

	// encoding/xml allows an undeclared prefix, so only the digest is refused.
	tr = NewTestTokenReader(t, Concat("<a><p:c/>", Repeat("<c/>", 200_000), "<B>y</B></a>"))
	OK(t, xml.NewTokenDecoder(tr).Decode(&v))
	Equal(t, v.B, "y")
	_, err = tr.Digest()
	Fails(t, err, CodeUnboundPrefix, "")

	tr = NewTestTokenReader(t, strings.NewReader("<a/>"))
	OK(t, tr.Close())
	_, err = tr.Token()
	Fails(t, err, ErrClosed, "")
}

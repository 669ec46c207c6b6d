//go:build cgo

package tokens_test

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"reflect"
	"slices"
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

// allTokens returns the tokens as text, and the error after them.
func allTokens(tr *TokenReader, log *strings.Builder) error {
	for {
		token, err := tr.Token()
		if err != nil {
			return err
		}
		fmt.Fprintf(log, "%s", token)
	}
}

func TestNoTokenLacksUnreadContent(t *testing.T) {
	const xhtml, a = "<!DOCTYPE a SYSTEM 'http://example.invalid/x.dtd'", "{{ a} []}"
	for _, c := range []struct{ document, before, place, after string }{
		{">\n<a>Soup &u;4</a>", a, "2:9", "Soup 4{{ a}}"},
		{">\n<a>x<b k='M&u;ller'/></a>", a + "x", "2:5", "{{ b} [{{ k} Mller}]}{{ b}}{{ a}}"},
		{"[<!ENTITY e '<b k=\"&u;\"/>'>]>\n<a>&e;</a>", a, "2:4", "{{ b} [{{ k} }]}{{ b}}{{ a}}"},
		{"[<!ENTITY u SYSTEM 'u'>]>\n<a>1&u;2</a>", a, "2:5", "12{{ a}}"},
		{"[<!ATTLIST a k CDATA\n'1&u;2'>]><a/>", "", "2:1", "{{ a} [{{ k} 12}]}{{ a}}"},
		{">\n<a><p:b k='&lt;'/>&u;</a>", a + "{{p b} [{{ k} <}]}{{p b}}", "2:19", "{{ a}}"}, // which has no digest
	} {
		for _, wrap := range []func(io.Reader) io.Reader{iotest.OneByteReader, iotest.DataErrReader} {
			var log strings.Builder
			tr := NewTestTokenReader(t, wrap(strings.NewReader(xhtml+c.document)))
			Fails(t, allTokens(tr, &log), ErrUnread, c.place+": the entity &u; was not read")
			Fails(t, allTokens(tr, &log), ErrUnread, "")
			Equal(t, log.String(), c.before)
			digest, err := tr.Digest()
			Equal(t, digest.HasUnread(), err == nil)

			log.Reset()
			tr = NewTestTokenReader(t, iotest.OneByteReader(strings.NewReader(xhtml+c.document)), WithUnreadHandler(func(u Unread) { log.WriteString(u.String()) }))
			Equal(t, allTokens(tr, &log), io.EOF)
			Equal(t, log.String(), c.before+"&u;"+c.after)
		}
	}
}

func TestTokenReaderHoldsLittleOfAnExpansion(t *testing.T) {
	document := Expanding(true)
	tr, tokens := NewTestTokenReader(t, strings.NewReader(document)), 0
	allocated := Allocated(func() {
		for _, err := tr.Token(); err == nil; _, err = tr.Token() {
			tokens++
		}
	})
	Equal(t, tokens, 2_000_005)
	Equal(t, allocated < 32<<20, true)
	Equal(t, Must(tr.Digest()), Must(Sum(strings.NewReader(document))))

	// Digest and Close both work while the parser waits in the middle of an entity.
	for _, closes := range []bool{false, true} {
		tr = NewTestTokenReader(t, strings.NewReader(document))
		for range 1000 {
			Must(tr.Token())
		}
		if closes {
			OK(t, tr.Close())
		} else {
			Equal(t, Must(tr.Digest()), Must(Sum(strings.NewReader(document))))
		}
	}
}

// errBlocked stands for a pipe that stays open: to read on would be to wait for ever.
var errBlocked = errors.New("the reader would block")

func TestATagThatHasArrivedIsDelivered(t *testing.T) {
	for _, size := range []int{5000, 64 << 10, 1 << 20} {
		for _, filler := range []string{"x", ">"} {
			if size > 64<<10 && filler == ">" {
				continue
			}
			blocked := false
			pieces := slices.Collect(slices.Chunk([]byte("<a k='"+strings.Repeat(filler, size-len("<a k=''>"))+"'>"), 1000))
			tr := NewTestTokenReader(t, readerFunc(func(p []byte) (int, error) {
				if blocked = len(pieces) == 0; blocked {
					return 0, errBlocked
				}
				n := copy(p, pieces[0])
				if pieces[0] = pieces[0][n:]; len(pieces[0]) == 0 {
					pieces = pieces[1:]
				}
				return n, nil
			}))
			Equal(t, Must(tr.Token()).(xml.StartElement).Name.Local, "a")
			Equal(t, blocked, false)
		}
	}
}

type readerFunc func([]byte) (int, error)

func (f readerFunc) Read(p []byte) (int, error) { return f(p) }

func TestAReadersPanicReachesTheCaller(t *testing.T) {
	tr := NewTestTokenReader(t, readerFunc(func([]byte) (int, error) { panic("boom") }))
	defer func() { Equal(t, recover(), "boom") }()
	_, _ = tr.Token()
}

func TestEmptyInputIsNoEOF(t *testing.T) {
	_, err := NewTestTokenReader(t, strings.NewReader("")).Token()
	Fails(t, err, CodeNoElements, "the input is empty")
}

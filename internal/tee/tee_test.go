package tee_test

import (
	"encoding/xml"
	"io"
	"strings"
	"testing"
	"testing/iotest"

	. "github.com/xoxa-xml/xoxa"
	. "github.com/xoxa-xml/xoxa/internal/dev/testenv"
	. "github.com/xoxa-xml/xoxa/internal/dev/xoxatest"
	"github.com/xoxa-xml/xoxa/signature"
)

func newReader(t *testing.T, input io.Reader, options ...Option) *Reader {
	r := Must(NewReader(input, options...))
	t.Cleanup(func() { OK(t, r.Close()) })
	return r
}

func TestBytesPassUnchanged(t *testing.T) {
	large, form := LargeDocument()
	for _, v := range append(Vectors(), Vector{Name: "large", Document: large, Form: form}) {
		if v.Form == "" {
			continue
		}
		for _, input := range []io.Reader{strings.NewReader(v.Document), iotest.DataErrReader(iotest.HalfReader(strings.NewReader(v.Document)))} {
			r := newReader(t, input, WithUnreadHandler(func(Unread) {}))
			OK(t, iotest.TestReader(r, []byte(v.Document)))
			Equal(t, Must(r.Digest()).String(), SHA256Hex(v.Form))
		}
	}
}

func TestAFaultIsNeverTheEnd(t *testing.T) {
	for document, want := range map[string]error{"": CodeNoElements, "<a>": CodeNoElements, "<a/>x": CodeJunkAfterDocElement, "<p:a/>": ErrNoNormalForm} {
		r := newReader(t, strings.NewReader(document))
		passed, err := io.ReadAll(r)
		Equal(t, string(passed), document)
		Fails(t, err, want, "")
		_, err = r.Digest()
		Fails(t, err, want, "")
	}
	_, err := io.ReadAll(newReader(t, FailingReader("<a/>")))
	Fails(t, err, ErrInjected, "")

	r := newReader(t, strings.NewReader("<a/>"))
	digest := Must(r.Digest())
	_, err = io.ReadAll(r)
	Fails(t, err, nil, "was not kept")
	OK(t, r.Close())
	_, err = io.ReadAll(r)
	Fails(t, err, ErrClosed, "")
	Equal(t, Must(r.Digest()), digest)
}

func TestUnreadContentIsWithheld(t *testing.T) {
	// Each byte of this padding triples in UTF-8, so the converter could fall behind the input.
	for size := 0; size < 200_000; size += 7001 {
		document := "<?xml version='1.0' encoding='windows-1252'?><!DOCTYPE a SYSTEM 'absent'><a>" + strings.Repeat("\x80", size) + "<b k='&euro;'/></a>"
		r := newReader(t, strings.NewReader(document))
		passed, err := io.ReadAll(r)
		Fails(t, err, ErrUnread, "&euro;")
		Equal(t, strings.Contains(string(passed), "&euro;'/>"), false)
		_, err = r.Digest()
		Fails(t, err, ErrUnread, "&euro;")

		heard := 0
		r = newReader(t, strings.NewReader(document), WithUnreadHandler(func(Unread) { heard++ }))
		Equal(t, string(Must(io.ReadAll(r))), document)
		Equal(t, Must(r.Digest()).HasUnread(), true)
		Equal(t, heard, 1)
	}
}

func TestDecodingAndVerifying(t *testing.T) {
	var signed strings.Builder
	OK(t, signature.Sign(&signed, strings.NewReader("<a><b>1</b></a>"), Must(signature.NewDigestSigner(SHA256))))
	padded := signed.String() + strings.Repeat(" ", 1<<20)
	for document, passes := range map[string]bool{padded: true, padded + "<?added?>": false, padded + "junk": false} {
		verifier := signature.NewVerifier()
		var a struct {
			Inner string `xml:",innerxml"`
		}
		OK(t, xml.NewDecoder(newReader(t, strings.NewReader(document), verifier.Option())).Decode(&a))
		Equal(t, a.Inner, "<b>1</b>")
		_, err := verifier.Report()
		Equal(t, err == nil, passes)
	}
}

package xoxa_test

import (
	"io"
	"runtime"
	"strings"
	"testing"
	"testing/iotest"

	. "github.com/xoxa-xml/xoxa"
	"github.com/xoxa-xml/xoxa/expat"
	. "github.com/xoxa-xml/xoxa/internal/dev/testenv"
	. "github.com/xoxa-xml/xoxa/internal/dev/xoxatest"
)

func TestReadersThatFailOrEndAtEveryOffset(t *testing.T) {
	for _, v := range Vectors() {
		for offset := range len(v.Document) + 1 {
			part := v.Document[:offset]
			if _, err := Sum(FailingReader(part)); v.Form != "" {
				Fails(t, err, ErrInjected, "")
			} else {
				Fails(t, err, nil, "")
			}
			_, err := Diff(strings.NewReader(v.Document), FailingReader(part))
			Fails(t, err, nil, "")
			_, err = NewTestTokenReader(t, FailingReader(part)).Digest()
			Fails(t, err, nil, "")
		}
		for offset := range len(v.Form) {
			Fails(t, Denormalize(io.Discard, FailingReader(v.Form[:offset])), ErrInjected, "")
		}
	}
	const document = "<a k='é'><b/>text</a>"
	for offset := range len(document) {
		Fails(t, SumError(document[:offset]), nil, "1:")
	}
}

func TestWritersThatFailOrComeUpShortAtEveryOffset(t *testing.T) {
	const document = "<a k='é'><b/>text</a>"
	for _, c := range []struct {
		convert func(io.Writer, io.Reader, ...Option) error
		input   string
	}{{Normalize, document}, {WriteESIS, document}, {Denormalize, NormalForm(t, document)}} {
		var whole strings.Builder
		OK(t, c.convert(&whole, strings.NewReader(c.input)))
		for room := range whole.Len() {
			Fails(t, c.convert(&FailingWriter{Room: room}, strings.NewReader(c.input)), ErrInjected, "")
			Fails(t, c.convert(&FailingWriter{Room: room, Silent: true}, strings.NewReader(c.input)), io.ErrShortWrite, "")
		}
	}

	// Endless input shows that the failure ends the parse.
	p := NewTestParser(t, WithNormalForm(&FailingWriter{Room: 100_000}))
	_, err := p.ReadFrom(Concat("<a>", Repeat("<b/>", 1<<50), ""))
	Fails(t, err, ErrInjected, "")
	Fails(t, DigestError(p), ErrInjected, "")
}

type emptyReader struct{}

func (emptyReader) Read([]byte) (int, error) { return 0, nil }

func TestReadFromAfterAReadError(t *testing.T) {
	p := NewTestParser(t, WithAllEncodings())
	n, err := p.ReadFrom(FailingReader("<a>x"))
	Fails(t, err, ErrInjected, "")
	Equal(t, n, 4)
	_, err = p.ReadFrom(emptyReader{})
	Fails(t, err, io.ErrNoProgress, "")
	Must(p.ReadFrom(strings.NewReader("y</a>")))
	HasDigestOf(t, p, Records("(a", "-xy", ")a"))
}

func TestReadErrorOutlastsASuspension(t *testing.T) {
	p := NewTestParser(t)
	p.SetEndElementHandler(func(string) { OK(t, p.Suspend()) })
	_, err := p.ReadFrom(iotest.DataErrReader(iotest.TimeoutReader(strings.NewReader("<a/>"))))
	Fails(t, err, ErrSuspended, "")
	Fails(t, p.Resume(), iotest.ErrTimeout, "")
	Fails(t, DigestError(p), ErrIncomplete, "")
}

func TestNothingOutlivesItsParser(t *testing.T) {
	Eventually(t, "the end of earlier tests' parsers", func() bool { return expat.LiveParsers() == 0 })
	goroutines := runtime.NumGoroutine()
	document, _ := LargeDocument()
	for _, forget := range []bool{false, true} {
		p := Must(NewParser())
		p.SetEndElementHandler(func(string) { p.Position() }) // a cycle, as most handlers make
		OK(t, p.Parse([]byte(document[:len(document)-10]), false))
		Must(p.NewEntityParser(EntityRef{Context: "e"}))
		Equal(t, expat.LiveParsers(), 2)
		if !forget {
			OK(t, p.Close())
			Equal(t, expat.LiveParsers(), 0)
		}
	}
	Eventually(t, "the freeing of a forgotten parser", func() bool { return expat.LiveParsers() == 0 })
	Eventually(t, "the end of all goroutines", func() bool { return runtime.NumGoroutine() <= goroutines })
}

package split_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	. "github.com/xoxa-xml/xoxa"
	. "github.com/xoxa-xml/xoxa/internal/dev/testenv"
	. "github.com/xoxa-xml/xoxa/internal/dev/xoxatest"
	"github.com/xoxa-xml/xoxa/internal/split"
)

func TestCanonicalFormsEqualOneParsers(t *testing.T) {
	r, total := rand.New(rand.NewPCG(5, 6)), 0
	skipped := split.Skipped(t, func() {
		for i := range 400 {
			document, form := RandomNamespaced(r), WithForm(Forms()[1+i%4])
			if i%10 == 0 { // an error must have the same place too
				document = strings.Replace(document, "n='5'", "xmlns:relative='x'", 1)
			}
			p := NewTestParser(t, form)
			OK(t, ParseWhole(p, document))
			split.WithBlocksOf(100+r.IntN(800), func() {
				Equal(t, fmt.Sprint(Sum(strings.NewReader(document), form, WithJobs(2))), fmt.Sprint(p.Digest()))
			})
			total += len(document)
		}
	})
	if skipped < int64(total/10) {
		t.Fatalf("segments took only %d of %d bytes", skipped, total)
	}
}

func TestIgnoringEqualsRemovingInCanonicalForms(t *testing.T) {
	absolute := strings.NewReplacer("xmlns:p='", "xmlns:p='urn:", "xmlns='d", "xmlns='urn:d")
	r, compared := rand.New(rand.NewPCG(7, 8)), 0
	for i := range 400 {
		c, form := RandomIgnoringCase(r), WithForm(Forms()[1+i%4])
		c.Document, c.Removed = absolute.Replace(c.Document), absolute.Replace(c.Removed)
		want, err := Sum(strings.NewReader(c.Removed), form)
		if err != nil {
			Fails(t, SumError(c.Document, form, WithIgnored(c.Paths...)), nil, "")
			continue
		}
		compared++
		split.WithBlocksOf(10+r.IntN(200), func() {
			Equal(t, Must(Sum(strings.NewReader(c.Document), form, WithIgnored(c.Paths...), WithJobs(2))), want)
			Equal(t, fmt.Sprint(elementDigests(t, c.Document, form, WithIgnored(c.Paths...))), fmt.Sprint(elementDigests(t, c.Removed, form)))
		})
	}
	Equal(t, compared > 100, true)
}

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

func elementDigests(t *testing.T, document string, options ...Option) (digests []Digest) {
	for element, err := range SumElements(strings.NewReader(document), "//*", append(options, WithUnreadHandler(func(Unread) {}))...) {
		OK(t, err)
		digests = append(digests, element.Digest)
	}
	return digests
}

func TestIgnoringEqualsRemoving(t *testing.T) {
	r, total := rand.New(rand.NewPCG(3, 4)), 0
	skipped := split.Skipped(t, func() {
		for range 600 {
			c := RandomIgnoringCase(r)
			want, wantElements := Must(Sum(strings.NewReader(c.Removed))), elementDigests(t, c.Removed)
			split.WithBlocksOf(10+r.IntN(200), func() {
				var unmatched []string
				note := WithUnmatchedHandler(func(path string) { unmatched = append(unmatched, path) })
				Equal(t, Must(Sum(strings.NewReader(c.Document), WithIgnored(c.Paths...), note, WithJobs(2))), want)
				Equal(t, fmt.Sprint(unmatched), fmt.Sprint(c.Unmatched))
				Equal(t, fmt.Sprint(elementDigests(t, c.Document, WithIgnored(c.Paths...), WithJobs(2))), fmt.Sprint(wantElements))
			})
			total += 2 * len(c.Document)
		}
	})
	if skipped < int64(total/10) {
		t.Fatalf("segments took only %d of %d bytes", skipped, total)
	}
}

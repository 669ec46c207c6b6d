package space

import (
	"os"
	"regexp"
	"strings"
	"testing"

	"pgregory.net/rapid"

	. "github.com/xoxa-xml/xoxa/internal/dev/testenv"
)

func TestMain(m *testing.M) {
	SeedRapid()
	os.Exit(m.Run())
}

var (
	runs   = regexp.MustCompile(`[\x00-\x20\x{85}\x{2028}]+`)
	pieces = rapid.SampledFrom([]string{
		" ", " ", "\n", "\t", "\u0085", "\u2028", "x", "!", "é", "\u00A8", "\u2128", "\u2029", "Ņ",
		strings.Repeat("x", 13), strings.Repeat("y", 29), strings.Repeat(" ", 15), strings.Repeat(" ", 37),
	})
	texts = rapid.Map(rapid.SliceOfN(pieces, 1, 12), func(pieces []string) string { return strings.Join(pieces, "") })
)

// withSlack returns text, followed in its capacity by bytes that must not matter.
func withSlack(t *rapid.T) []byte {
	text := texts.Draw(t, "text")
	return []byte(text + strings.Repeat(pieces.Draw(t, "slack"), Slack))[: len(text) : len(text)+Slack]
}

func check(t *testing.T, property func(*rapid.T)) {
	rapid.Check(t, func(t *rapid.T) {
		for range 50 {
			property(t)
		}
	})
}

func TestCollapseAndTrim(t *testing.T) {
	check(t, func(t *rapid.T) {
		text, afterSpace := withSlack(t), rapid.Bool().Draw(t, "afterSpace")
		want := runs.ReplaceAllString(string(text), " ")
		Equal(t, runs.ReplaceAllString(string(TrimLeft(TrimRight(text))), " "), strings.Trim(want, " "))
		if afterSpace {
			want = strings.TrimPrefix(want, " ")
		}
		Equal(t, string(Collapse(append(make([]byte, 0, 1+len(text)+Slack), '-'), text, afterSpace)), "-"+want)
	})
}

func TestVectorCodeEqualsItsPortableTwin(t *testing.T) {
	check(t, func(t *rapid.T) {
		text, afterSpace := withSlack(t), rapid.Bool().Draw(t, "afterSpace")
		vector, portable := make([]byte, len(text)+Slack), make([]byte, len(text)+Slack)
		written, read := collapseNarrow(vector, text, afterSpace)
		wantWritten, wantRead := collapseNarrowPortable(portable, text, afterSpace)
		Equal(t, read, wantRead)
		Equal(t, string(vector[:written]), string(portable[:wantWritten]))
	})
}

package events_test

import (
	"fmt"
	"io"
	"math/rand/v2"
	"strings"
	"testing"
	"testing/fstest"
	"testing/iotest"

	. "github.com/xoxa-xml/xoxa"
	. "github.com/xoxa-xml/xoxa/internal/dev/testenv"
	. "github.com/xoxa-xml/xoxa/internal/dev/xoxatest"
)

// everything returns a document's forms, digest and unread entities.
func everything(t *testing.T, r io.Reader, options ...Option) string {
	t.Helper()
	var form, esis, unread strings.Builder
	note := WithUnreadHandler(func(u Unread) { unread.WriteString(u.String()) })
	digest, err := Sum(r, append(options, WithNormalForm(&form), WithESIS(&esis), note)...)
	OK(t, err)
	return fmt.Sprintln(&form, &esis, &unread, digest, digest.HasUnread())
}

func TestIgnoringEqualsRemoving(t *testing.T) {
	random, changed, cleared := rand.New(rand.NewPCG(1, 2)), 0, 0
	for range 1500 {
		c := RandomIgnoringCase(random)
		var unmatched []string
		ignored, note := WithIgnored(c.Paths...), WithUnmatchedHandler(func(path string) { unmatched = append(unmatched, path) })
		want := everything(t, strings.NewReader(c.Removed))
		if got := everything(t, strings.NewReader(c.Document), ignored, note); got != want {
			t.Fatalf("%q without %q gives\n%s\nwant\n%s", c.Document, c.Paths, got, want)
		}
		Equal(t, fmt.Sprint(unmatched), fmt.Sprint(c.Unmatched))
		Equal(t, everything(t, iotest.OneByteReader(strings.NewReader(c.Document)), ignored), want)

		difference, err := Diff(strings.NewReader(c.Document), strings.NewReader(c.Removed), WithDiffSides([]Option{ignored}, nil))
		OK(t, err)
		if difference != nil {
			t.Fatalf("%q without %q differs: %v", c.Document, c.Paths, difference)
		}

		// With just one handler, an empty tag's source follows its end.
		digest := Must(Sum(strings.NewReader(c.Removed)))
		p := NewTestParser(t, ignored, WithNamespaces('|'))
		p.SetStartElementHandler(func(string, []Attr) {})
		OK(t, ParseWhole(p, c.Document))
		Equal(t, Must(p.Digest()), digest)

		if whole := Must(Sum(strings.NewReader(c.Document))); whole != digest {
			if changed++; whole.HasUnread() && !digest.HasUnread() {
				cleared++
			}
		}
	}
	if changed < 500 || cleared < 10 {
		t.Fatalf("only %d cases ignored something, and %d all their unread content", changed, cleared)
	}
}

func TestIgnoringDefaultsAndEntities(t *testing.T) {
	files := WithEntities(fstest.MapFS{"e": {Data: []byte("2<b>&u;</b>3")}})
	const document = "<!DOCTYPE a SYSTEM 'http://example.org/a' [<!ATTLIST a k CDATA 'v'><!ENTITY e SYSTEM 'e'>]><a>1&e;4</a>"
	Equal(t, NormalForm(t, document, files, WithIgnored("//b", "/a/@k")), Records("(a", "-1234", ")a"))
	Equal(t, Must(Sum(strings.NewReader(document), files, WithIgnored("//b"))).HasUnread(), false)
}

func TestIgnoringRefuses(t *testing.T) {
	for _, path := range []string{"/a", "/*", "//a", "//*"} {
		Fails(t, SumError("<a><a/></a>", WithIgnored(path)), ErrNoNormalForm, "would ignore the root")
	}
	for _, path := range []string{"", "a", "/", "//", "///a", "/a//", "/@k", "@k", "/a/@", "/a/@k/b", "/a/@p:k", "/a/@k[1]", "/a/@xmlns", "/a///@k"} {
		Fails(t, SumError("<a/>", WithIgnored(path)), nil, fmt.Sprintf("path %q", path))
	}
	Fails(t, SumError("<a><b><c></b></a>", WithIgnored("//b")), CodeTagMismatch, "")
	Fails(t, SumError("<a><b><p:c/></b></a>", WithIgnored("//b")), CodeUnboundPrefix, "1:7")
}

func TestDiffWhileIgnoring(t *testing.T) {
	diff := func(a, b string, paths ...string) (result string) {
		const dtd = "<!DOCTYPE a SYSTEM 'absent'>"
		note := WithUnmatchedHandler(func(path string) { result += "no " + path })
		d, err := Diff(strings.NewReader(dtd+a), strings.NewReader(dtd+b), WithIgnored(paths...), note)
		if OK(t, err); d != nil {
			result += d.A.Value + " is not " + d.B.Value
		}
		return result
	}
	Equal(t, diff("<a><b/></a>", "<a><c/></a>", "//b", "//c", "//d"), "no //d")
	Equal(t, diff("<a k='&x;' j='&z;'/>", "<a k='&y;' j='&z;'/>", "//@k"), "")
	Equal(t, diff("<a k='&x;' j='&x;'/>", "<a k='&x;' j='&y;'/>", "//@k"), "&x; is not &y;")
	Equal(t, diff("<a><b>&x;</b>&x;</a>", "<a>&y;</a>", "//b"), "&x; is not &y;")
}

package elementsum_test

import (
	"fmt"
	"io"
	"iter"
	"math/rand/v2"
	"runtime"
	"strings"
	"testing"

	. "github.com/xoxa-xml/xoxa"
	. "github.com/xoxa-xml/xoxa/internal/dev/testenv"
	. "github.com/xoxa-xml/xoxa/internal/dev/xoxatest"
	"github.com/xoxa-xml/xoxa/signature"
)

// paths lists what is yielded. A ! marks a digest with HasUnread.
func paths(r io.Reader, path string, options ...Option) (list string, last error) {
	for element, err := range SumElements(r, path, options...) {
		if last = err; element.Digest.HasUnread() {
			list += "!"
		}
		list += element.Path + " "
	}
	return strings.TrimSpace(list), last
}

func TestDigestsAreThoseOfSignatures(t *testing.T) {
	random, count := rand.New(rand.NewPCG(1, 2)), 0
	for range 60 {
		document := RandomIgnoringCase(random).Document
		for element, err := range SumElements(strings.NewReader(document), "//a", WithAlgorithms(MD5, SHA512), WithUnreadHandler(func(Unread) {})) {
			OK(t, err)
			var signed strings.Builder
			signer := Must(signature.NewDigestSigner(element.Digest.Algorithm()))
			OK(t, signature.Sign(&signed, strings.NewReader(document), signer, signature.WithElements(element.Path), signature.WithUnreadAllowed()))
			Equal(t, strings.Count(signed.String(), "content='"+element.Digest.String()+"'"), 1)
			count++
		}
	}
	Equal(t, count > 200, true)
}

func TestPathsAndOrder(t *testing.T) {
	const document = "<r><a><a/></a><b><a/></b><a/></r>"
	Equal(t, Must(paths(strings.NewReader(document), "//a")), "/r/a[1]/a[1] /r/a[1] /r/b[1]/a[1] /r/a[2]")
	Equal(t, Must(paths(strings.NewReader(document), "/r/a", WithIgnored("/r/a[1]"))), "/r/a[2]")
	var unmatched string
	Equal(t, Must(paths(strings.NewReader(document), "/a", WithUnmatchedHandler(func(path string) { unmatched += path }))), "")
	Equal(t, unmatched, "/a")
}

func TestAnIncompleteListEndsInAnError(t *testing.T) {
	const dtd = "<!DOCTYPE r SYSTEM 'absent'>"
	for _, c := range []struct {
		input io.Reader
		list  string
		err   error
	}{
		{strings.NewReader("<r><a/><a></r>"), "/r/a[1]", CodeTagMismatch},
		{strings.NewReader("<r><a/></r>junk"), "/r/a[1]", CodeJunkAfterDocElement},
		{strings.NewReader(""), "", CodeNoElements},
		{FailingReader("<r><a/></r>"), "/r/a[1]", ErrInjected},
		{strings.NewReader(dtd + "<r><a/>&more;</r>"), "/r/a[1]", ErrUnread},
		{strings.NewReader(dtd + "<r><a/><a k='&u;'/><a/></r>"), "/r/a[1]", ErrUnread},
		{strings.NewReader(strings.Repeat("<a>", 300)), "", ErrLimit},
	} {
		list, err := paths(c.input, "//a")
		Equal(t, list, c.list)
		Fails(t, err, c.err, "")
	}
	var unread string
	list, err := paths(strings.NewReader(dtd+"<r><a/><a>&u;</a>&v;</r>"), "//a", WithUnreadHandler(func(u Unread) { unread += u.Name }))
	Equal(t, fmt.Sprint(list, " ", err, " ", unread), "/r/a[1] !/r/a[2] <nil> uv")

	_, err = paths(strings.NewReader("<a/>"), "/a", WithNormalForm(new(FailingWriter)))
	Fails(t, err, ErrInjected, "")
	_, err = paths(strings.NewReader("<a/>"), "/a/@k")
	Fails(t, err, nil, "element path")
}

func TestStoppingEarlyLeavesNothing(t *testing.T) {
	before := runtime.NumGoroutine()
	for _, input := range []func() io.Reader{
		func() io.Reader { return Concat("<r>", Repeat("<e>text</e>", 1<<40), "") },
		func() io.Reader { return strings.NewReader(Expanding(true)) },
	} {
		next, stop := iter.Pull2(SumElements(input(), "//e"))
		for range 50_000 {
			_, err, ok := next()
			OK(t, err)
			Equal(t, ok, true)
		}
		stop()

		func() {
			defer func() { Equal(t, fmt.Sprint(recover()), "from the loop") }()
			for _, err := range SumElements(input(), "//e") {
				OK(t, err)
				panic("from the loop")
			}
		}()
	}
	Eventually(t, "the goroutines' end", func() bool { return runtime.NumGoroutine() <= before })
}

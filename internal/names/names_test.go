//go:build cgo

package names_test

import (
	"testing"

	. "github.com/xoxa-xml/xoxa"
	. "github.com/xoxa-xml/xoxa/internal/dev/testenv"
	. "github.com/xoxa-xml/xoxa/internal/dev/xoxatest"
)

func TestEverySeparator(t *testing.T) { // notes 12 and 13
	const document = "<a xmlns='http://x/a-b#' xmlns:p-q='urn:x:y/z' p-q:k-l='1' k='2' xml:lang='en'><p-q:b-c/><d xmlns=''/></a>"
	form := NormalForm(t, document)
	for separator := range 256 {
		for _, triplets := range []bool{false, true} {
			p := NewTestParser(t, WithNamespaces(byte(separator)))
			OK(t, p.SetReturnNSTriplet(triplets))
			OK(t, ParseWhole(p, document))
			HasDigestOf(t, p, form)
		}
	}

	p := NewTestParser(t, WithNamespaces(0))
	OK(t, ParseWhole(p, "<p:bc xmlns:p='urn:a' xmlns:q='urn:ab'/>"))
	Fails(t, DigestError(p), ErrUnreliable, "either of two names")
}

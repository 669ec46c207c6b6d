package signature

import (
	"io"
	"strings"
	"testing"

	"github.com/xoxa-xml/xoxa"
	. "github.com/xoxa-xml/xoxa/internal/dev/testenv"
	"github.com/xoxa-xml/xoxa/internal/watch"
)

func TestIgnoringIsRefused(t *testing.T) {
	ignored := xoxa.WithIgnored("//added")
	forged := strings.Replace(signed(t, "<a></a>", bySHA256), "<a>", "<a><added/>", 1)
	var output strings.Builder
	Fails(t, Sign(&output, strings.NewReader(forged), bySHA256, WithParserOptions(ignored)), watch.ErrIgnoring, "")
	Fails(t, Sign(&output, strings.NewReader(forged), bySHA256, WithParserOptions(ignored), WithElements("/a")), watch.ErrIgnoring, "")
	Fails(t, SignDetached(&output, strings.NewReader(forged), publisher, WithParserOptions(ignored)), watch.ErrIgnoring, "")
	Equal(t, output.String(), "")
	_, err := Verify(strings.NewReader(forged), WithParserOptions(ignored))
	Fails(t, err, watch.ErrIgnoring, "")

	for _, open := range []func(...xoxa.Option) (io.Closer, error){
		func(o ...xoxa.Option) (io.Closer, error) { return xoxa.NewParser(o...) },
		func(o ...xoxa.Option) (io.Closer, error) { return xoxa.NewReader(strings.NewReader(forged), o...) },
		func(o ...xoxa.Option) (io.Closer, error) { return xoxa.NewTokenReader(strings.NewReader(forged), o...) },
	} {
		verifier := NewVerifier()
		_, err := open(verifier.Option(), ignored)
		Fails(t, err, watch.ErrIgnoring, "")
		_, err = verifier.Report()
		Fails(t, err, watch.ErrIgnoring, "")
	}
}

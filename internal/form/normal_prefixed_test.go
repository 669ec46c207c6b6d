//go:build cgo

package form_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	. "github.com/xoxa-xml/xoxa/internal/dev/testenv"
	. "github.com/xoxa-xml/xoxa/internal/dev/xoxatest"
	"github.com/xoxa-xml/xoxa/internal/form"
	"github.com/xoxa-xml/xoxa/internal/names"
)

// The short cut remembers names, so it gets more of them than it can hold, and
// prefixes that are bound anew or forgotten. Its tags come up to its largest sizes.
func TestPrefixedTagsEqualTheRules(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 6))
	uris := []string{"u", "u/", "u!", "u&#9;", "v", strings.Repeat("w", form.MaxPlainNamespace), strings.Repeat("w", form.MaxPlainNamespace+1)}
	local := func() string {
		return fmt.Sprint(strings.Repeat("n", 1+r.IntN(2)*r.IntN(names.MaxRecent)), r.IntN(300))
	}
	var document strings.Builder
	document.WriteString("<r xmlns:p='u' xmlns:long-prefix='v'>")
	for i := range 1500 {
		fresh := fmt.Sprint("f", i%700)
		fmt.Fprintf(&document, "<g xmlns:p='%s' xmlns:%s='fresh%d'>", uris[r.IntN(len(uris))], fresh, i)
		prefixes := []string{"", "p:", "long-prefix:", fresh + ":", "xml:"}
		for range 3 {
			name := prefixes[r.IntN(4)] + local()
			document.WriteString("<" + name)
			for a := range r.IntN(10) {
				value := strings.Repeat("v ", r.IntN(20)/19*r.IntN(form.OutputPiece/2))
				fmt.Fprintf(&document, " %s%s.%d='%s'", prefixes[r.IntN(5)], local(), a, value)
			}
			document.WriteString(">text</" + name + ">")
		}
		document.WriteString("</g>")
	}
	document.WriteString("</r>")
	Equal(t, NormalForm(t, document.String()), NaiveForm(NaiveRecords(t, document.String())))
}

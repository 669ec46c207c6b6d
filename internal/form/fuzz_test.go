//go:build cgo

package form_test

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"

	. "github.com/xoxa-xml/xoxa"
	. "github.com/xoxa-xml/xoxa/internal/dev/testenv"
	. "github.com/xoxa-xml/xoxa/internal/dev/xoxatest"
)

func FuzzNormalizer(f *testing.F) {
	SeedWithDocuments(func(document string) { f.Add(document) })
	f.Fuzz(func(t *testing.T, document string) {
		var form, withESIS strings.Builder
		err := Normalize(&form, strings.NewReader(document))
		// Writing ESIS too turns the normalizer's short cut off.
		Equal(t, fmt.Sprint(Normalize(&withESIS, strings.NewReader(document), WithESIS(io.Discard))), fmt.Sprint(err))

		list, naiveErr := ReadNaively(document)
		switch {
		case errors.Is(err, ErrLimit) || errors.Is(naiveErr, ErrLimit):
		case naiveErr == nil && slices.ContainsFunc(list, NaiveRecord.IsAmbiguous):
			Fails(t, err, ErrNoNormalForm, "")
		case naiveErr == nil && err != nil: // Expat checks only the names in a tag, and not the DTD's defaults
			Equal(t, errors.Is(err, CodeInvalidToken) && strings.Contains(document, "ATTLIST"), true)
		case naiveErr == nil:
			Equal(t, form.String(), NaiveForm(list))
			Equal(t, withESIS.String(), form.String())
		case err == nil: // Expat's namespace mode also forbids colons in names that are not an element's or attribute's
			Equal(t, errors.Is(naiveErr, CodeInvalidToken) || errors.Is(naiveErr, CodeSyntax) || errors.Is(naiveErr, CodeXMLDecl), true)
			Equal(t, strings.Contains(document, ":"), true)
		}
	})
}

// A tree can be rebuilt from its normal form alone, so no other tree has that form.
func FuzzNoTwoTreesShareAForm(f *testing.F) {
	f.Add("u", "a", "v", "b", "1", "text")
	f.Add("u a CDATA 1\r\nBv", "b", "u a", "CDATA", " CDATA ", "\r\n)r\r\n(r")
	f.Add("CDATA", "CDATA", " ", "x", "", "\u0085")
	f.Fuzz(func(t *testing.T, space1, name1, space2, name2, value, text string) {
		escape := strings.NewReplacer("&", "&amp;", "<", "&lt;", "'", "&apos;", "\r", "&#13;", "\n", "&#10;", "\t", "&#9;").Replace
		document := fmt.Sprintf("<r xmlns:p='%s' xmlns:q='%s' p:%s='%s' q:%s='%[4]s'>%[6]s<q:%[3]s/><?t %[7]s?></r>",
			escape(space1), escape(space2), name1, escape(value), name2, escape(text), text)
		var form strings.Builder
		tree, err := ReadNaively(document)
		if err != nil || Normalize(&form, strings.NewReader(document)) != nil {
			return
		}
		if rebuilt := NaiveRecords(t, Denormalized(t, form.String())); !slices.Equal(rebuilt, tree) {
			t.Fatalf("%q and %q share the form %q", tree, rebuilt, &form)
		}
	})
}

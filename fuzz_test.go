package xoxa

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"

	. "github.com/xoxa-xml/xoxa/internal/dev/testenv"
	"github.com/xoxa-xml/xoxa/internal/tape"
)

var seedDocuments = []string{
	"<!DOCTYPE a SYSTEM 'x' [<!ELEMENT a (b)><!ENTITY % p '<!ENTITY e \"&u;\">'>%p;<!ATTLIST a k CDATA '&e;'>]><a> <b/></a>",
	"<a xmlns='u' xmlns:p='u v' p:k=' 1\t' k='CDATA'><p:b xmlns:p='w'> x\u2028 </p:b><?p  d ?></a>",
	"<a b='1' a='2' c=''>\n  <b>text  with\n spaces, and more than thirty-two bytes of it </b>\n</a>",
	"<a xmlns='u' xmlns:p='v'><b k='1'><p:c><d/></p:c><e xmlns=''><f/></e></b><p:g xmlns='w&#10;'><h/></p:g></a>",
}

func seedWithDocuments(add func(document string)) {
	for _, v := range vectors() {
		add(v.document)
	}
	for _, document := range seedDocuments {
		add(document)
	}
}

func FuzzNormalizer(f *testing.F) {
	seedWithDocuments(func(document string) { f.Add(document) })
	f.Fuzz(func(t *testing.T, document string) {
		var form, withESIS strings.Builder
		err := Normalize(&form, strings.NewReader(document))
		// Writing ESIS too turns the normalizer's short cut off.
		Equal(t, fmt.Sprint(Normalize(&withESIS, strings.NewReader(document), WithESIS(io.Discard))), fmt.Sprint(err))

		list, naiveErr := readNaively(document)
		switch {
		case errors.Is(err, ErrLimit) || errors.Is(naiveErr, ErrLimit):
		case naiveErr == nil && slices.ContainsFunc(list, naiveRecord.isAmbiguous):
			Fails(t, err, ErrNoNormalForm, "")
		case naiveErr == nil && err != nil: // Expat checks only the names in a tag, and not the DTD's defaults
			Equal(t, errors.Is(err, CodeInvalidToken) && strings.Contains(document, "ATTLIST"), true)
		case naiveErr == nil:
			Equal(t, form.String(), naiveForm(list))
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
		tree, err := readNaively(document)
		if err != nil || Normalize(&form, strings.NewReader(document)) != nil {
			return
		}
		if rebuilt := naiveRecords(t, denormalized(t, form.String())); !slices.Equal(rebuilt, tree) {
			t.Fatalf("%q and %q share the form %q", tree, rebuilt, &form)
		}
	})
}

// The tape says what the handlers were told, wherever a tape or a chunk ends.
func FuzzTape(f *testing.F) {
	seedWithDocuments(func(document string) { f.Add(document, uint16(4050), uint8(7)) })
	f.Add(seedDocuments[2], uint16(32700), uint8(200))
	f.Fuzz(func(t *testing.T, document string, padding uint16, chunkSize uint8) {
		var recorded, handled strings.Builder
		p := newParser(t, func(o *options) {
			o.tee = func(rest []byte) {
				Equal(t, cap(rest)-len(rest), tape.Slack)
				for r := new(tape.Record); len(rest) > 0; {
					switch rest = r.Read(rest); r.Kind {
					case tape.Text:
						recorded.Write(r.Fields[0])
					case tape.PlainStart, tape.QualifiedStart, tape.End, tape.Instruction, tape.Comment:
						fmt.Fprintf(&recorded, "%q", r.Fields)
					}
				}
			}
		})
		note := func(fields ...string) { fmt.Fprintf(&handled, "%q", fields) }
		p.SetCharacterDataHandler(func(text []byte) { handled.Write(text) })
		p.SetEndElementHandler(func(string) { note() })
		p.SetProcessingInstructionHandler(func(target, data string) { note(target, data) })
		p.SetCommentHandler(func(text string) { note(text) })
		p.SetStartElementHandler(func(name string, attrs []Attr) {
			fields := []string{name}
			for _, a := range attrs {
				fields = append(fields, a.Name, a.Value)
			}
			note(fields...)
		})
		if !strings.HasPrefix(document, "<?xml") {
			OK(t, p.Parse([]byte("<!--"+strings.Repeat("x", int(padding))+"-->"), false))
		}
		for chunk := range slices.Chunk([]byte(document), 1+int(chunkSize)) {
			_ = p.Parse(chunk, false) // the events before a fault count too
		}
		_ = p.Parse(nil, true)
		Equal(t, recorded.String(), handled.String())
	})
}

func FuzzDenormalize(f *testing.F) {
	for _, v := range vectors() {
		f.Add(v.form)
	}
	f.Fuzz(func(t *testing.T, form string) {
		var document strings.Builder
		if err := Denormalize(&document, strings.NewReader(form)); err != nil {
			Fails(t, err, ErrNotNormalForm, "")
			return
		}
		Equal(t, normalForm(t, document.String()), form)
	})
}

func FuzzDiff(f *testing.F) {
	seedWithDocuments(func(document string) { f.Add(document, seedDocuments[2]) })
	f.Fuzz(func(t *testing.T, a, b string) {
		difference, err := Diff(strings.NewReader(a), strings.NewReader(b))
		digestA, errA := Sum(strings.NewReader(a))
		digestB, errB := Sum(strings.NewReader(b))
		Equal(t, difference == nil && err == nil, errA == nil && errB == nil && digestA.String() == digestB.String())
		Equal(t, err != nil && errA == nil && errB == nil, false)
	})
}

//go:build cgo

package form_test

import (
	"fmt"
	"io"
	"math/rand/v2"
	"strings"
	"testing"
	"testing/fstest"

	. "github.com/xoxa-xml/xoxa"
	. "github.com/xoxa-xml/xoxa/internal/dev/testenv"
	. "github.com/xoxa-xml/xoxa/internal/dev/xoxatest"
	"github.com/xoxa-xml/xoxa/internal/form"
)

var canonicalForms = Forms()[1:]

func TestCanonicalRules(t *testing.T) {
	for _, c := range []struct {
		form           Form
		document, want string
	}{
		{FormC14N, "<?xml version='1.0'?>\n<a  b = '1' ><c/>\r\n</a >\n", "<a b=\"1\"><c></c>\n</a>"},
		{FormC14N, `<a k='&#9;&#10;&#13;	"&apos;&lt;>&amp;'>&#9;&#13;"&lt;>&amp;<![CDATA[<]]></a>`, "<a k=\"&#x9;&#xA;&#xD; &quot;'&lt;>&amp;\">\t&#xD;\"&lt;&gt;&amp;&lt;</a>"},
		{FormC14N, "<?p?><!--c--><a><!--c--><?q  d ?></a><!--c--><?r?>", "<?p?>\n<a><?q d ?></a>\n<?r?>"},
		{FormC14NComments, "<?p?><!--c--><a><!--d--></a><!--e--><?signature x?>", "<?p?>\n<!--c-->\n<a><!--d--></a>\n<!--e-->\n<?signature x?>"},
		{FormC14N, `<a xmlns:z='urn:a' xmlns:b='urn:z' b:k='' z:k='' k='' xmlns=''/>`, `<a xmlns:b="urn:z" xmlns:z="urn:a" k="" z:k="" b:k=""></a>`},
		{FormC14N, `<a xmlns='u:' xmlns:xml='http://www.w3.org/XML/1998/namespace'><b xmlns='u:'><c xmlns=''><d xmlns=''/></c></b></a>`, `<a xmlns="u:"><b><c xmlns=""><d></d></c></b></a>`},
		{FormC14N, `<a xmlns='u:&amp;"é '/>`, `<a xmlns="u:&amp;&quot;é "></a>`},
		{FormExcC14N, `<p:a xmlns='u:' xmlns:p='v:' xmlns:q='w:'><b q:k=''><p:c xmlns=''><d/></p:c></b><e xmlns=''/></p:a>`, `<p:a xmlns:p="v:"><b xmlns="u:" xmlns:q="w:" q:k=""><p:c><d xmlns=""></d></p:c></b><e></e></p:a>`},
	} {
		Equal(t, NormalForm(t, c.document, WithForm(c.form)), c.want)
	}
}

func TestCanonicalRefusals(t *testing.T) {
	for _, f := range canonicalForms {
		for _, uri := range []string{"a", "/a:b", "../a", ":a", "1a:b", "#a", "a b:c"} {
			Fails(t, SumError("<r>\n <a xmlns:unused='"+uri+"'/></r>", WithForm(f)), ErrNoNormalForm, "2:2: the namespace name")
		}
		Fails(t, SumError("<r xmlns:p='u:' xmlns:q='u:'><a p:k='' q:k=''/></r>", WithForm(f)), CodeDuplicateAttribute, "1:30")
		for _, document := range []string{
			"<!DOCTYPE r SYSTEM 'x'><r><a>&u;</a></r>",
			"<!DOCTYPE r SYSTEM 'x'><r><a k='&u;'/></r>",
			"<!DOCTYPE r [<!ENTITY u SYSTEM 'x'>]><r><a>&u;</a></r>",
			"<!DOCTYPE r [<!ENTITY % u SYSTEM 'x'>%u;]><r><a/></r>",
			"<!DOCTYPE r SYSTEM 'x' [<!ATTLIST a k CDATA '&u;'>]><r><a/></r>",
		} {
			accepted := WithUnreadHandler(func(Unread) {})
			Fails(t, SumError(document, WithForm(f), accepted), ErrUnread, "u; was not read")
			_, err := Diff(strings.NewReader(document), strings.NewReader(document), WithForm(f))
			Fails(t, err, ErrUnread, "")
			for _, err := range SumElements(strings.NewReader(document), "//a", WithForm(f), accepted) {
				Fails(t, err, ErrUnread, "")
			}
			p := NewTestParser(t, WithForm(f))
			OK(t, ParseWhole(p, document))
			Fails(t, DigestError(p), ErrUnread, "")
		}
		Equal(t, NormalForm(t, "<!DOCTYPE r SYSTEM 'x'><r k='&u;'><a>&u;</a></r>", WithForm(f), WithIgnored("//a", "/r/@k")), "<r></r>")
	}
	Fails(t, SumError("<a/>", WithForm("esis")), nil, `unknown form "esis"`)
}

func TestNothingFromTheDTDWhateverTheHandlers(t *testing.T) {
	files := fstest.MapFS{"x": {Data: []byte("<?in x?><![INCLUDE[<!--in x-->]]>")}, "e": {Data: []byte("<?in e?><!--in e-->")}}
	setters := []func(*Parser){
		func(p *Parser) { p.SetStartDoctypeDeclHandler(func(_, _, _ string, _ bool) {}) },
		func(p *Parser) { p.SetEndDoctypeDeclHandler(func() {}) },
		func(p *Parser) { p.SetDefaultHandlerExpand(func([]byte) {}) },
		func(p *Parser) { p.SetEntityDeclHandler(func(EntityDecl) {}) },
		func(p *Parser) { p.SetCommentHandler(func(string) { p.SetEndDoctypeDeclHandler(nil) }) },
	}
	for doctype, content := range map[string]string{
		"<!DOCTYPE a>": "", "<!DOCTYPE a SYSTEM 'x'>": "", "<!DOCTYPE a []>": "",
		"<!DOCTYPE a SYSTEM 'x' [<?in?><!ENTITY e SYSTEM 'e'><!--in--><!ENTITY % p '<?in p?>'>%p;<!ELEMENT a ANY><?in?> ] >": "&e;",
	} {
		for chosen := range 1 << len(setters) {
			p := NewTestParser(t, WithForm(FormC14NComments), WithEntities(files))
			for i, set := range setters {
				if chosen>>i&1 == 1 {
					set(p)
				}
			}
			OK(t, ParseWhole(p, "<!--1-->"+doctype+"<?two?><!--3--><a>"+content+"</a>"))
			HasDigestOf(t, p, "<!--1-->\n<?two?>\n<!--3-->\n<a>"+strings.ReplaceAll(content, "&e;", "<?in e?><!--in e-->")+"</a>")
		}
	}
}

func TestNamespaceModeGivesTheSameOrRefuses(t *testing.T) {
	r, refused := rand.New(rand.NewPCG(1, 1)), 0
	const count = 400
	for i := range count {
		document, f := RandomNamespaced(r), WithForm(canonicalForms[i%4])
		want := NormalForm(t, document, f)
		p := NewTestParser(t, f, WithNamespaces('\n'))
		OK(t, p.SetReturnNSTriplet(true))
		OK(t, ParseWhole(p, document))
		HasDigestOf(t, p, want)

		p = NewTestParser(t, f, WithNamespaces('\n'))
		if OK(t, ParseWhole(p, document)); DigestError(p) == nil {
			HasDigestOf(t, p, want)
		} else {
			Fails(t, DigestError(p), ErrUnreliable, "triplets")
			refused++
		}
	}
	Equal(t, refused > count/10 && refused < count*9/10, true)

	p := NewTestParser(t, WithForm(FormC14N), WithNamespaces(' '))
	OK(t, ParseWhole(p, "<r xmlns:p='u:'><p:a/>\n<b xmlns:q='u:'>\n <p:a/></b></r>"))
	Fails(t, DigestError(p), ErrUnreliable, "3:2: ")

	// The name u:_a_p is p:a with its triplet, and also a_p in the default namespace.
	p = NewTestParser(t, WithNamespaces('_'))
	OK(t, p.SetReturnNSTriplet(true))
	OK(t, ParseWhole(p, "<a_p xmlns='u:' xmlns:p='u:'/>"))
	Fails(t, DigestError(p), ErrUnreliable, "either of two names")
}

func TestJoiningBases(t *testing.T) {
	for _, c := range [][3]string{
		{"http://h/a/b?q", "c", "http://h/a/c"}, {"http://h/a/b?q", "#f", "http://h/a/b?q"}, {"http://h/a/b?q", "?r", "http://h/a/b?r"},
		{"http://h", "c", "http://h/c"}, {"http://h/a", "//g/./c", "http://g/c"}, {"http://h/a", "../../c", "http://h/c"},
		{"a/", "u:b/../c", "u:c"}, {"..", "..", "../../"}, {"../a/", "../../b", "../../b"}, {"a//b/", "c/.", "a/b/c/"}, {"a/", "..", ""},
	} {
		Equal(t, form.JoinReferences(c[0], c[1]), c[2])
	}
}

func TestDigestsKeepTheirForm(t *testing.T) {
	seen := map[Digest]bool{}
	for _, f := range Forms() {
		digest := Must(Sum(strings.NewReader("<a/>"), WithForm(f)))
		Equal(t, digest.Form(), f)
		Equal(t, Must(ParseDigest(string(Must(digest.MarshalText())))), digest)
		seen[digest] = true
	}
	Equal(t, len(seen), 5)
	Equal(t, seen[Must(Sum(strings.NewReader("<a/>")))], true)
	Equal(t, seen[Must(ParseDigest("sha256+exc-c14n:"+SHA256Hex("<a></a>")))], true)
}

func TestDiffInCanonicalForms(t *testing.T) {
	for _, c := range [][3]string{
		{"<r><a>x y</a></r>", "<r><a>x&#13;y</a></r>", `/r/a[1] 1:7 text "x y" text "x\ry"`},
		{"<r>\n<!--a--></r>", "<r>\n<!--b--></r>", `/r 2:1 comment "a" comment "b"`},
		{"<r xml:lang='en'/>", "<r/>", `/r 1:1 attribute xml:lang "en" no attribute xml:lang`},
		{"<p:r xmlns:p='u:'><p:a xmlns:q='v:'/></p:r>", "<p:r xmlns:p='u:'><p:a/></p:r>", `/r/a[1] 1:19 attribute xmlns:q "v:" no attribute xmlns:q`},
		{"<p:r xmlns:p='u:'/>", "<r xmlns='u:'/>", `/ 1:1 element {u:}p:r element {u:}r`},
	} {
		d := Must(Diff(strings.NewReader(c[0]), strings.NewReader(c[1]), WithForm(FormC14NComments)))
		Equal(t, fmt.Sprint(d.Path, " ", d.A.Position, " ", d.A, " ", d.B), c[2])
	}
	r := rand.New(rand.NewPCG(2, 2))
	edits := [][2]string{{"<!---->", ""}, {" xmlns:z='urn:a'", ""}, {"&#13;", "\n"}, {"&apos;", "&#39;"}, {"<?p?>", "<?p ?>"}, {"<?signature x='y'?>", ""}}
	for i := range 1000 {
		a, edit, f := RandomNamespaced(r), edits[r.IntN(len(edits))], WithForm(canonicalForms[i%4])
		if b := strings.Replace(a, edit[0], edit[1], 1); SumError(b, f) == nil {
			Equal(t, Must(Diff(strings.NewReader(a), strings.NewReader(b), f)) == nil, NormalForm(t, a, f) == NormalForm(t, b, f))
		}
	}
	_, err := Diff(strings.NewReader("<a/>"), strings.NewReader("<a/>"), WithDiffSides(nil, []Option{WithForm(FormC14N)}))
	Fails(t, err, nil, "same form")
}

func TestCanonicalFormsAllocateNothingPerEvent(t *testing.T) {
	item := "<p:a xmlns:q='urn:q' q:k='&amp;' xml:lang='en'>text<!--c--><?p d?><q:b/></p:a>"
	for _, f := range canonicalForms {
		allocations := func(items int) float64 {
			document := "<r xmlns:p='urn:p'>" + strings.Repeat(item, items) + "</r>"
			return testing.AllocsPerRun(3, func() { OK(t, Normalize(io.Discard, strings.NewReader(document), WithForm(f), WithJobs(1))) })
		}
		if few, many := allocations(2000), allocations(12000); many > few+500 {
			t.Fatalf("%s: %v allocations for 2000 items, and %v for 12000", f, few, many)
		}
	}
}

func FuzzCanonicalShortCut(f *testing.F) {
	SeedWithDocuments(func(document string) { f.Add(document) })
	r := rand.New(rand.NewPCG(3, 3))
	for range 100 {
		f.Add(RandomNamespaced(r))
	}
	for _, size := range []int{7, 8, 9, form.BlockSize, form.BlockSize + 1, 112, 113, 2600, 2650, 3174, 3175, form.OutputSize} {
		name, escapes := strings.Repeat("n", size), strings.Repeat("&amp;", size)
		item := fmt.Sprintf("<%s k='%s'>%s</%[1]s><p:a p:%[1]s='' xml:lang='x'/>", name, strings.Repeat(`"`, size), escapes)
		f.Add("<p:r xmlns:p='u:'>" + strings.Repeat(item, 8) + "</p:r>")
	}
	f.Fuzz(func(t *testing.T, document string) {
		for _, chosen := range canonicalForms {
			var quick, plain strings.Builder
			err := Normalize(&quick, strings.NewReader(document), WithForm(chosen))
			// Writing ESIS too turns the short cut off.
			Equal(t, fmt.Sprint(Normalize(&plain, strings.NewReader(document), WithForm(chosen), WithESIS(io.Discard))), fmt.Sprint(err))
			if err == nil {
				Equal(t, quick.String(), plain.String())
			}
		}
	})
}

package catalog_test

import (
	"io/fs"
	"os"
	"regexp"
	"strings"
	"testing"
	"testing/fstest"

	. "github.com/xoxa-xml/xoxa"
	. "github.com/xoxa-xml/xoxa/internal/dev/testenv"
	. "github.com/xoxa-xml/xoxa/internal/dev/xoxatest"
)

const root = `<catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog"`

func catalogOf(entries string) string { return root + ">" + entries + "</catalog>" }

func TestResolution(t *testing.T) {
	const (
		both     = `PUBLIC "-//A//P" "http://a.invalid/d/s"`
		publicA  = `<public publicId="-//A//P" uri="a"/>`
		publicB  = `<public publicId="-//A//P" uri="b"/>`
		systemA  = `<system systemId="http://a.invalid/d/s" uri="a"/>`
		systemB  = `<system systemId="http://a.invalid/d/s" uri="b"/>`
		next     = `<nextCatalog catalog="2.xml"/>`
		delegate = `<delegateSystem systemIdStartString="http://a." catalog="2.xml"/>`
		unread   = ""
	)
	for _, c := range []struct {
		name, id             string
		first, second, third string // the entries of 1.xml, 2.xml and 3.xml
		want                 string // the file that is loaded
		skipXmllint          bool   // libxml2 departs from the standard here, or the case names a host
	}{
		{name: "public", first: publicA + publicB, want: "a"},
		{name: "system before public", first: publicB + systemA + systemB, want: "a"},
		{name: "system before rewrite", first: `<rewriteSystem systemIdStartString="http://a.invalid/d/" rewritePrefix="sub/"/>` + systemA, want: "a"},
		{name: "longest rewrite", want: "sub/s", first: `<rewriteSystem systemIdStartString="http://a.invalid/" rewritePrefix="other/"/>
			<rewriteSystem systemIdStartString="http://a.invalid/d/" rewritePrefix="sub/"/><systemSuffix systemIdSuffix="/s" uri="b"/>`},
		{name: "rewrite without slashes", first: `<rewriteSystem systemIdStartString="http://a.invalid/d" rewritePrefix="sub"/>`, want: "sub/s"},
		{name: "longest suffix", want: "a", skipXmllint: true,
			first: `<systemSuffix systemIdSuffix="/s" uri="b"/><systemSuffix systemIdSuffix="d/s" uri="a"/>` + delegate, second: systemB},
		{name: "prefer system", first: `<group prefer="system">` + publicB + `</group>` + publicA, want: "a", skipXmllint: true},
		{name: "prefer is inherited", first: `<group prefer="system"><group>` + publicB + `</group></group>`, want: unread, skipXmllint: true},
		{name: "prefer system bars delegation", want: unread, second: publicA,
			first: `<group prefer="system"><delegatePublic publicIdStartString="-//A" catalog="2.xml"/></group>`},
		{name: "delegation drops the system identifier", want: "a",
			first: `<delegatePublic publicIdStartString="-//A" catalog="2.xml"/>`, second: systemB + `<group prefer="system">` + publicA + `</group>`},
		{name: "delegation drops the public identifier", first: delegate, second: publicA, want: unread},
		{name: "delegation has no fallback", first: delegate + publicA + `<nextCatalog catalog="3.xml"/>`, third: systemA, want: unread},
		{name: "longest delegate first", want: "a", skipXmllint: true,
			first: delegate + `<delegateSystem systemIdStartString="http://a.invalid/" catalog="3.xml"/>`, second: systemB, third: systemA},
		{name: "shorter delegate next", first: `<delegateSystem systemIdStartString="http://a.invalid/" catalog="3.xml"/>` + delegate, second: systemA, want: "a"},
		{name: "own entries before the next catalog", first: next + publicA, second: systemB, want: "a"},
		{name: "next catalogs depth first", first: next + `<nextCatalog catalog="b.xml"/>`, second: `<nextCatalog catalog="3.xml"/>`, third: publicA, want: "a"},
		{name: "circle", first: next + `<nextCatalog catalog="3.xml"/>`, second: `<nextCatalog catalog="1.xml"/>`, third: publicA, want: "a", skipXmllint: true},
		{name: "circle of delegates", first: delegate, second: delegate, want: unread},
		{name: "missing catalog", first: `<nextCatalog catalog="absent.xml"/>` + next, second: publicA, want: "a"},
		{name: "remote catalog", first: `<nextCatalog catalog="http://a.invalid/b.xml"/>` + next, second: publicA, want: "a", skipXmllint: true},
		{name: "remote file", first: `<public publicId="-//A//P" uri="file://a.invalid/a"/>`, want: unread, skipXmllint: true},
		{name: "base of a group", first: `<group xml:base="sub/x"><public publicId="-//A//P" uri="s"/></group>`, want: "sub/s"},
		{name: "base ends with its element", first: `<group xml:base="sub/"/>` + publicA, want: "a"},
		{name: "base of an entry", first: `<group xml:base="other/"><public xml:base="../sub/" publicId="-//A//P" uri="s"/></group>`, want: "sub/s"},
		{name: "foreign element", first: `<x:public xmlns:x="x" publicId="-//A//P" uri="b">` + publicB + `</x:public>` + publicA, want: "a", skipXmllint: true},
		{name: "spaces in a public identifier", id: "PUBLIC ' A \n B' 'http://a.invalid/'", first: `<public publicId="A   B " uri="a"/>`, want: "a"},
		{name: "escapes in a system identifier", id: `SYSTEM "http://a.invalid/é x"`, want: "100% é", skipXmllint: true,
			first: `<system systemId="http://a.invalid/%C3%A9%20x" uri="100% é"/>`},
		{name: "URN as public identifier", id: `PUBLIC "urn:publicid:-:A;B+%2B" "http://a.invalid/"`, first: `<public publicId="-//A::B +" uri="a"/>`, want: "a"},
		{name: "URN as system identifier", id: `SYSTEM "urn:publicid:-:A:P"`, first: `<group prefer="system">` + publicA + `</group>`, want: "a"},
		{name: "URN that disagrees", id: `PUBLIC "-//A//P" "urn:publicid:Q"`, first: `<public publicId="Q" uri="b"/>` + publicA, want: "a"},
	} {
		t.Run(c.name, func(t *testing.T) {
			dir := t.TempDir()
			for _, name := range []string{"a", "b", "sub/s", "100% é"} {
				WriteFile(t, dir+"/"+name, "<!ATTLIST r from CDATA '"+name+"'>")
			}
			for name, entries := range map[string]string{"1.xml": c.first, "2.xml": c.second, "3.xml": c.third, "b.xml": publicB} {
				WriteFile(t, dir+"/"+name, catalogOf(entries))
			}
			if c.id == "" {
				c.id = both
			}
			document, want := "<!DOCTYPE r "+c.id+"><r/>", NormalForm(t, "<r from='"+c.want+"'/>")
			if c.want == unread {
				want = NormalForm(t, "<r/>")
			}
			Equal(t, NormalForm(t, document, WithCatalog(Must(ReadCatalog(os.DirFS("/"), dir+"/1.xml")))), want)
			if !c.skipXmllint {
				Equal(t, NormalForm(t, readByXmllint(t, dir+"/1.xml", document)), want)
			}
		})
	}
}

func readByXmllint(t *testing.T, catalog, document string) string {
	t.Setenv("XML_CATALOG_FILES", catalog)
	return Run(t, document, "xmllint", "--nonet", "--noent", "--dtdattr", "--dropdtd", "-")
}

func TestRealDTDs(t *testing.T) {
	for _, folder := range []string{"/usr/share/xml/docbook/schema/dtd/4.5", "/usr/share/xml/w3c-sgml-lib"} {
		if _, err := os.Stat(folder); err != nil {
			t.Skip("docbook-xml or w3c-sgml-lib is not installed")
		}
	}
	const (
		article = "<article><title>a &mdash; b</title><programlisting>40&deg;</programlisting></article>"
		page    = "<html><body><a>&euro;4</a></body></html>"
		formula = "<math><mi>&alpha;&InvisibleTimes;</mi></math>"
		remote  = ` "http://a.invalid/x.dtd"`
	)
	catalog := WithCatalog(Must(ReadCatalog(os.DirFS("/"), "/etc/xml/catalog")))
	instructions := regexp.MustCompile(`(?m)^\?.*\n`) // Those in the DTD count, but xmllint drops them with it.
	for doctype, body := range map[string]string{
		`article PUBLIC "-//OASIS//DTD DocBook XML V4.5//EN"` + remote:                                           article,
		`article PUBLIC "-//OASIS//DTD DocBook XML V4.1.2//EN"` + remote:                                         article,
		`article SYSTEM "http://www.oasis-open.org/docbook/xml/4.5/docbookx.dtd"`:                                article,
		`article PUBLIC "-//OASIS//DTD DocBook XML V4.4//EN"` + remote + `[<!ENTITY % ISOcyr1.module "IGNORE">]`: article,
		`html PUBLIC "-//W3C//DTD XHTML 1.0 Strict//EN" "http://www.w3.org/TR/xhtml1/DTD/xhtml1-strict.dtd"`:     page,
		`html PUBLIC "-//W3C//DTD XHTML 1.1//EN"` + remote:                                                       page,
		`html PUBLIC "-//W3C//DTD XHTML 1.1 plus MathML 2.0 plus SVG 1.1//EN"` + remote:                          page,
		`math PUBLIC "-//W3C//DTD MathML 2.0//EN"` + remote:                                                      formula,
		`math PUBLIC "-//W3C//DTD MathML 3.0//EN"` + remote:                                                      formula,
		`svg PUBLIC "-//W3C//DTD SVG 1.1//EN"` + remote:                                                          "<svg><rect/></svg>",
	} {
		t.Run(doctype, func(t *testing.T) {
			document := "<!DOCTYPE " + doctype + ">" + body
			Equal(t, Must(Sum(strings.NewReader(document), catalog)).HasUnread(), false)
			got := instructions.ReplaceAllString(NormalForm(t, document, catalog), "")
			Equal(t, got, NormalForm(t, readByXmllint(t, "/etc/xml/catalog", document)))
			Equal(t, got == NormalForm(t, document), false)
		})
	}
}

func TestFaultyCatalogs(t *testing.T) {
	for text, message := range map[string]string{
		"":                               "/c.xml:1:1: no element found",
		root + ">\n<public>":             "/c.xml:2:1: <public> lacks the attribute publicId",
		root + ">\n<group></catalog>":    "/c.xml:2:10: mismatched tag",
		"<catalog/>":                     "/c.xml:1:1: this is no XML catalog",
		root + " prefer='both'/>":        `prefer is "both"`,
		root + " xml:base='http://[x'/>": "is not a valid URI",
		catalogOf("<nextCatalog/>"):      "lacks the attribute catalog",
		"<!DOCTYPE catalog SYSTEM 'c.dtd'>" + catalogOf("<public publicId='p' uri='&dir;/a'/>"): "needs the entity &dir;",
	} {
		fsys := fstest.MapFS{
			"c.xml":     {Data: []byte(text)},
			"outer.xml": {Data: []byte(catalogOf("<system systemId='good' uri='good'/><nextCatalog catalog='c.xml'/>"))},
			"good":      {},
		}
		_, err := ReadCatalog(fsys, "c.xml")
		Fails(t, err, nil, message)
		_, err = ReadCatalog(fsys, "outer.xml", "c.xml")
		Fails(t, err, nil, message)

		outer := WithCatalog(Must(ReadCatalog(fsys, "outer.xml")))
		OK(t, SumError("<!DOCTYPE a SYSTEM 'good'><a/>", outer))
		Fails(t, SumError("<!DOCTYPE a SYSTEM 'other'><a/>", outer), nil, message)
	}
	_, err := ReadCatalog(fstest.MapFS{}, "absent.xml")
	Fails(t, err, fs.ErrNotExist, "/absent.xml: ")
}

func TestCatalogsAreReadOnceAndSearchedInOrder(t *testing.T) {
	fsys := fstest.MapFS{
		"1.xml": {Data: []byte(catalogOf("<nextCatalog catalog='file:///3.xml'/>"))},
		"2.xml": {Data: []byte(catalogOf("<system systemId='s' uri='absent'/>"))},
		"3.xml": {Data: []byte("<?xml version='1.0' encoding='windows-1252'?>" + catalogOf("<system systemId='s' uri='\x80'/>"))},
		"€":     {Data: []byte("<!ENTITY e 'x'>")},
	}
	inOrder, reversed := Must(ReadCatalog(fsys, "1.xml", "2.xml")), Must(ReadCatalog(fsys, "2.xml", "1.xml"))
	for _, name := range []string{"1.xml", "2.xml", "3.xml"} {
		delete(fsys, name)
	}
	const document = "<!DOCTYPE a SYSTEM 's'><a>&e;</a>"
	Equal(t, NormalForm(t, document, WithCatalog(inOrder)), NormalForm(t, "<a>x</a>"))
	Fails(t, SumError(document, WithCatalog(reversed)), fs.ErrNotExist, `cannot load "s": the catalog leads to "/absent"`)
	Equal(t, Must(Sum(strings.NewReader(document), WithCatalog(nil))).HasUnread(), true)
}

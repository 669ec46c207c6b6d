package entity_test

import (
	"os"
	"strings"
	"testing"

	. "github.com/xoxa-xml/xoxa"
	. "github.com/xoxa-xml/xoxa/internal/dev/testenv"
	. "github.com/xoxa-xml/xoxa/internal/dev/xoxatest"
)

// site writes a catalog with its DTDs, a folder for entities, and private files beside both.
func site(t *testing.T) (top string, catalog, folder Option) {
	top = t.TempDir()
	for name, content := range map[string]string{
		"catalog.xml": `<catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog">
			<public publicId="book" uri="dtd/book.dtd"/>
			<rewriteSystem systemIdStartString="http://a.invalid/slash/" rewritePrefix="open/"/>
			<rewriteSystem systemIdStartString="http://a.invalid/bare" rewritePrefix="open"/>
			<rewriteSystem systemIdStartString="http://a.invalid/part-" rewritePrefix="dtd/part-"/></catalog>`,
		"dtd/book.dtd": `<!-- For example: <!ENTITY % example SYSTEM "private.mod"> -->
			<!NOTATION n SYSTEM "private.mod">
			<!ENTITY % hook ""> %hook;
			<!ENTITY % near SYSTEM "near.mod"> %near;
			<!ENTITY % far PUBLIC "unlisted" "file://` + top + `/far/far.mod"> %far;
			<!ENTITY % stem "built">
			<!ENTITY % id '"%stem;.mod"'>
			<!ENTITY % built SYSTEM %id;> %built;
			<!ENTITY % extras "IGNORE">
			<![%extras;[ <!ENTITY % extra SYSTEM 'extra.mod'> %extra; ]]>`,
		"dtd/near.mod":    `<!ENTITY near "near">`,
		"dtd/built.mod":   `<!ENTITY built "built">`,
		"dtd/extra.mod":   `<!ENTITY extra "extra">`,
		"dtd/private.mod": `<!ENTITY e "private">`,
		"dtd/part-1":      "public",
		"far/far.mod":     `<!ENTITY far SYSTEM "../far.txt">`,
		"far.txt":         "far",
		"open/a b":        "public",
		"opened":          "private",
		"private":         "private",
		"folder/mine":     "public",
		"folder/mine.mod": `<!ENTITY % hook '<!ENTITY e SYSTEM "../private">'>`,
		"folder2/private": "private",
	} {
		WriteFile(t, top+"/"+name, content)
	}
	for _, link := range []string{"open/link", "folder/link"} {
		OK(t, os.Symlink("../private", top+"/"+link))
	}
	for link, target := range map[string]string{
		"folder/absolute-in": "/folder/mine", "folder/absolute-out": "/folder/../private", "open/absolute-in": "/open/a b", "open/absolute-out": "/opened",
	} {
		OK(t, os.Symlink(top+target, top+"/"+link))
	}
	return top, WithCatalog(Must(ReadCatalog(os.DirFS("/"), top+"/catalog.xml"))), WithEntities(os.DirFS(top + "/folder"))
}

func book(subset, text string) string {
	return `<!DOCTYPE a PUBLIC "book" "http://a.invalid/book.dtd" [` + subset + "]><a>" + text + "</a>"
}

func withEntity(systemID string) string {
	return "<!DOCTYPE a [<!ENTITY e SYSTEM '" + systemID + "'>]><a>&e;</a>"
}

func hasText(t *testing.T, document, text string, options ...Option) {
	t.Helper()
	Equal(t, NormalForm(t, document, options...), NormalForm(t, "<a>"+text+"</a>"))
}

func TestACatalogsFileLoadsItsOwnModules(t *testing.T) {
	_, catalog, folder := site(t)
	hasText(t, book("", "&near; &far; &built;"), "near far built", catalog)
	hasText(t, book(`<!ENTITY % extras "INCLUDE">`, "&built; &extra;"), "built extra", catalog)
	hasText(t, book(`<!ENTITY e SYSTEM "mine">`, "&near; &e;"), "near public", catalog, folder)
}

func TestADocumentGainsNoRightsFromTheDTD(t *testing.T) {
	top, catalog, folder := site(t)
	at := WithEntitiesAt(top + "/folder")
	for _, subset := range []string{
		`<!ENTITY e SYSTEM "` + top + `/private">`,
		`<!ENTITY % near SYSTEM "` + top + `/dtd/private.mod">`,
		`<!ENTITY % hook '<!ENTITY e SYSTEM "../private">'>`,
		`<!ENTITY % hook '<!ENTITY e SYSTEM "` + top + `/private">'>`,
		`<!ENTITY % hook '<!ENTITY &#37; near SYSTEM "private.mod">'>`, // The DTD has this name, but not in a declaration.
		`<!ENTITY % hook '<!ENTITY e SYSTEM "near.mod">'>`,             // The DTD has this module, but not as text.
		`<!ENTITY % stem "private">`,
		`<!ENTITY % id '"private.mod"'>`,
	} {
		t.Run(subset, func(t *testing.T) {
			if digest, err := Sum(strings.NewReader(book(subset, "&e;")), catalog); err != nil {
				Fails(t, err, CodeSyntax, "was not read") // The DTD cannot do without the module.
			} else {
				Equal(t, digest.HasUnread(), true)
				hasText(t, book(subset, "&e;"), "", catalog)
			}
			Fails(t, SumError(book(subset, "&e;"), catalog, folder, at), nil, "outside the folder")
		})
	}
	hasText(t, book(`<!ENTITY % hook '<!ENTITY e SYSTEM "file://`+top+`/private">'>`, "&e;"), "", catalog, folder, at)
	Fails(t, SumError(book(`<!ENTITY % mine SYSTEM "mine.mod"> %mine;`, "&e;"), catalog, folder, at), nil, "outside the folder")

	// The document keeps the rights that it has anyway.
	hasText(t, book(`<!ENTITY % hook '<!ENTITY e SYSTEM "../folder/mine">'>`, "&e;"), "public", catalog, folder, at)
	hasText(t, book(`<!ENTITY % hook '<!ENTITY e SYSTEM "http://a.invalid/part-1">'>`, "&e;"), "public", catalog)
}

func TestRewritingStaysBelowItsPrefix(t *testing.T) {
	_, catalog, _ := site(t)
	for _, inside := range []string{"slash/a b", "slash/a%20b", "slash/x/../a b", "bare/a b", "slash/absolute-in", "part-1"} {
		hasText(t, withEntity("http://a.invalid/"+inside), "public", catalog)
	}
	for _, outside := range []string{
		"slash/../private", "slash/%2e%2e/private", "slash/..%2Fprivate", "slash/x/../../private", "slash/../opened", "slash/link",
		"bare/../private", "bareed", "slash/absolute-out", "part-/../near.mod", "part-1/../../private",
	} {
		Fails(t, SumError(withEntity("http://a.invalid/"+outside), catalog), nil, "outside the rewritePrefix")
	}
	Fails(t, SumError(withEntity("http://a.invalid/slash/%252e%252e/private"), catalog), os.ErrNotExist, "")
	Fails(t, SumError(withEntity("http://a.invalid/slash/"), catalog), nil, "not a regular file")
}

func TestAbsolutePathsBelowTheFolder(t *testing.T) {
	top, _, folder := site(t)
	at := WithEntitiesAt(top + "/folder/")
	hasText(t, withEntity(top+"/folder/mine"), "public", folder, at)
	hasText(t, withEntity(top+"/folder/mine"), "public", WithEntities(os.DirFS("/")), WithEntitiesAt("/"))
	hasText(t, withEntity("absolute-in"), "public", folder, at)
	hasText(t, withEntity("/elsewhere/mine"), "public", folder, at, WithEntitiesAt("/elsewhere"))
	for _, outside := range []string{"/private", "/folder/../private", "/folder/%2e%2e/private", "/folder2/private", "/folder/link", "/folder/absolute-out"} {
		Fails(t, SumError(withEntity(top+outside), folder, at), nil, "outside the folder")
	}
	// To load a file: URL would change digests that are stored.
	hasText(t, withEntity("file://"+top+"/folder/mine"), "", folder, at)
}

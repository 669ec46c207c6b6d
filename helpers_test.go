package xoxa

import (
	"crypto/sha256"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	. "github.com/xoxa-xml/xoxa/internal/dev/testenv"
)

func TestMain(m *testing.M) {
	SeedRapid()
	os.Exit(m.Run())
}

func newParser(t *testing.T, options ...Option) *Parser {
	t.Helper()
	p, err := NewParser(options...)
	OK(t, err)
	t.Cleanup(func() { OK(t, p.Close()) })
	return p
}

func parse(p *Parser, document string) error { return p.Parse([]byte(document), true) }

func digestError(p *Parser) error {
	_, err := p.Digest()
	return err
}

func sumError(document string, options ...Option) error {
	_, err := Sum(strings.NewReader(document), options...)
	return err
}

func normalForm(t T, document string, options ...Option) string {
	t.Helper()
	var form strings.Builder
	OK(t, Normalize(&form, strings.NewReader(document), options...))
	return form.String()
}

// records makes a normal form of its lines.
func records(lines ...string) string { return strings.Join(lines, "\r\n") + "\r\n" }

func sha256Hex(text string) string { return fmt.Sprintf("%x", sha256.Sum256([]byte(text))) }

func hasDigestOf(t T, p *Parser, form string) {
	t.Helper()
	digest, err := p.Digest()
	OK(t, err)
	Equal(t, digest.String(), sha256Hex(form))
}

func concat(head string, middle io.Reader, tail string) io.Reader {
	return io.MultiReader(strings.NewReader(head), middle, strings.NewReader(tail))
}

// A vector has an empty form if it has no normal form.
type vector struct{ name, document, form string }

func vectors() (all []vector) {
	for _, path := range Must(filepath.Glob("testdata/vectors/*.xml")) {
		v := vector{name: filepath.Base(path), document: ReadFile(path)}
		if !strings.HasPrefix(v.name, "refuse-") {
			v.form = ReadFile(strings.TrimSuffix(path, ".xml") + ".norm")
		}
		all = append(all, v)
	}
	return all
}

// largeDocument fills many tapes, so that another goroutine digests it.
func largeDocument() (document, form string) {
	const items = 30_000
	return "<a>" + strings.Repeat("<b k='v'>some text</b>\n", items) + "</a>",
		"(a\r\n" + strings.Repeat(records("Ak CDATA v", "(b", "-some text", ")b"), items) + ")a\r\n"
}

// eventLog sets every handler but the default one and those for external things.
func eventLog(p *Parser) *strings.Builder {
	log := new(strings.Builder)
	note := func(kind string, args ...any) { fmt.Fprintf(log, "%s%v ", kind, args) }
	p.SetStartElementHandler(func(name string, attrs []Attr) { note("start", name, attrs) })
	p.SetEndElementHandler(func(name string) { note("end", name) })
	p.SetCharacterDataHandler(func(text []byte) { note("text", string(text)) })
	p.SetProcessingInstructionHandler(func(target, data string) { note("pi", target, data) })
	p.SetCommentHandler(func(text string) { note("comment", text) })
	p.SetStartCdataSectionHandler(func() { note("cdata") })
	p.SetEndCdataSectionHandler(func() { note("/cdata") })
	p.SetStartNamespaceDeclHandler(func(prefix, uri string) { note("bind", prefix, uri) })
	p.SetEndNamespaceDeclHandler(func(prefix string) { note("unbind", prefix) })
	p.SetXMLDeclHandler(func(version, encoding string, standalone int) { note("xml", version, encoding, standalone) })
	p.SetSkippedEntityHandler(func(name string, isParameter bool) { note("skip", name, isParameter) })
	p.SetStartDoctypeDeclHandler(func(name, system, public string, subset bool) { note("doctype", name, system, public, subset) })
	p.SetEndDoctypeDeclHandler(func() { note("/doctype") })
	p.SetElementDeclHandler(func(name string, model ContentModel) { note("element", name, model) })
	p.SetAttlistDeclHandler(func(decl AttlistDecl) { note("attlist", decl) })
	p.SetEntityDeclHandler(func(decl EntityDecl) { note("entity", decl) })
	p.SetUnparsedEntityDeclHandler(func(decl EntityDecl) { note("unparsed", decl) })
	p.SetNotationDeclHandler(func(name, base, system, public string) { note("notation", name, base, system, public) })
	p.SetNotStandaloneHandler(func() bool { note("dependent"); return true })
	return log
}

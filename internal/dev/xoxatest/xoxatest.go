// Package xoxatest holds the documents and helpers for tests that go through the
// public API. They import it with a dot.
package xoxatest

import (
	"crypto/sha256"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	. "github.com/xoxa-xml/xoxa"
	. "github.com/xoxa-xml/xoxa/internal/dev/testenv"
)

// NewTestParser returns a parser that is closed with the test.
func NewTestParser(t *testing.T, options ...Option) *Parser {
	t.Helper()
	p, err := NewParser(options...)
	OK(t, err)
	t.Cleanup(func() { OK(t, p.Close()) })
	return p
}

// ParseWhole parses a document as one final chunk.
func ParseWhole(p *Parser, document string) error { return p.Parse([]byte(document), true) }

// DigestError returns why p has no digest, or nil.
func DigestError(p *Parser) error {
	_, err := p.Digest()
	return err
}

// SumError returns why a document has no digest, or nil.
func SumError(document string, options ...Option) error {
	_, err := Sum(strings.NewReader(document), options...)
	return err
}

// NormalForm requires a document to have a normal form, and returns it.
func NormalForm(t T, document string, options ...Option) string {
	t.Helper()
	var form strings.Builder
	OK(t, Normalize(&form, strings.NewReader(document), options...))
	return form.String()
}

// Records makes a normal form of its lines.
func Records(lines ...string) string { return strings.Join(lines, "\r\n") + "\r\n" }

// SHA256Hex returns the hash of text.
func SHA256Hex(text string) string { return fmt.Sprintf("%x", sha256.Sum256([]byte(text))) }

// HasDigestOf requires p's digest to be that of form.
func HasDigestOf(t T, p *Parser, form string) {
	t.Helper()
	digest, err := p.Digest()
	OK(t, err)
	Equal(t, digest.String(), SHA256Hex(form))
}

// Concat reads its arguments in turn.
func Concat(head string, middle io.Reader, tail string) io.Reader {
	return io.MultiReader(strings.NewReader(head), middle, strings.NewReader(tail))
}

// A Vector has an empty form if it has no normal form.
type Vector struct{ Name, Document, Form string }

// projectRoot returns the way up from the package that is being tested.
func projectRoot() string {
	root := "."
	for range 8 {
		if _, err := os.Stat(root + "/go.mod"); err == nil {
			break
		}
		root += "/.."
	}
	return root
}

// Vectors returns the documents in testdata/vectors.
func Vectors() (all []Vector) {
	for _, path := range Must(filepath.Glob(projectRoot() + "/testdata/vectors/*.xml")) {
		v := Vector{Name: filepath.Base(path), Document: ReadFile(path)}
		if !strings.HasPrefix(v.Name, "refuse-") {
			v.Form = ReadFile(strings.TrimSuffix(path, ".xml") + ".norm")
		}
		all = append(all, v)
	}
	return all
}

// LargeDocument fills many tapes, so that another goroutine digests it.
func LargeDocument() (document, form string) {
	const items = 30_000
	return "<a>" + strings.Repeat("<b k='v'>some text</b>\n", items) + "</a>",
		"(a\r\n" + strings.Repeat(Records("Ak CDATA v", "(b", "-some text", ")b"), items) + ")a\r\n"
}

// EventLog sets every handler but the default one and those for external things.
func EventLog(p *Parser) *strings.Builder {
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

// NewTestTokenReader returns a reader that is closed with the test.
func NewTestTokenReader(t *testing.T, r io.Reader, options ...Option) *TokenReader {
	tr, err := NewTokenReader(r, options...)
	OK(t, err)
	t.Cleanup(func() { OK(t, tr.Close()) })
	return tr
}

// Denormalized requires form to be a normal form, and returns its document.
func Denormalized(t T, form string) string {
	t.Helper()
	var document strings.Builder
	OK(t, Denormalize(&document, strings.NewReader(form)))
	return document.String()
}

// EntityFrom returns a handler that parses the entities that it has, and leaves others unread.
func EntityFrom(t *testing.T, files map[string]string) func(*Parser, EntityRef) error {
	return func(p *Parser, ref EntityRef) error {
		content, has := files[ref.SystemID]
		if !has {
			return nil
		}
		child, err := p.NewEntityParser(ref)
		OK(t, err)
		defer child.Close()
		return ParseWhole(child, content)
	}
}

// SeedDocuments start the fuzz targets, beside the vectors.
var SeedDocuments = []string{
	"<!DOCTYPE a SYSTEM 'x' [<!ELEMENT a (b)><!ENTITY % p '<!ENTITY e \"&u;\">'>%p;<!ATTLIST a k CDATA '&e;'>]><a> <b/></a>",
	"<a xmlns='u' xmlns:p='u v' p:k=' 1\t' k='CDATA'><p:b xmlns:p='w'> x\u2028 </p:b><?p  d ?></a>",
	"<a b='1' a='2' c=''>\n  <b>text  with\n spaces, and more than thirty-two bytes of it </b>\n</a>",
	"<a xmlns='u' xmlns:p='v'><b k='1'><p:c><d/></p:c><e xmlns=''><f/></e></b><p:g xmlns='w&#10;'><h/></p:g></a>",
}

// SeedWithDocuments calls add with each vector and each seed document.
func SeedWithDocuments(add func(document string)) {
	for _, v := range Vectors() {
		add(v.Document)
	}
	for _, document := range SeedDocuments {
		add(document)
	}
}

// Numbered joins count copies of format, in which # is the copy's number and + the next.
func Numbered(format string, count int) string {
	var text strings.Builder
	for i := range count {
		text.WriteString(strings.NewReplacer("#I", "#I", "#", fmt.Sprint(i), "+", fmt.Sprint(i+1)).Replace(format))
	}
	return text.String()
}

// Expanding returns a document of about a megabyte whose last few bytes expand to
// millions of events or tens of megabytes, within the default limits.
func Expanding(byEntities bool) string {
	padding := "<t>" + strings.Repeat("x", 1e6) + "</t>"
	if !byEntities {
		return "<r xmlns='" + strings.Repeat("u", 100_000) + "'>" + padding + strings.Repeat("<e/>", 400) + "</r>"
	}
	return "<!DOCTYPE r [<!ENTITY a '" + strings.Repeat("<e/>", 250) + "'><!ENTITY b '" + strings.Repeat("&a;", 1000) + "'>]><r>" +
		padding + strings.Repeat("&b;", 4) + "</r>"
}

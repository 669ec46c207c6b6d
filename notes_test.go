package xoxa_test

// These tests go by the entries of docs/expat.md. capi/tests/differential.c
// checks the same ground against raw Expat.

import (
	"errors"
	"strings"
	"testing"

	. "github.com/xoxa-xml/xoxa"
	. "github.com/xoxa-xml/xoxa/internal/dev/testenv"
	. "github.com/xoxa-xml/xoxa/internal/dev/xoxatest"
)

const latin1 = "<?xml version='1.0' encoding='ISO-8859-1'?>"

func TestDefaultHandlerGetsTheDocumentBack(t *testing.T) { // notes 1 to 6
	long := strings.Repeat("x", 3000)
	document := latin1 + "\r\n<!DOCTYPE a [<!ELEMENT a ANY><!ENTITY e 'y]]'>]><a k = '&lt;'>&#65;\r\n<e /><?p  d?><!--c--><![CDATA[" + long + "]]>&e;" + long + "</a> "
	for _, replays := range []bool{false, true} {
		var copied strings.Builder
		p := NewTestParser(t)
		p.SetDefaultHandlerExpand(func(markup []byte) { copied.Write(markup) })
		if replays {
			p.SetEndElementHandler(func(string) { p.DefaultCurrent() })
			p.SetProcessingInstructionHandler(func(string, string) { p.DefaultCurrent() })
		}
		OK(t, ParseWhole(p, document))
		Equal(t, copied.String(), strings.Replace(document, "&e;", "y]]", 1))
		HasDigestOf(t, p, Records("Ak CDATA <", "(a", "-A ", "(e", ")e", "?p d", "-"+long+"y]]"+long, ")a"))
	}
}

func TestHandlersRemovedHalfWay(t *testing.T) {
	p := NewTestParser(t)
	text := 0
	p.SetCharacterDataHandler(func(slice []byte) { text += len(slice); p.SetCharacterDataHandler(nil) })
	OK(t, ParseWhole(p, latin1+"<a>"+strings.Repeat("x", 3000)+"<b/>unseen</a>"))
	Equal(t, text, 3000) // note 22

	// Expat itself would call through a null pointer in these two.
	OK(t, p.Reset())
	p.SetEndElementHandler(func(string) { p.SetDefaultHandlerExpand(func([]byte) { p.SetDefaultHandlerExpand(nil) }) })
	OK(t, ParseWhole(p, latin1+"<a/>"+strings.Repeat(" ", 3000)))
	OK(t, p.Reset())
	p.SetStartDoctypeDeclHandler(func(string, string, string, bool) { t.Error("called") })
	OK(t, p.Parse([]byte("<!DOCTYPE a "), false))
	p.SetStartDoctypeDeclHandler(nil)
	OK(t, ParseWhole(p, "><a/>"))
}

func TestDefaultHandlerThatStopsExpansion(t *testing.T) { // note 7
	p := NewTestParser(t)
	p.SetDefaultHandler(nil)
	OK(t, ParseWhole(p, "<!DOCTYPE a [<!ENTITY e 'x'>]><a k='&e;'>&amp;</a>"))
	HasDigestOf(t, p, Records("Ak CDATA x", "(a", "-&", ")a"))
	OK(t, p.Reset())
	p.SetDefaultHandler(nil)
	OK(t, ParseWhole(p, "<!DOCTYPE a [<!ENTITY e 'x'>]>\n<a>&e;</a>"))
	Fails(t, DigestError(p), ErrUnreliable, "2:4: SetDefaultHandler")
}

func TestChildParsers(t *testing.T) { // notes 10, 15, 19, 20
	const document = "<!DOCTYPE a SYSTEM 'dtd'><a xmlns:p='u'>1&e;4</a>"
	files := map[string]string{"dtd": "<!ENTITY e SYSTEM 'e'><!ENTITY f SYSTEM 'f'>", "e": "2<p:b>&f;</p:b>3", "f": "\n<c/>"}
	start := func(handler func(*Parser, EntityRef) error, options ...Option) *Parser {
		p := NewTestParser(t, options...)
		OK(t, p.SetParamEntityParsing(ParamEntitiesAlways))
		p.SetExternalEntityRefHandler(handler)
		return p
	}
	for _, options := range [][]Option{nil, {WithNamespaces('|')}} {
		p := start(EntityFrom(t, files), options...)
		log := EventLog(p)
		OK(t, ParseWhole(p, document))
		HasDigestOf(t, p, Records("(a", "-12", "[u b", "(c", ")c", "]u b", "-34", ")a"))
		Equal(t, strings.Contains(log.String(), "start[c []]"), true)
		Equal(t, len(p.Unread()), 0)
	}

	files["f"] = "\n<c>"
	err := ParseWhole(start(EntityFrom(t, files)), document)
	Fails(t, err, CodeExternalEntityHandling, "f:2:4: asynchronous entity")
	Fails(t, err, CodeAsyncEntity, "")

	p := start(func(p *Parser, ref EntityRef) error { _ = EntityFrom(t, files)(p, ref); return nil })
	OK(t, ParseWhole(p, document))
	Fails(t, DigestError(p), CodeAsyncEntity, "")

	var child *Parser
	p = start(func(p *Parser, ref EntityRef) error {
		child = Must(p.NewEntityParser(ref))
		return child.Parse([]byte("<!-- and more to come -->"), false)
	})
	OK(t, ParseWhole(p, document))
	Fails(t, DigestError(p), ErrUnreliable, "not parsed to its end")

	p = start(func(p *Parser, ref EntityRef) error { child = Must(p.NewEntityParser(ref)); return nil })
	OK(t, p.Parse([]byte("<!DOCTYPE a [<!ENTITY e SYSTEM 'e'>]><a>&e;<b/>"), false))
	OK(t, ParseWhole(child, "<late/>"))
	Fails(t, child.Reset(), nil, "cannot be reset")
	OK(t, ParseWhole(p, "</a>"))
	Fails(t, DigestError(p), ErrUnreliable, "out of order")
}

func TestSuspensionInsideEntities(t *testing.T) { // note 23
	const dtd = "<!DOCTYPE a [<!ENTITY in 'one&#10;two'><!ENTITY out 'three&in;four'>]>"
	for content, suspendAt := range map[string]string{"&out;": "one", "&in;&out;": "one two", "&in;&amp;": "one two &"} {
		p := NewTestParser(t)
		p.SetCharacterDataHandler(func(text []byte) {
			if strings.Contains(suspendAt, string(text)) {
				_ = p.Suspend() // which fails if the parser already is
			}
		})
		err := ParseWhole(p, dtd+"<a>"+content+"</a>")
		for errors.Is(err, ErrSuspended) {
			err = p.Resume()
		}
		OK(t, err)
		// Only an Expat that can lose text there costs the digest.
		if strings.Contains(content, "&out;") && DigestError(p) != nil {
			Fails(t, DigestError(p), ErrUnreliable, "suspended inside an entity")
		} else {
			text := strings.NewReplacer("&in;", "one two", "&out;", "threeone twofour", "&amp;", "&").Replace(content)
			HasDigestOf(t, p, Records("(a", "-"+text, ")a"))
		}
	}
}

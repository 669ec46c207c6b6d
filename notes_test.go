package xoxa

// These tests go by the entries of docs/expat.md. capi/tests/differential.c
// checks the same ground against raw Expat.

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	. "github.com/xoxa-xml/xoxa/internal/dev/testenv"
)

const latin1 = "<?xml version='1.0' encoding='ISO-8859-1'?>"

// entityFrom returns a handler that parses the entities that it has, and leaves others unread.
func entityFrom(t *testing.T, files map[string]string) func(*Parser, EntityRef) error {
	return func(p *Parser, ref EntityRef) error {
		content, has := files[ref.SystemID]
		if !has {
			return nil
		}
		child, err := p.NewEntityParser(ref)
		OK(t, err)
		defer child.Close()
		return parse(child, content)
	}
}

func TestDefaultHandlerGetsTheDocumentBack(t *testing.T) { // notes 1 to 6
	long := strings.Repeat("x", 3000)
	document := latin1 + "\r\n<!DOCTYPE a [<!ELEMENT a ANY><!ENTITY e 'y]]'>]><a k = '&lt;'>&#65;\r\n<e /><?p  d?><!--c--><![CDATA[" + long + "]]>&e;" + long + "</a> "
	for _, replays := range []bool{false, true} {
		var copied strings.Builder
		p := newParser(t)
		p.SetDefaultHandlerExpand(func(markup []byte) { copied.Write(markup) })
		if replays {
			p.SetEndElementHandler(func(string) { p.DefaultCurrent() })
			p.SetProcessingInstructionHandler(func(string, string) { p.DefaultCurrent() })
		}
		OK(t, parse(p, document))
		Equal(t, copied.String(), strings.Replace(document, "&e;", "y]]", 1))
		hasDigestOf(t, p, records("Ak CDATA <", "(a", "-A ", "(e", ")e", "?p d", "-"+long+"y]]"+long, ")a"))
	}
}

func TestHandlersRemovedHalfWay(t *testing.T) {
	p := newParser(t)
	text := 0
	p.SetCharacterDataHandler(func(slice []byte) { text += len(slice); p.SetCharacterDataHandler(nil) })
	OK(t, parse(p, latin1+"<a>"+strings.Repeat("x", 3000)+"<b/>unseen</a>"))
	Equal(t, text, 3000) // note 22

	// Expat itself would call through a null pointer in these two.
	OK(t, p.Reset())
	p.SetEndElementHandler(func(string) { p.SetDefaultHandlerExpand(func([]byte) { p.SetDefaultHandlerExpand(nil) }) })
	OK(t, parse(p, latin1+"<a/>"+strings.Repeat(" ", 3000)))
	OK(t, p.Reset())
	p.SetStartDoctypeDeclHandler(func(string, string, string, bool) { t.Error("called") })
	OK(t, p.Parse([]byte("<!DOCTYPE a "), false))
	p.SetStartDoctypeDeclHandler(nil)
	OK(t, parse(p, "><a/>"))
}

func TestDefaultHandlerThatStopsExpansion(t *testing.T) { // note 7
	p := newParser(t)
	p.SetDefaultHandler(nil)
	OK(t, parse(p, "<!DOCTYPE a [<!ENTITY e 'x'>]><a k='&e;'>&amp;</a>"))
	hasDigestOf(t, p, records("Ak CDATA x", "(a", "-&", ")a"))
	OK(t, p.Reset())
	p.SetDefaultHandler(nil)
	OK(t, parse(p, "<!DOCTYPE a [<!ENTITY e 'x'>]>\n<a>&e;</a>"))
	Fails(t, digestError(p), ErrUnreliable, "2:4: SetDefaultHandler")
}

func TestUnreadContent(t *testing.T) { // notes 8 to 10
	const external = "<!DOCTYPE a SYSTEM 'absent.dtd' ["
	for document, want := range map[string]string{
		external + "]>\n<a k='&amp;&#38;u;'/>":                                                                           "",
		external + "<!ENTITY e '&#38;#38;u;'>]>\n<a k='&e;'/>":                                                           "",
		external + "<!ENTITY unused '&u;'><!-- &u; %p; -->]>\n<a/>":                                                      "",
		external + "<!ENTITY" + strings.Repeat(" ", 2000) + "e ''>]>\n<a k='&e;'/>":                                      "",
		external + "<!ENTITY e '" + strings.Repeat(" ", 1500) + "&u;" + strings.Repeat(" ", 1500) + "'>]>\n<a k='&e;'/>": "&u; 2:1",
		external + "]>\n<a>&u;&u;</a>":                                                                                   "&u; 2:4",
		external + "]>\n<a><b k='1&u;2'/></a>":                                                                           "&u; 2:4",
		external + "]>\n<a xmlns='urn:&u;'/>":                                                                            "&u; 2:1",
		external + "<!ENTITY e '&f;'><!ENTITY f '&#38;u;'>]>\n<a k='&e;'/>":                                              "&u; 2:1",
		external + "<!ENTITY e '<b k=\"&u;\"/>'>]>\n<a>&e;</a>":                                                          "&u; 2:4",
		"<!DOCTYPE a [<!ENTITY e SYSTEM 'e.xml'>]>\n<a>&e;</a>":                                                          "&e; 2:4 e.xml",
		"<!DOCTYPE a [<!ENTITY e PUBLIC 'id' 'e.xml'>]>\n<a>&e;</a>":                                                     "&e; 2:4 e.xml",
		"<!DOCTYPE a [<!ENTITY % p SYSTEM 'p'>\n%p;<!ENTITY e ''>]><a k='&e;'/>":                                         "%p; 2:1 p&e; 2:20",
		"<!DOCTYPE a [\n%p;]><a/>":                                                                                       "%p; 2:1",
		"<!DOCTYPE a [<!ENTITY % p ''>%p;]>\n<a k='&u;'/>":                                                               "&u; 2:1",
		external + "]>\n<a k='" + strings.Repeat("x", 1020) + "&in-two-slices;'/>":                                       "&in-two-slices; 2:1",
	} {
		for mode := range 16 {
			var options []Option
			if mode&1 != 0 {
				options = append(options, WithNamespaces(' '))
			}
			p := newParser(t, options...)
			OK(t, p.SetParamEntityParsing(ParamEntitiesAlways))
			if mode&2 != 0 {
				eventLog(p)
			}
			if mode&4 != 0 {
				p.SetDefaultHandlerExpand(func([]byte) {})
				p.SetExternalEntityRefHandler(entityFrom(t, nil))
			}
			if mode&8 != 0 {
				OK(t, p.SetEncoding("ISO-8859-1"))
			}
			OK(t, parse(p, document))
			got := ""
			for _, u := range p.Unread() {
				got += strings.TrimSpace(fmt.Sprint(u, " ", u.Position, " ", u.SystemID))
			}
			if got != want || Must(p.Digest()).HasUnread() != (want != "") {
				t.Errorf("mode %d of %q: got %q, want %q", mode, document, got, want)
			}
		}
	}
}

func TestUnreadContentInDeclarations(t *testing.T) {
	for document, want := range map[string]string{
		"<!DOCTYPE a SYSTEM 'absent.dtd' [<!ATTLIST a k CDATA '1&u;2'>]><a/>": "&u;",
		// Expat gives no sign at all that it ignores this ATTLIST.
		`<!DOCTYPE a [<!ENTITY % p "<!ENTITY e '&#37;u;'>">%p;<!ATTLIST a k CDATA 'v'>]><a/>`:            "%u;",
		`<!DOCTYPE a [<!ENTITY % q "&#38;#38;u;"><!ENTITY % p "<!ENTITY e '&#37;q;'>">%p;]><a k='&e;'/>`: "&u;",
	} {
		got := ""
		OK(t, sumError(document, WithUnreadHandler(func(u Unread) { got += u.String() })))
		Equal(t, got, want)
	}

	p := newParser(t) // which by default reads not even an internal parameter entity
	OK(t, p.Parse([]byte("<!DOCTYPE a [<!ENTITY % p ''>%p;]><a>"), false))
	Equal(t, fmt.Sprint(p.Unread()), "[%p;]")
}

func TestChildParsers(t *testing.T) { // notes 10, 15, 19, 20
	const document = "<!DOCTYPE a SYSTEM 'dtd'><a xmlns:p='u'>1&e;4</a>"
	files := map[string]string{"dtd": "<!ENTITY e SYSTEM 'e'><!ENTITY f SYSTEM 'f'>", "e": "2<p:b>&f;</p:b>3", "f": "\n<c/>"}
	start := func(handler func(*Parser, EntityRef) error, options ...Option) *Parser {
		p := newParser(t, options...)
		OK(t, p.SetParamEntityParsing(ParamEntitiesAlways))
		p.SetExternalEntityRefHandler(handler)
		return p
	}
	for _, options := range [][]Option{nil, {WithNamespaces('|')}} {
		p := start(entityFrom(t, files), options...)
		log := eventLog(p)
		OK(t, parse(p, document))
		hasDigestOf(t, p, records("(a", "-12", "[u b", "(c", ")c", "]u b", "-34", ")a"))
		Equal(t, strings.Contains(log.String(), "start[c []]"), true)
		Equal(t, len(p.Unread()), 0)
	}

	files["f"] = "\n<c>"
	err := parse(start(entityFrom(t, files)), document)
	Fails(t, err, CodeExternalEntityHandling, "f:2:4: asynchronous entity")
	Fails(t, err, CodeAsyncEntity, "")

	p := start(func(p *Parser, ref EntityRef) error { _ = entityFrom(t, files)(p, ref); return nil })
	OK(t, parse(p, document))
	Fails(t, digestError(p), CodeAsyncEntity, "")

	var child *Parser
	p = start(func(p *Parser, ref EntityRef) error {
		child = Must(p.NewEntityParser(ref))
		return child.Parse([]byte("<!-- and more to come -->"), false)
	})
	OK(t, parse(p, document))
	Fails(t, digestError(p), ErrUnreliable, "not parsed to its end")

	p = start(func(p *Parser, ref EntityRef) error { child = Must(p.NewEntityParser(ref)); return nil })
	OK(t, p.Parse([]byte("<!DOCTYPE a [<!ENTITY e SYSTEM 'e'>]><a>&e;<b/>"), false))
	OK(t, parse(child, "<late/>"))
	Fails(t, child.Reset(), nil, "cannot be reset")
	OK(t, parse(p, "</a>"))
	Fails(t, digestError(p), ErrUnreliable, "out of order")
}

func TestEverySeparator(t *testing.T) { // notes 12 and 13
	const document = "<a xmlns='http://x/a-b#' xmlns:p-q='urn:x:y/z' p-q:k-l='1' k='2' xml:lang='en'><p-q:b-c/><d xmlns=''/></a>"
	form := normalForm(t, document)
	for separator := range 256 {
		for _, triplets := range []bool{false, true} {
			p := newParser(t, WithNamespaces(byte(separator)))
			OK(t, p.SetReturnNSTriplet(triplets))
			OK(t, parse(p, document))
			hasDigestOf(t, p, form)
		}
	}

	p := newParser(t, WithNamespaces(0))
	OK(t, parse(p, "<p:bc xmlns:p='urn:a' xmlns:q='urn:ab'/>"))
	Fails(t, digestError(p), ErrUnreliable, "either of two names")
}

func TestSuspensionInsideEntities(t *testing.T) { // note 23
	const dtd = "<!DOCTYPE a [<!ENTITY in 'one&#10;two'><!ENTITY out 'three&in;four'>]>"
	for content, suspendAt := range map[string]string{"&out;": "one", "&in;&out;": "one two", "&in;&amp;": "one two &"} {
		p := newParser(t)
		p.SetCharacterDataHandler(func(text []byte) {
			if strings.Contains(suspendAt, string(text)) {
				_ = p.Suspend() // which fails if the parser already is
			}
		})
		err := parse(p, dtd+"<a>"+content+"</a>")
		for errors.Is(err, ErrSuspended) {
			err = p.Resume()
		}
		OK(t, err)
		if strings.Contains(content, "&out;") {
			Fails(t, digestError(p), ErrUnreliable, "suspended inside an entity")
		} else {
			hasDigestOf(t, p, records("(a", "-one two&", ")a"))
		}
	}
}

//go:build cgo

package dtd_test

import (
	"fmt"
	"strings"
	"testing"

	. "github.com/xoxa-xml/xoxa"
	. "github.com/xoxa-xml/xoxa/internal/dev/testenv"
	. "github.com/xoxa-xml/xoxa/internal/dev/xoxatest"
)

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
			p := NewTestParser(t, options...)
			OK(t, p.SetParamEntityParsing(ParamEntitiesAlways))
			if mode&2 != 0 {
				EventLog(p)
			}
			if mode&4 != 0 {
				p.SetDefaultHandlerExpand(func([]byte) {})
				p.SetExternalEntityRefHandler(EntityFrom(t, nil))
			}
			if mode&8 != 0 {
				OK(t, p.SetEncoding("ISO-8859-1"))
			}
			OK(t, ParseWhole(p, document))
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
		OK(t, SumError(document, WithUnreadHandler(func(u Unread) { got += u.String() })))
		Equal(t, got, want)
	}

	p := NewTestParser(t) // which by default reads not even an internal parameter entity
	OK(t, p.Parse([]byte("<!DOCTYPE a [<!ENTITY % p ''>%p;]><a>"), false))
	Equal(t, fmt.Sprint(p.Unread()), "[%p;]")
}

func TestUnreadNamesTheMissingDTD(t *testing.T) {
	for document, want := range map[string]string{
		"<!DOCTYPE a PUBLIC 'id' 'x.dtd'><a>&u;</a>":                                        "x.dtd",
		"<!DOCTYPE a SYSTEM 'x.dtd' [<!ENTITY u SYSTEM 'u'>]><a>&u;</a>":                    "",
		"<!DOCTYPE a SYSTEM 'x.dtd' [<!ENTITY % p SYSTEM 'p'>%p;<!ENTITY u ''>]><a>&u;</a>": "p",
		"<!DOCTYPE a [<!ENTITY % p ''>%p;]><a>&u;</a>":                                      "",
	} {
		for _, hasHandlers := range []bool{false, true} {
			p := NewTestParser(t)
			if OK(t, p.SetParamEntityParsing(ParamEntitiesAlways)); hasHandlers {
				EventLog(p)
			}
			OK(t, ParseWhole(p, document))
			Equal(t, p.Unread()[len(p.Unread())-1].MissingDTD, want)
		}
	}
}

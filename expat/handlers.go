package expat

/*
#include "tap.h"

extern void xoxaGoStartElement(void *, char *, char **);
extern void xoxaGoEndElement(void *, char *);
extern void xoxaGoText(void *, char *, int);
extern void xoxaGoDefault(void *, char *, int);
extern void xoxaGoInstruction(void *, char *, char *);
extern void xoxaGoComment(void *, char *);
extern void xoxaGoStartCDATA(void *);
extern void xoxaGoEndCDATA(void *);
extern void xoxaGoStartNamespace(void *, char *, char *);
extern void xoxaGoEndNamespace(void *, char *);
extern void xoxaGoXMLDecl(void *, char *, char *, int);
extern void xoxaGoStartDoctype(void *, char *, char *, char *, int);
extern void xoxaGoEndDoctype(void *);
extern void xoxaGoElementDecl(void *, char *, XML_Content *);
extern void xoxaGoAttlistDecl(void *, char *, char *, char *, char *, int);
extern void xoxaGoEntityDecl(void *, char *, int, char *, int, char *, char *, char *, char *);
extern void xoxaGoUnparsedEntityDecl(void *, char *, char *, char *, char *, char *);
extern void xoxaGoNotationDecl(void *, char *, char *, char *, char *);
extern int xoxaGoNotStandalone(void *);
extern void xoxaGoSkippedEntity(void *, char *, int);
extern int xoxaGoExternalEntity(xoxa_tap *, char *, char *, char *, char *);
extern int xoxaGoUnknownEncoding(xoxa_tap *, char *, XML_Encoding *);
extern int xoxaGoConvert(xoxa_tap *, char *);
*/
import "C"

import (
	"runtime"
	"unsafe"
)

// Handlers are Expat's handlers as Go functions. A string that Expat gives as
// NULL is empty. Byte slices last only for the call.
type Handlers struct {
	StartElement       func(name string, attrs []Attr)
	EndElement         func(name string)
	Text               func(text []byte)
	Default            func(markup []byte)
	KeepEntities       bool // the default handler is the kind that stops expansion
	Instruction        func(target, data string)
	Comment            func(text string)
	StartCDATA         func()
	EndCDATA           func()
	StartNamespace     func(prefix, uri string)
	EndNamespace       func(prefix string)
	XMLDecl            func(version, encoding string, standalone int)
	StartDoctype       func(name, systemID, publicID string, hasInternalSubset bool)
	EndDoctype         func()
	ElementDecl        func(name string, model Content)
	AttlistDecl        func(AttlistDecl)
	EntityDecl         func(EntityDecl)
	UnparsedEntityDecl func(EntityDecl)
	NotationDecl       func(name, base, systemID, publicID string)
	NotStandalone      func() bool
	SkippedEntity      func(name string, isParameter bool)
	ExternalEntity     func(in *Parser, ref EntityRef) bool
	UnknownEncoding    func(name string) *Encoding
}

// Attr has the fields of xoxa.Attr.
type Attr struct{ Name, Value string }

// Content is the nodes of an XML_Content, in breadth-first order.
type Content []ContentNode

// ContentNode is one XML_Content, with the number of its children.
type ContentNode struct {
	Type, Quantifier, Children int
	Name                       string
}

// AttlistDecl has the fields of xoxa.AttlistDecl.
type AttlistDecl struct {
	Element, Name, Type, Default string
	HasDefault, Required         bool
}

// EntityDecl has the fields of xoxa.EntityDecl.
type EntityDecl struct {
	Name                               string
	IsParameter, IsExternal            bool
	Value                              string
	Base, SystemID, PublicID, Notation string
}

// EntityRef has the fields of xoxa.EntityRef.
type EntityRef struct {
	Context, Base, SystemID, PublicID string
}

// Encoding has the fields of xoxa.Encoding.
type Encoding struct {
	Map     [256]rune
	Convert func(sequence []byte) rune
}

// SetHandlers lets change edit the handlers, and then installs them.
func (p *Parser) SetHandlers(change func(*Handlers)) {
	h := &p.handlers
	hadStartDoctype := h.StartDoctype != nil
	change(h)
	if hadStartDoctype && h.StartDoctype == nil && p.mayBeInDoctype() {
		// Expat would call through the null pointer at the declaration's end.
		h.StartDoctype = func(string, string, string, bool) {}
	}
	p.tap.expands_entities = C.bool(!h.KeepEntities)
	p.tap.user = C.xoxa_handlers{
		start_element:        slot(h.StartElement != nil, C.xoxaGoStartElement),
		end_element:          slot(h.EndElement != nil, C.xoxaGoEndElement),
		text:                 slot(h.Text != nil, C.xoxaGoText),
		fallback:             slot(h.Default != nil, C.xoxaGoDefault),
		instruction:          slot(h.Instruction != nil, C.xoxaGoInstruction),
		comment:              slot(h.Comment != nil, C.xoxaGoComment),
		start_cdata:          slot(h.StartCDATA != nil, C.xoxaGoStartCDATA),
		end_cdata:            slot(h.EndCDATA != nil, C.xoxaGoEndCDATA),
		start_namespace:      slot(h.StartNamespace != nil, C.xoxaGoStartNamespace),
		end_namespace:        slot(h.EndNamespace != nil, C.xoxaGoEndNamespace),
		xml_decl:             slot(h.XMLDecl != nil, C.xoxaGoXMLDecl),
		start_doctype:        slot(h.StartDoctype != nil, C.xoxaGoStartDoctype),
		end_doctype:          slot(h.EndDoctype != nil, C.xoxaGoEndDoctype),
		element_decl:         slot(h.ElementDecl != nil, C.xoxaGoElementDecl),
		attlist_decl:         slot(h.AttlistDecl != nil, C.xoxaGoAttlistDecl),
		entity_decl:          slot(h.EntityDecl != nil, C.xoxaGoEntityDecl),
		unparsed_entity_decl: slot(h.UnparsedEntityDecl != nil, C.xoxaGoUnparsedEntityDecl),
		notation_decl:        slot(h.NotationDecl != nil, C.xoxaGoNotationDecl),
		not_standalone:       slot(h.NotStandalone != nil, C.xoxaGoNotStandalone),
		skipped_entity:       slot(h.SkippedEntity != nil, C.xoxaGoSkippedEntity),
		external_entity:      slot(h.ExternalEntity != nil, C.xoxaGoExternalEntity),
	}
	C.xoxa_tap_handlers_changed(p.tap)
	C.XML_SetUnknownEncodingHandler(p.tap.expat, slot(h.UnknownEncoding != nil, C.xoxaGoUnknownEncoding), unsafe.Pointer(p.tap))
	runtime.KeepAlive(p)
}

// mayBeInDoctype reports whether Expat could be between a doctype's name and its event.
func (p *Parser) mayBeInDoctype() bool {
	return p.Parsing() != C.XML_INITIALIZED && !p.doctypeSeen && (!p.InHandler() || p.inNotStandalone)
}

// slot returns a C function pointer as cgo spells it, or NULL.
func slot(filled bool, function unsafe.Pointer) *[0]byte {
	if !filled {
		return nil
	}
	return (*[0]byte)(function)
}

func (e *Encoding) describe(info *C.XML_Encoding, tap *C.xoxa_tap) {
	for i, r := range e.Map {
		info._map[i] = C.int(r)
	}
	info.data = unsafe.Pointer(tap)
	info.convert = slot(e.Convert != nil, C.xoxaGoConvert)
}

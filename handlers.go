package xoxa

import (
	"unsafe"

	"github.com/xoxa-xml/xoxa/expat"
)

// An Attr is an attribute of a start tag.
type Attr struct {
	Name, Value string
}

func (p *Parser) setHandlers(change func(*expat.Handlers)) {
	for ; p != nil && p.expat != nil; p = p.loading {
		p.expat.SetHandlers(change)
	}
}

// SetStartElementHandler sets the handler for start tags, which may keep attrs.
//
// As with every handler, nil removes it, and a handler may be changed from inside one.
func (p *Parser) SetStartElementHandler(handler func(name string, attrs []Attr)) {
	withAttrs := func(name string, attrs []expat.Attr) {
		handler(name, unsafe.Slice((*Attr)(unsafe.SliceData(attrs)), len(attrs)))
	}
	if handler == nil {
		withAttrs = nil
	}
	p.setHandlers(func(h *expat.Handlers) { h.StartElement = withAttrs })
}

// SetEndElementHandler sets the handler for end tags, and the ends of empty elements.
func (p *Parser) SetEndElementHandler(handler func(name string)) {
	p.setHandlers(func(h *expat.Handlers) { h.EndElement = handler })
}

// SetCharacterDataHandler sets the handler for text, which comes in pieces of
// any size. text is Expat's memory: it is valid only during the call, and must
// not be changed.
func (p *Parser) SetCharacterDataHandler(handler func(text []byte)) {
	p.setHandlers(func(h *expat.Handlers) { h.Text = handler })
}

// SetProcessingInstructionHandler sets the handler for PIs, those in the DTD too.
func (p *Parser) SetProcessingInstructionHandler(handler func(target, data string)) {
	p.setHandlers(func(h *expat.Handlers) { h.Instruction = handler })
}

// SetCommentHandler sets the handler for comments.
func (p *Parser) SetCommentHandler(handler func(text string)) {
	p.setHandlers(func(h *expat.Handlers) { h.Comment = handler })
}

// SetStartCdataSectionHandler sets the handler for "<![CDATA[".
func (p *Parser) SetStartCdataSectionHandler(handler func()) {
	p.setHandlers(func(h *expat.Handlers) { h.StartCDATA = handler })
}

// SetEndCdataSectionHandler sets the handler for the "]]>" that ends a CDATA section.
func (p *Parser) SetEndCdataSectionHandler(handler func()) {
	p.setHandlers(func(h *expat.Handlers) { h.EndCDATA = handler })
}

// SetDefaultHandlerExpand sets the handler for the markup of all events that
// have no other. markup is valid only during the call, and must not be changed.
func (p *Parser) SetDefaultHandlerExpand(handler func(markup []byte)) {
	p.setHandlers(func(h *expat.Handlers) { h.Default, h.KeepEntities = handler, false })
}

// SetDefaultHandler is [Parser.SetDefaultHandlerExpand], but also stops Expat
// from expanding internal entities in text, even with nil. A document that
// refers to one there has its digest refused with [ErrUnreliable].
func (p *Parser) SetDefaultHandler(handler func(markup []byte)) {
	p.setHandlers(func(h *expat.Handlers) { h.Default, h.KeepEntities = handler, true })
}

// SetStartNamespaceDeclHandler sets the handler for namespace declarations,
// which [WithNamespaces] reports before their start tag. The default
// namespace's prefix is empty.
func (p *Parser) SetStartNamespaceDeclHandler(handler func(prefix, uri string)) {
	p.setHandlers(func(h *expat.Handlers) { h.StartNamespace = handler })
}

// SetEndNamespaceDeclHandler sets the handler for the end of a declaration's scope.
func (p *Parser) SetEndNamespaceDeclHandler(handler func(prefix string)) {
	p.setHandlers(func(h *expat.Handlers) { h.EndNamespace = handler })
}

// SetXMLDeclHandler sets the handler for the XML declaration, and for the text
// declarations of external entities. standalone is 1 for "yes", 0 for "no" and
// -1 if absent. Other absent parts are empty.
func (p *Parser) SetXMLDeclHandler(handler func(version, encoding string, standalone int)) {
	p.setHandlers(func(h *expat.Handlers) { h.XMLDecl = handler })
}

// SetSkippedEntityHandler sets the handler for references to entities whose
// declaration was not read, where that is no error.
func (p *Parser) SetSkippedEntityHandler(handler func(name string, isParameter bool)) {
	p.setHandlers(func(h *expat.Handlers) { h.SkippedEntity = handler })
}

// An EntityRef is a reference to an external entity, or to the external DTD.
type EntityRef struct {
	// Context is Expat's state for [Parser.NewEntityParser]. It is empty for a
	// parameter entity or the DTD.
	Context string
	// Base is the one in force at the entity's declaration. SystemID is empty for a foreign DTD.
	Base, SystemID, PublicID string
}

// SetExternalEntityRefHandler sets the handler for external entities. p is the
// parser that met the reference, which may be a child. To read the entity, parse
// it with p.NewEntityParser(ref). To leave it unread, return nil. An error ends
// the parse with [CodeExternalEntityHandling], and is wrapped in its [Error].
func (p *Parser) SetExternalEntityRefHandler(handler func(p *Parser, ref EntityRef) error) {
	root := p.document.root
	withParser := func(x *expat.Parser, ref expat.EntityRef) bool {
		current := root.find(x)
		current.handlerErr = handler(current, EntityRef(ref))
		return current.handlerErr == nil
	}
	if handler == nil {
		withParser = nil
	}
	p.setHandlers(func(h *expat.Handlers) { h.ExternalEntity = withParser })
}

// find returns the parser, among p and its descendants, that wraps x.
func (p *Parser) find(x *expat.Parser) *Parser {
	if p.expat == x {
		return p
	}
	for _, child := range p.children {
		if found := child.find(x); found != nil {
			return found
		}
	}
	return nil
}

// An Encoding describes an encoding to Expat, under the rules of XML_Encoding.
// [WithAllEncodings] is the easier way to the common ones.
type Encoding struct {
	// Map gives each byte's character, or -1 for an invalid byte, or -2, -3 or
	// -4 for the first byte of a sequence of that length.
	Map [256]rune
	// Convert returns a sequence's character, up to U+FFFF, or -1.
	Convert func(sequence []byte) rune
}

// SetUnknownEncodingHandler sets the handler for encodings that Expat does not
// know. It returns nil for one that it does not know either.
func (p *Parser) SetUnknownEncodingHandler(handler func(name string) *Encoding) {
	converted := func(name string) *expat.Encoding { return (*expat.Encoding)(handler(name)) }
	if handler == nil {
		converted = nil
	}
	p.setHandlers(func(h *expat.Handlers) { h.UnknownEncoding = converted })
}

package xoxa

import "github.com/xoxa-xml/xoxa/expat"

// SetStartDoctypeDeclHandler sets the handler for the document type
// declaration, before its internal subset. An absent identifier is empty.
func (p *Parser) SetStartDoctypeDeclHandler(handler func(name, systemID, publicID string, hasInternalSubset bool)) {
	p.setHandlers(func(h *expat.Handlers) { h.StartDoctype = handler })
}

// SetEndDoctypeDeclHandler sets the handler for the end of the document type
// declaration, after any external DTD.
func (p *Parser) SetEndDoctypeDeclHandler(handler func()) {
	p.setHandlers(func(h *expat.Handlers) { h.EndDoctype = handler })
}

// A ContentModel is what an element declaration allows, or a part of that.
type ContentModel struct {
	Type       ContentType
	Quantifier Quantifier
	// Name is set for ContentName only.
	Name string
	// Children are the parts of a choice or sequence, or the names in mixed content.
	Children []ContentModel
}

// ContentType is the kind of a [ContentModel].
type ContentType int

// The values of enum XML_Content_Type.
const (
	ContentEmpty    ContentType = iota + 1 // EMPTY
	ContentAny                             // ANY
	ContentMixed                           // (#PCDATA|a|b)
	ContentName                            // a
	ContentChoice                          // (a|b)
	ContentSequence                        // (a,b)
)

// Quantifier says how often a [ContentModel] may occur.
type Quantifier int

// The values of enum XML_Content_Quant.
const (
	QuantifierNone       Quantifier = iota
	QuantifierOptional              // ?
	QuantifierZeroOrMore            // *
	QuantifierOneOrMore             // +
)

// SetElementDeclHandler sets the handler for element declarations.
func (p *Parser) SetElementDeclHandler(handler func(name string, model ContentModel)) {
	converted := func(name string, model expat.Content) { handler(name, contentModel(model)) }
	if handler == nil {
		converted = nil
	}
	p.setHandlers(func(h *expat.Handlers) { h.ElementDecl = converted })
}

// contentModel makes a tree of nodes in breadth-first order. It does not
// recurse, since a DTD may nest a model to any depth.
func contentModel(nodes expat.Content) ContentModel {
	models := make([]ContentModel, len(nodes))
	unclaimed := models[1:]
	for i, node := range nodes {
		models[i] = ContentModel{Type: ContentType(node.Type), Quantifier: Quantifier(node.Quantifier), Name: node.Name}
		if n := node.Children; n > 0 {
			models[i].Children, unclaimed = unclaimed[:n:n], unclaimed[n:]
		}
	}
	return models[0]
}

// An AttlistDecl declares one attribute of an element.
type AttlistDecl struct {
	// Type is as in the DTD without white space, such as "CDATA" or "(a|b)".
	Element, Name, Type, Default string
	// Required marks #REQUIRED without a default, and #FIXED with one.
	HasDefault, Required bool
}

// SetAttlistDeclHandler sets the handler for each attribute of an attribute-list declaration.
func (p *Parser) SetAttlistDeclHandler(handler func(AttlistDecl)) {
	converted := func(decl expat.AttlistDecl) { handler(AttlistDecl(decl)) }
	if handler == nil {
		converted = nil
	}
	p.setHandlers(func(h *expat.Handlers) { h.AttlistDecl = converted })
}

// An EntityDecl declares an entity.
type EntityDecl struct {
	Name                    string
	IsParameter, IsExternal bool
	// Value is the replacement text of an internal entity.
	Value string
	// Notation is set for an unparsed entity only.
	Base, SystemID, PublicID, Notation string
}

// SetEntityDeclHandler sets the handler for entity declarations.
func (p *Parser) SetEntityDeclHandler(handler func(EntityDecl)) {
	p.setHandlers(func(h *expat.Handlers) { h.EntityDecl = entityDeclHandler(handler) })
}

// SetUnparsedEntityDeclHandler sets a handler that takes the declarations with
// NDATA away from the one of [Parser.SetEntityDeclHandler].
func (p *Parser) SetUnparsedEntityDeclHandler(handler func(EntityDecl)) {
	p.setHandlers(func(h *expat.Handlers) { h.UnparsedEntityDecl = entityDeclHandler(handler) })
}

func entityDeclHandler(handler func(EntityDecl)) func(expat.EntityDecl) {
	if handler == nil {
		return nil
	}
	return func(decl expat.EntityDecl) { handler(EntityDecl(decl)) }
}

// SetNotationDeclHandler sets the handler for notation declarations.
func (p *Parser) SetNotationDeclHandler(handler func(name, base, systemID, publicID string)) {
	p.setHandlers(func(h *expat.Handlers) { h.NotationDecl = handler })
}

// SetNotStandaloneHandler sets the handler for a document that depends on an
// external DTD or a parameter entity, and does not say standalone="yes". It
// returns false to end the parse with [CodeNotStandalone].
func (p *Parser) SetNotStandaloneHandler(handler func() bool) {
	p.setHandlers(func(h *expat.Handlers) { h.NotStandalone = handler })
}

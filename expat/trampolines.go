package expat

// #include "tap.h"
import "C"

import (
	"unsafe"

	"github.com/xoxa-xml/xoxa/internal/tape"
)

// abort takes a handler's panic, which must not unwind Expat's frames (note 27).
// It waits for enter to raise it again.
func (p *Parser) abort(value any) {
	if value != nil { // and not the end of the goroutine
		p.family.panic = &panicked{value}
		C.xoxa_tap_stop(p.tap, C.XML_FALSE)
	}
}

// call runs a handler, unless an earlier one has panicked: some events follow
// even an abort (note 22). The three most frequent trampolines spell this out,
// which saves them a tenth of their time.
func call(arg unsafe.Pointer, handler func(p *Parser, h *Handlers)) {
	if p := (*Parser)(arg); p.family.panic == nil {
		defer func() { p.abort(recover()) }()
		handler(p, &p.handlers)
	}
}

//export xoxaGoDrain
func xoxaGoDrain(t *C.xoxa_tape) C.enum_xoxa_drained {
	drained := TapeUnwanted
	call((*C.xoxa_document)(unsafe.Pointer(t)).owner, func(p *Parser, _ *Handlers) {
		size := uintptr(unsafe.Pointer(t.next)) - uintptr(unsafe.Pointer(t.reel.bytes))
		drained = p.family.drain(unsafe.Slice((*byte)(unsafe.Pointer(t.reel.bytes)), size+tape.Slack)[:size])
		if drained == Abort {
			C.xoxa_tap_stop(p.tap, C.XML_FALSE)
			drained = TapeUnwanted
		}
	})
	return C.enum_xoxa_drained(drained)
}

//export xoxaGoStartElement
func xoxaGoStartElement(arg unsafe.Pointer, name *C.char, attributes **C.char) {
	if p := (*Parser)(arg); p.family.panic == nil {
		returned := false
		defer func() {
			if !returned {
				p.abort(recover())
			}
		}()
		p.handlers.StartElement(p.strings.name(name), p.strings.attributes(attributes))
		returned = true
	}
}

//export xoxaGoEndElement
func xoxaGoEndElement(arg unsafe.Pointer, name *C.char) {
	if p := (*Parser)(arg); p.family.panic == nil {
		returned := false
		defer func() {
			if !returned {
				p.abort(recover())
			}
		}()
		p.handlers.EndElement(p.strings.name(name))
		returned = true
	}
}

//export xoxaGoText
func xoxaGoText(arg unsafe.Pointer, text *C.char, size C.int) {
	if p := (*Parser)(arg); p.family.panic == nil {
		returned := false
		defer func() {
			if !returned {
				p.abort(recover())
			}
		}()
		if !p.tap.run.continued {
			p.textHandler = p.handlers.Text
		}
		p.textHandler(borrow(text, size))
		returned = true
	}
}

//export xoxaGoDefault
func xoxaGoDefault(arg unsafe.Pointer, text *C.char, size C.int) {
	call(arg, func(_ *Parser, h *Handlers) { h.Default(borrow(text, size)) })
}

//export xoxaGoInstruction
func xoxaGoInstruction(arg unsafe.Pointer, target, data *C.char) {
	call(arg, func(_ *Parser, h *Handlers) { h.Instruction(C.GoString(target), C.GoString(data)) })
}

//export xoxaGoComment
func xoxaGoComment(arg unsafe.Pointer, text *C.char) {
	call(arg, func(_ *Parser, h *Handlers) { h.Comment(C.GoString(text)) })
}

//export xoxaGoStartCDATA
func xoxaGoStartCDATA(arg unsafe.Pointer) {
	call(arg, func(_ *Parser, h *Handlers) { h.StartCDATA() })
}

//export xoxaGoEndCDATA
func xoxaGoEndCDATA(arg unsafe.Pointer) {
	call(arg, func(_ *Parser, h *Handlers) { h.EndCDATA() })
}

//export xoxaGoStartNamespace
func xoxaGoStartNamespace(arg unsafe.Pointer, prefix, uri *C.char) {
	call(arg, func(_ *Parser, h *Handlers) { h.StartNamespace(C.GoString(prefix), C.GoString(uri)) })
}

//export xoxaGoEndNamespace
func xoxaGoEndNamespace(arg unsafe.Pointer, prefix *C.char) {
	call(arg, func(_ *Parser, h *Handlers) { h.EndNamespace(C.GoString(prefix)) })
}

//export xoxaGoXMLDecl
func xoxaGoXMLDecl(arg unsafe.Pointer, version, encoding *C.char, standalone C.int) {
	call(arg, func(_ *Parser, h *Handlers) { h.XMLDecl(C.GoString(version), C.GoString(encoding), int(standalone)) })
}

//export xoxaGoStartDoctype
func xoxaGoStartDoctype(arg unsafe.Pointer, name, systemID, publicID *C.char, hasInternalSubset C.int) {
	call(arg, func(p *Parser, h *Handlers) {
		p.doctypeSeen = true
		h.StartDoctype(C.GoString(name), C.GoString(systemID), C.GoString(publicID), hasInternalSubset != 0)
	})
}

//export xoxaGoEndDoctype
func xoxaGoEndDoctype(arg unsafe.Pointer) {
	call(arg, func(_ *Parser, h *Handlers) { h.EndDoctype() })
}

//export xoxaGoElementDecl
func xoxaGoElementDecl(arg unsafe.Pointer, name *C.char, model *C.XML_Content) {
	content := goContent(model)
	C.XML_FreeContentModel((*Parser)(arg).tap.expat, model)
	call(arg, func(_ *Parser, h *Handlers) { h.ElementDecl(C.GoString(name), content) })
}

func goContent(model *C.XML_Content) (nodes Content) {
	for queue := []C.XML_Content{*model}; len(queue) > 0; queue = queue[1:] {
		node := queue[0]
		nodes = append(nodes, ContentNode{int(node._type), int(node.quant), int(node.numchildren), C.GoString(node.name)})
		queue = append(queue, unsafe.Slice(node.children, node.numchildren)...)
	}
	return nodes
}

//export xoxaGoAttlistDecl
func xoxaGoAttlistDecl(arg unsafe.Pointer, element, name, kind, value *C.char, required C.int) {
	call(arg, func(_ *Parser, h *Handlers) {
		h.AttlistDecl(AttlistDecl{
			Element: C.GoString(element), Name: C.GoString(name), Type: C.GoString(kind),
			Default: C.GoString(value), HasDefault: value != nil, Required: required != 0,
		})
	})
}

func externalEntityDecl(name, base, systemID, publicID, notation *C.char) EntityDecl {
	return EntityDecl{
		Name: C.GoString(name), IsExternal: true, Base: C.GoString(base),
		SystemID: C.GoString(systemID), PublicID: C.GoString(publicID), Notation: C.GoString(notation),
	}
}

//export xoxaGoEntityDecl
func xoxaGoEntityDecl(arg unsafe.Pointer, name *C.char, isParameter C.int, value *C.char, size C.int, base, systemID, publicID, notation *C.char) {
	call(arg, func(_ *Parser, h *Handlers) {
		decl := externalEntityDecl(name, base, systemID, publicID, notation)
		decl.IsParameter, decl.IsExternal, decl.Value = isParameter != 0, value == nil, string(borrow(value, size))
		h.EntityDecl(decl)
	})
}

//export xoxaGoUnparsedEntityDecl
func xoxaGoUnparsedEntityDecl(arg unsafe.Pointer, name, base, systemID, publicID, notation *C.char) {
	call(arg, func(_ *Parser, h *Handlers) {
		h.UnparsedEntityDecl(externalEntityDecl(name, base, systemID, publicID, notation))
	})
}

//export xoxaGoNotationDecl
func xoxaGoNotationDecl(arg unsafe.Pointer, name, base, systemID, publicID *C.char) {
	call(arg, func(_ *Parser, h *Handlers) {
		h.NotationDecl(C.GoString(name), C.GoString(base), C.GoString(systemID), C.GoString(publicID))
	})
}

//export xoxaGoNotStandalone
func xoxaGoNotStandalone(arg unsafe.Pointer) (ok C.int) {
	call(arg, func(p *Parser, h *Handlers) {
		p.inNotStandalone = true
		ok = cInt(h.NotStandalone())
		p.inNotStandalone = false
	})
	return ok
}

//export xoxaGoSkippedEntity
func xoxaGoSkippedEntity(arg unsafe.Pointer, name *C.char, isParameter C.int) {
	call(arg, func(_ *Parser, h *Handlers) { h.SkippedEntity(C.GoString(name), isParameter != 0) })
}

//export xoxaGoExternalEntity
func xoxaGoExternalEntity(tap *C.xoxa_tap, context, base, systemID, publicID *C.char) (ok C.int) {
	call(tap.handler_arg, func(p *Parser, h *Handlers) {
		ok = cInt(h.ExternalEntity(p, EntityRef{C.GoString(context), C.GoString(base), C.GoString(systemID), C.GoString(publicID)}))
	})
	return ok
}

//export xoxaGoUnknownEncoding
func xoxaGoUnknownEncoding(tap *C.xoxa_tap, name *C.char, info *C.XML_Encoding) (ok C.int) {
	call(tap.handler_arg, func(p *Parser, h *Handlers) {
		if described := h.UnknownEncoding(C.GoString(name)); described != nil {
			p.encoding = new(*described) // a copy, as Expat trusts the lengths in it
			p.encoding.describe(info, tap)
			ok = 1
		}
	})
	return ok
}

//export xoxaGoConvert
func xoxaGoConvert(tap *C.xoxa_tap, sequence *C.char) C.int {
	r := rune(-1)
	call(tap.handler_arg, func(p *Parser, _ *Handlers) {
		r = p.encoding.Convert(borrow(sequence, C.int(-p.encoding.Map[byte(*sequence)])))
	})
	return C.int(r)
}

package expat

// #include "tap.h"
import "C"

import (
	"runtime"
	"unsafe"

	"github.com/xoxa-xml/xoxa/internal/tape"
)

// Every method here keeps p alive, lest its cleanup free the tap during the call.

// ErrorCode returns the code of the last error.
func (p *Parser) ErrorCode() int {
	defer runtime.KeepAlive(p)
	return int(C.XML_GetErrorCode(p.tap.expat))
}

// Parsing returns the parser's enum XML_Parsing.
func (p *Parser) Parsing() int {
	defer runtime.KeepAlive(p)
	return int(C.xoxa_tap_status(p.tap).parsing)
}

// Position returns the place of the current event or error.
func (p *Parser) Position() tape.Position {
	defer runtime.KeepAlive(p)
	return goPosition(C.xoxa_tap_position(p.tap))
}

// ByteIndex returns the Position's offset alone, which is cheaper.
func (p *Parser) ByteIndex() int64 {
	defer runtime.KeepAlive(p)
	return int64(C.xoxa_tap_offset(p.tap))
}

func goPosition(at C.xoxa_position) tape.Position {
	return tape.Position{Line: int64(at.line), Column: int64(at.column), Offset: int64(at.offset), Length: int64(at.length)}
}

// Input returns Expat's buffer, cut at the current event or error. Both parts
// are valid until the next call that parses.
func (p *Parser) Input() (before, after []byte) {
	defer runtime.KeepAlive(p)
	var offset, size C.int
	buffer := C.XML_GetInputContext(p.tap.expat, &offset, &size)
	if buffer == nil || offset < 0 || offset > size {
		return nil, nil
	}
	input := unsafe.Slice((*byte)(unsafe.Pointer(buffer)), size)
	return input[:offset], input[offset:]
}

// SpecifiedAttributes counts the last start tag's attributes that are not defaults.
func (p *Parser) SpecifiedAttributes() int {
	defer runtime.KeepAlive(p)
	return int(C.XML_GetSpecifiedAttributeCount(p.tap.expat)) / 2
}

// IDAttribute returns the index of the last start tag's ID attribute, or -1.
func (p *Parser) IDAttribute() int {
	defer runtime.KeepAlive(p)
	if p.SpecifiedAttributes() == 0 { // before a parser's first tag, Expat leaves the index uninitialized
		return -1
	}
	return int(C.XML_GetIdAttributeIndex(p.tap.expat)) >> 1
}

// Base returns the base for relative system identifiers.
func (p *Parser) Base() string {
	defer runtime.KeepAlive(p)
	return C.GoString(C.XML_GetBase(p.tap.expat))
}

// SetBase sets the base for relative system identifiers.
func (p *Parser) SetBase(base string) bool {
	defer runtime.KeepAlive(p)
	return C.XML_SetBase(p.tap.expat, cString(base)) == C.XML_STATUS_OK
}

// SetEncoding overrides the document's encoding.
func (p *Parser) SetEncoding(encoding string) bool {
	defer runtime.KeepAlive(p)
	return C.XML_SetEncoding(p.tap.expat, cString(encoding)) == C.XML_STATUS_OK
}

// SetTriplets says whether expanded names end in their prefix.
func (p *Parser) SetTriplets(on bool) {
	defer runtime.KeepAlive(p)
	C.xoxa_tap_set_triplets(p.tap, cInt(on))
}

// SetParamEntityParsing takes an enum XML_ParamEntityParsing.
func (p *Parser) SetParamEntityParsing(mode int) bool {
	defer runtime.KeepAlive(p)
	return C.XML_SetParamEntityParsing(p.tap.expat, C.enum_XML_ParamEntityParsing(mode)) != 0
}

// UseForeignDTD has Expat ask for a DTD that the document does not name.
func (p *Parser) UseForeignDTD(use bool) (code int) {
	defer runtime.KeepAlive(p)
	return int(C.xoxa_tap_use_foreign_dtd(p.tap, C.XML_Bool(cInt(use))))
}

// SetHashSalt sets the salt of Expat's hash tables.
func (p *Parser) SetHashSalt(salt uint64) bool {
	defer runtime.KeepAlive(p)
	return C.XML_SetHashSalt(p.tap.expat, C.ulong(salt)) != 0
}

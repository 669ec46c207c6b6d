package xoxa

import (
	"errors"
	"fmt"

	"github.com/xoxa-xml/xoxa/expat"
	"github.com/xoxa-xml/xoxa/internal/tape"
)

// Status is how far a parser has come, as XML_GetParsingStatus reports it.
type Status int

// The values of enum XML_Parsing. A parser that met a fault stays StatusParsing.
const (
	StatusInitialized Status = iota
	StatusParsing
	StatusFinished
	StatusSuspended
)

// Status returns how far the parser has come. A closed one has finished.
func (p *Parser) Status() Status {
	if p.expat == nil {
		return StatusFinished
	}
	return Status(p.expat.Parsing())
}

// Position returns the place of the current event inside a handler, and of the
// error after one. Its Column is one more than XML_GetCurrentColumnNumber, and
// its Offset is XML_GetCurrentByteIndex, which is -1 before any input.
func (p *Parser) Position() Position { return p.running().position() }

func (p *Parser) position() Position {
	if p.expat == nil {
		return Position{}
	}
	return positionOf(tape.Place{Position: p.expat.Position(), Entity: p.input.entity})
}

// ByteCount returns the size of the current event in the input. It is 0 for
// the end of an empty element whose start had a handler.
func (p *Parser) ByteCount() int {
	if p.expat == nil {
		return 0
	}
	return int(p.running().expat.Position().Length)
}

// SpecifiedAttributeCount returns how many attributes the last start tag
// itself gave. The rest are the DTD's defaults, and come after them. Unlike
// Expat's function, it counts attributes, not names and values.
func (p *Parser) SpecifiedAttributeCount() int {
	if p.expat == nil {
		return 0
	}
	return p.running().expat.SpecifiedAttributes()
}

// IDAttributeIndex returns the index among the current start tag's attributes
// of the one that the DTD declares as its ID, or -1.
func (p *Parser) IDAttributeIndex() int {
	if p.expat == nil {
		return -1
	}
	return p.running().expat.IDAttribute()
}

// DefaultCurrent passes the current event's markup to the default handler. It
// does nothing outside a handler.
func (p *Parser) DefaultCurrent() {
	if p.expat != nil && !p.document.draining {
		p.running().expat.DefaultCurrent()
	}
}

// Base returns what [Parser.SetBase] set.
func (p *Parser) Base() string {
	if p.expat == nil {
		return ""
	}
	return p.running().expat.Base()
}

// SetBase sets the base that handlers get with each relative system identifier.
func (p *Parser) SetBase(base string) error {
	return p.running().set(CodeNoMemory, func(x *expat.Parser) bool { return x.SetBase(base) })
}

// SetEncoding overrides the encoding that the input declares. Call it before parsing.
func (p *Parser) SetEncoding(name string) error {
	return p.setBeforeParsing(func(x *expat.Parser) bool {
		p.input.encoding, p.input.Converter = name, nil
		return x.SetEncoding(p.document.options.expatEncoding(name))
	})
}

// SetReturnNSTriplet has names that were written with a prefix end in the
// separator and that prefix. Call it before parsing.
func (p *Parser) SetReturnNSTriplet(on bool) error {
	return p.setBeforeParsing(func(x *expat.Parser) bool { x.SetTriplets(on); return true })
}

// ParamEntityParsing says when to expand parameter entities, and to ask for the external DTD.
type ParamEntityParsing int

// The values of enum XML_ParamEntityParsing.
const (
	ParamEntitiesNever ParamEntityParsing = iota
	ParamEntitiesUnlessStandalone
	ParamEntitiesAlways
)

// SetParamEntityParsing changes the default, ParamEntitiesNever, under which
// even internal parameter entities stay unread. Call it before parsing.
func (p *Parser) SetParamEntityParsing(when ParamEntityParsing) error {
	return p.setBeforeParsing(func(x *expat.Parser) bool { return x.SetParamEntityParsing(int(when)) })
}

// UseForeignDTD has the external entity handler asked for a DTD even if the
// document names none. Call it before parsing.
func (p *Parser) UseForeignDTD(use bool) error {
	return p.setBeforeParsing(func(x *expat.Parser) bool { return x.UseForeignDTD(use) == 0 })
}

// SetHashSalt replaces the random salt of Expat's hash tables. Call it before parsing.
func (p *Parser) SetHashSalt(salt uint64) error {
	return p.setBeforeParsing(func(x *expat.Parser) bool { return x.SetHashSalt(salt) })
}

// SetBillionLaughsAttackProtection limits the bytes that entities expand to.
// Once there are more than threshold, they may be maxAmplification times the
// input. Expat's defaults are 100 and 8 MiB. A child cannot set them.
func (p *Parser) SetBillionLaughsAttackProtection(maxAmplification float64, threshold uint64) error {
	return p.set(CodeInvalidArgument, func(x *expat.Parser) bool {
		return x.SetMaxAmplification(maxAmplification) && x.SetAmplificationThreshold(threshold)
	})
}

// SetAllocTracker limits Expat's memory as [Parser.SetBillionLaughsAttackProtection]
// limits entities. With an Expat that cannot, the error wraps [errors.ErrUnsupported].
func (p *Parser) SetAllocTracker(maxAmplification float64, threshold uint64) error {
	refused := error(CodeInvalidArgument)
	if _, ok := ExpatFeatures()["XML_AT_MAX_AMP"]; !ok {
		refused = unsupported("allocation tracker")
	}
	return p.set(refused, func(x *expat.Parser) bool {
		return x.SetMaxAllocation(maxAmplification) && x.SetAllocationThreshold(threshold)
	})
}

// SetReparseDeferralEnabled says whether Expat may wait for more input before it
// looks at an unfinished token again. With an Expat that never does, the error
// wraps [errors.ErrUnsupported].
func (p *Parser) SetReparseDeferralEnabled(on bool) error {
	p.deferralChosen = true
	return p.set(unsupported("reparse deferral"), func(x *expat.Parser) bool { return x.SetReparseDeferral(on) })
}

func unsupported(feature string) error {
	return fmt.Errorf("%w: this libexpat has no %s", errors.ErrUnsupported, feature)
}

func (p *Parser) set(refused error, setting func(*expat.Parser) bool) error {
	switch {
	case p.expat == nil:
		return ErrClosed
	case !setting(p.expat):
		return refused
	}
	return nil
}

func (p *Parser) setBeforeParsing(setting func(*expat.Parser) bool) error {
	return p.set(CodeCantChangeFeatureOnceParsing, func(x *expat.Parser) bool {
		return p.Status() == StatusInitialized && !p.busy && setting(x)
	})
}

// ExpatVersion returns the running library's version, such as "expat_2.5.0".
func ExpatVersion() string { return expat.Version() }

// ExpatFeatures returns what XML_GetFeatureList does: the names of the running
// library's build options, with their values.
func ExpatFeatures() map[string]int64 { return expat.Features() }

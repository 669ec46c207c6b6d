package expat

/*
#include "optional.h"
#include "tap.h"

static bool set_max_amplification(XML_Parser p, float factor) {
	return XOXA_IF_PRESENT(expat_set_max_amplification, p, factor);
}
static bool set_amplification_threshold(XML_Parser p, unsigned long long size) {
	return XOXA_IF_PRESENT(expat_set_amplification_threshold, p, size);
}
static bool set_max_allocation(XML_Parser p, float factor) {
	return XOXA_IF_PRESENT(expat_set_max_allocation, p, factor);
}
static bool set_allocation_threshold(XML_Parser p, unsigned long long size) {
	return XOXA_IF_PRESENT(expat_set_allocation_threshold, p, size);
}
static bool set_reparse_deferral(XML_Parser p, bool on) {
	return XOXA_IF_PRESENT(expat_set_reparse_deferral, p, on);
}
*/
import "C"

import "runtime"

// Each of these also reports false where the running Expat lacks its function.

// SetMaxAmplification limits how far entities may multiply the input.
func (p *Parser) SetMaxAmplification(factor float64) bool {
	defer runtime.KeepAlive(p)
	return bool(C.set_max_amplification(p.tap.expat, C.float(factor)))
}

// SetAmplificationThreshold sets the output below which that limit does not apply.
func (p *Parser) SetAmplificationThreshold(size uint64) bool {
	defer runtime.KeepAlive(p)
	return bool(C.set_amplification_threshold(p.tap.expat, C.ulonglong(size)))
}

// SetMaxAllocation limits Expat's memory as a multiple of the input.
func (p *Parser) SetMaxAllocation(factor float64) bool {
	defer runtime.KeepAlive(p)
	return bool(C.set_max_allocation(p.tap.expat, C.float(factor)))
}

// SetAllocationThreshold sets the memory below which that limit does not apply.
func (p *Parser) SetAllocationThreshold(size uint64) bool {
	defer runtime.KeepAlive(p)
	return bool(C.set_allocation_threshold(p.tap.expat, C.ulonglong(size)))
}

// SetReparseDeferral says whether Expat may put off reading a long token again.
func (p *Parser) SetReparseDeferral(on bool) bool {
	defer runtime.KeepAlive(p)
	return bool(C.set_reparse_deferral(p.tap.expat, C.bool(on)))
}

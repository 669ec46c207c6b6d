package xoxa

import "bytes"

// A formRecord is a record of a normal form, other than text, taken apart.
type formRecord struct {
	kind      byte
	namespace []byte // for B, [ and ]
	name      []byte // a local name, or a PI's target
	value     []byte // an attribute's, or a PI's data
}

func (r formRecord) isAttribute() bool { return r.kind == 'A' || r.kind == 'B' }
func (r formRecord) isStart() bool     { return r.kind == '(' || r.kind == '[' }
func (r formRecord) isEnd() bool       { return r.kind == ')' || r.kind == ']' }

// expandedName returns "{namespace}name", or the name alone.
func (r formRecord) expandedName() string {
	if r.namespace == nil {
		return string(r.name)
	}
	return "{" + string(r.namespace) + "}" + string(r.name)
}

// parseRecord takes a line apart, given without its end. It checks only that the fields are there.
func parseRecord(line []byte) (r formRecord, ok bool) {
	if len(line) == 0 {
		return r, false
	}
	const cdata = " CDATA "
	r.kind, r.name = line[0], line[1:]
	switch r.kind {
	case '(', ')':
		return r, true
	case '?':
		r.name, r.value, ok = bytes.Cut(r.name, []byte(" "))
		return r, ok
	case 'A':
		r.name, r.value, ok = bytes.Cut(r.name, []byte(cdata))
		return r, ok
	case 'B':
		// The first two words belong to the name, even if one of them is CDATA.
		first := bytes.IndexByte(r.name, ' ') + 1
		end := bytes.Index(r.name[first:], []byte(cdata))
		if end < 0 {
			return r, false
		}
		r.name, r.value = r.name[:first+end], r.name[first+end+len(cdata):]
	case '[', ']':
	default:
		return r, false
	}
	last := bytes.LastIndexByte(r.name, ' ')
	if last <= 0 {
		return r, false
	}
	r.namespace, r.name = r.name[:last], r.name[last+1:]
	return r, true
}

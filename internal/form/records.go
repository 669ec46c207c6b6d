package form

import "bytes"

// A Record is a record of a normal form, other than text, taken apart.
type Record struct {
	Kind      byte
	Namespace []byte // for B, [ and ]
	Name      []byte // a local name, or a PI's target
	Value     []byte // an attribute's, or a PI's data
}

// IsAttribute reports whether the record is an attribute.
func (r Record) IsAttribute() bool { return r.Kind == 'A' || r.Kind == 'B' }

// IsStart reports whether the record starts an element.
func (r Record) IsStart() bool { return r.Kind == '(' || r.Kind == '[' }

// IsEnd reports whether the record ends an element.
func (r Record) IsEnd() bool { return r.Kind == ')' || r.Kind == ']' }

// ExpandedName returns "{namespace}name", or the name alone.
func (r Record) ExpandedName() string {
	if r.Namespace == nil {
		return string(r.Name)
	}
	return "{" + string(r.Namespace) + "}" + string(r.Name)
}

// ParseRecord takes a line apart, given without its end. It checks only that the fields are there.
func ParseRecord(line []byte) (r Record, ok bool) {
	if len(line) == 0 {
		return r, false
	}
	const cdata = " CDATA "
	r.Kind, r.Name = line[0], line[1:]
	switch r.Kind {
	case '(', ')':
		return r, true
	case '?':
		r.Name, r.Value, ok = bytes.Cut(r.Name, []byte(" "))
		return r, ok
	case 'A':
		r.Name, r.Value, ok = bytes.Cut(r.Name, []byte(cdata))
		return r, ok
	case 'B':
		// The first two words belong to the name, even if one of them is CDATA.
		first := bytes.IndexByte(r.Name, ' ') + 1
		end := bytes.Index(r.Name[first:], []byte(cdata))
		if end < 0 {
			return r, false
		}
		r.Name, r.Value = r.Name[:first+end], r.Name[first+end+len(cdata):]
	case '[', ']':
	default:
		return r, false
	}
	last := bytes.LastIndexByte(r.Name, ' ')
	if last <= 0 {
		return r, false
	}
	r.Namespace, r.Name = r.Name[:last], r.Name[last+1:]
	return r, true
}

package pki

// The tags of ASN.1 that this package looks for.
const (
	tagInteger   = 0x02
	tagBitString = 0x03
	tagOID       = 0x06
	tagSequence  = 0x30
	tagVersion   = 0xA0 // of a certificate
)

// A value is one of ASN.1. Its content is the end of its raw bytes.
type value struct {
	tag          byte
	raw, content []byte
}

// nextValue splits off the value that data begins with. Unlike encoding/asn1, it
// accepts a length that is written with more bytes than it needs.
func nextValue(data []byte) (v value, rest []byte, ok bool) {
	if len(data) < 2 {
		return value{}, nil, false
	}
	header, length := 2, int64(data[1])
	if length >= 0x80 {
		header += int(length - 0x80)
		if header == 2 || header > 6 || header > len(data) {
			return value{}, nil, false
		}
		length = 0
		for _, b := range data[2:header] {
			length = length<<8 | int64(b)
		}
	}
	if length > int64(len(data)-header) {
		return value{}, nil, false
	}
	end := header + int(length)
	return value{data[0], data[:end], data[header:end]}, data[end:], true
}

// sequence returns the members of the sequence that data begins with, or nil if it begins with none.
func sequence(data []byte) (members []value) {
	outer, _, ok := nextValue(data)
	if !ok || outer.tag != tagSequence {
		return nil
	}
	for rest := outer.content; len(rest) > 0; {
		var member value
		if member, rest, ok = nextValue(rest); !ok {
			return nil
		}
		members = append(members, member)
	}
	return members
}

package names

import "encoding/binary"

// MaxRecent is the longest name that Recall takes.
const MaxRecent = 112

// A recentName is a name that has been checked and cut at its colon. Its prefix
// may have been bound anew since, so it keeps the prefix and not the namespace.
type recentName struct {
	prefix      *Prefix // nil if it has none
	size, local uint8
	written     [MaxRecent]byte
}

// Recall is a quick way to resolve a name that recurs. It returns the name's
// prefix, which is nil if it has none, and where its local part begins. It
// reports false for a declaration, and for a name that Resolve must judge.
// written must have the capacity for 8 bytes, as a field on a tape has.
func (s *Scope) Recall(written []byte) (prefix *Prefix, local int, ok bool) {
	size := len(written)
	if size > MaxRecent {
		return nil, 0, false
	}
	if s.recent == nil {
		s.recent = new([256]recentName)
	}
	var ends uint64
	if size < 8 {
		ends = binary.LittleEndian.Uint64(written[:8]) << (64 - 8*size)
	} else {
		ends = binary.LittleEndian.Uint64(written)*31 + binary.LittleEndian.Uint64(written[size-8:])
	}
	r := &s.recent[(ends+uint64(size))*0x9E3779B97F4A7C15>>56]
	if string(r.written[:r.size]) != string(written) && !s.remember(r, written) {
		return nil, 0, false
	}
	return r.prefix, int(r.local), r.prefix == nil || r.prefix.Space != nil
}

func (s *Scope) remember(r *recentName, written []byte) bool {
	if isDeclaration(written) {
		return false
	}
	prefixName, local, err := s.split(written)
	prefix := s.prefixes[string(prefixName)]
	if err != nil || prefixName != nil && prefix == nil {
		return false
	}
	r.prefix, r.local = prefix, uint8(len(written)-len(local))
	r.size = uint8(copy(r.written[:], written))
	return true
}

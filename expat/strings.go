package expat

// #include <expat.h>
import "C"

import "unsafe"

// cString returns s as a C string for the length of one call, or NULL for "".
func cString(s string) *C.char {
	if s == "" {
		return nil
	}
	return (*C.char)(unsafe.Pointer(unsafe.StringData(s + "\x00")))
}

func cInt(b bool) C.int {
	if b {
		return 1
	}
	return 0
}

func borrow(s *C.char, size C.int) []byte {
	return unsafe.Slice((*byte)(unsafe.Pointer(s)), size)
}

// A stringPool makes Go strings of C strings with few allocations.
type stringPool struct {
	names *[256]string // recent names, by their hash
	block []byte       // short values share its memory
	pairs []string
}

const (
	blockSize     = 2048
	maxPooledSize = 128
)

// scan returns the bytes of a C string, and a hash of them.
func scan(s *C.char) (text []byte, hash byte) {
	size := 0
	for c := *s; c != 0; c = *(*C.char)(unsafe.Add(unsafe.Pointer(s), size)) {
		hash = hash*33 + byte(c)
		size++
	}
	return unsafe.Slice((*byte)(unsafe.Pointer(s)), size), hash
}

func (p *stringPool) name(s *C.char) string {
	if p.names == nil {
		p.names = new([256]string)
	}
	name, hash := scan(s)
	if p.names[hash] != string(name) {
		p.names[hash] = string(name)
	}
	return p.names[hash]
}

func (p *stringPool) value(s *C.char) string {
	value, _ := scan(s)
	if len(value) == 0 || len(value) > maxPooledSize {
		return string(value)
	}
	if len(value) > cap(p.block)-len(p.block) {
		p.block = make([]byte, 0, blockSize)
	}
	p.block = append(p.block, value...)
	return unsafe.String(&p.block[len(p.block)-len(value)], len(value))
}

// attributes returns names and values in turn, in a slice that it reuses.
func (p *stringPool) attributes(list **C.char) []string {
	p.pairs = p.pairs[:0]
	for *list != nil {
		pair := (*[2]*C.char)(unsafe.Pointer(list))
		p.pairs = append(p.pairs, p.name(pair[0]), p.value(pair[1]))
		list = (**C.char)(unsafe.Add(unsafe.Pointer(list), unsafe.Sizeof(*pair)))
	}
	return p.pairs
}

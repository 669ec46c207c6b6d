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
	attrs []Attr       // and the attributes of many tags, this
}

const (
	blockSize     = 4096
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

func (p *stringPool) attributes(list **C.char) []Attr {
	pair := func(i int) *[2]*C.char {
		return (*[2]*C.char)(unsafe.Add(unsafe.Pointer(list), uintptr(i)*2*unsafe.Sizeof(list)))
	}
	count := 0
	for pair(count)[0] != nil {
		count++
	}
	if count == 0 {
		return nil
	}
	if count > len(p.attrs) {
		p.attrs = make([]Attr, max(count, blockSize/int(unsafe.Sizeof(Attr{}))))
	}
	attrs := p.attrs[:count:count]
	p.attrs = p.attrs[count:]
	for i := range attrs {
		attrs[i] = Attr{p.name(pair(i)[0]), p.value(pair(i)[1])}
	}
	return attrs
}

package xoxa

import (
	"encoding/binary"
	"slices"

	"github.com/xoxa-xml/xoxa/internal/space"
	"github.com/xoxa-xml/xoxa/internal/tape"
)

const (
	// blockSize is the longest name that moves as one block. Moving a fixed size
	// takes no call and no branch, and the excess is overwritten later.
	blockSize = 32
	// maxPlainAttributes is as many as insertion sort is good for.
	maxPlainAttributes = 16
)

// appendBlock appends a short name. Both slices have the capacity for a block.
func appendBlock(b, name []byte) []byte {
	*(*[blockSize]byte)(b[len(b) : len(b)+blockSize]) = [blockSize]byte(name[:blockSize])
	return b[:len(b)+len(name)]
}

func appendEnd(b []byte) []byte {
	binary.LittleEndian.PutUint16(b[len(b):len(b)+2], '\r'|'\n'<<8)
	return b[:len(b)+2]
}

func appendByte(b []byte, c byte) []byte {
	b = b[:len(b)+1]
	b[len(b)-1] = c
	return b
}

// consumePlain is a short cut through digester.event for the records that make
// up nearly all of most documents: text, and tags with short names and no
// namespace. It returns t from the first other record on.
func (d *digester) consumePlain(t []byte) []byte {
	if d.scope.defaultPrefix.space != nil {
		return t
	}
	n := &d.form
	out := n.buffer
records:
	for len(t) > 0 {
		if len(out) >= outputSize {
			n.buffer = out
			n.flush()
			out = n.buffer
		}
		switch tape.Kind(t[0]) {
		case tape.Text:
			text, rest := tape.Field(t[1:])
			if len(text) > outputPiece || n.inText || n.afterSpace {
				break records
			}
			if t = rest; len(text) == 1 && text[0] <= ' ' {
				n.afterSpace = true
				continue
			}
			record := space.Collapse(appendByte(out, '-'), text, false)
			n.afterSpace = record[len(record)-1] == ' '
			if len(record) > len(out)+len("- ") || !n.afterSpace && len(text) > 0 {
				out, n.inText = record, true
			}

		case tape.PlainStart:
			name, rest := tape.Field(t[tape.HeaderSize:])
			if len(name) > blockSize {
				break records
			}
			if n.inText {
				out = appendEnd(out)
			}
			n.inText, n.afterSpace = false, false
			if count := tape.Length(t[1:]) / 2; count > 0 {
				var ok bool
				if out, rest, ok = appendPlainAttributes(out, rest, count); !ok {
					break records
				}
			}
			out, t = appendEnd(appendBlock(appendByte(out, '('), name)), rest
			d.open = append(d.open, openElement{name: len(d.names), bound: d.bound})
			if cap(d.names)-len(d.names) < blockSize {
				d.names = slices.Grow(d.names, blockSize)
			}
			d.names = appendBlock(d.names, name)

		case tape.End:
			if len(d.open) == 0 {
				break records
			}
			closed := &d.open[len(d.open)-1]
			name := d.names[closed.name:]
			if closed.space != nil || closed.bound != d.bound || len(name) > blockSize || cap(name) < blockSize {
				break records
			}
			if n.inText {
				out = appendEnd(out)
			}
			n.inText, n.afterSpace = false, false
			out, t = appendEnd(appendBlock(appendByte(out, ')'), name)), t[1:]
			d.open, d.names = d.open[:len(d.open)-1], d.names[:closed.name]

		default:
			break records
		}
	}
	n.buffer = out
	return t
}

// appendPlainAttributes writes the count attributes that t begins with, or if
// they are too many or too long, nothing.
func appendPlainAttributes(out, t []byte, count int) (_, rest []byte, ok bool) {
	if count > maxPlainAttributes {
		return out, nil, false
	}
	var order [maxPlainAttributes]uint16 // where each begins in t
	rest = t
	for i := range count {
		start := len(t) - len(rest)
		var name []byte
		name, rest = tape.Field(rest)
		_, rest = tape.Field(rest)
		if len(name) > blockSize || len(t)-len(rest) > outputPiece {
			return out, nil, false
		}
		for ; i > 0; i-- {
			if earlier, _ := tape.Field(t[order[i-1]:]); string(earlier) < string(name) {
				break
			}
			order[i] = order[i-1]
		}
		order[i] = uint16(start)
	}
	for _, start := range order[:count] {
		name, value := tape.Field(t[start:])
		value, _ = tape.Field(value)
		out = append(appendBlock(appendByte(out, 'A'), name), " CDATA "...)
		out = appendEnd(space.Collapse(out, value, false))
	}
	return out, rest, true
}

package xoxa

import (
	"slices"

	"github.com/xoxa-xml/xoxa/internal/tape"
	"github.com/xoxa-xml/xoxa/internal/watch"
)

const (
	// maxPlainAttributes is as many as insertion sort is good for.
	maxPlainAttributes = 16
	// maxPlainNamespace fits into the output after a tag's attributes.
	maxPlainNamespace = 1 << 10
)

// isPlain reports whether the short cut can write an element in this namespace, or in none.
func (s *namespace) isPlain() bool {
	return s == nil || len(s.uri) <= maxPlainNamespace && !s.hasLineEnd
}

// allowsShortCut reports whether nothing but the normal form and the path depends on the next records.
func (d *digester) allowsShortCut() bool {
	return d.scope.defaultPrefix.space.isPlain() && d.esis == nil && !d.afterComment && !slices.ContainsFunc(d.watchers, watch.Watcher.WantsTags)
}

// consumePlain is a short cut through digester.event for the records that make
// up nearly all of most documents: text, and tags with short names and no
// prefix or declaration. It returns t from the first other record on, or once
// the output is due to be flushed. For each record it writes about outputPiece
// bytes at most, and a name with its namespace.
func (d *digester) consumePlain(t []byte) []byte {
	n := &d.form
	n.makeRoom()
	in, end := cursorAt(t), cursorAt(t).plus(len(t))
	out, full := cursorAt(n.buffer).plus(len(n.buffer)), cursorAt(n.buffer).plus(outputSize)
records:
	for in != end && out.minus(full) < 0 {
		switch tape.Kind(in.byte()) {
		case tape.Text:
			text, size := in.plus(1).field()
			if size > outputPiece || n.inText || n.afterSpace {
				break records
			}
			if in = text.plus(size); size == 1 && text.byte() <= ' ' {
				n.afterSpace = true
				continue
			}
			record := out.putByte('-').putCollapsed(text, size)
			n.afterSpace = record.plus(-1).byte() == ' '
			if isBlank := size == 0 || n.afterSpace && record.minus(out) == len("- "); !isBlank {
				out, n.inText = record, true
			}

		case tape.PlainStart:
			_, fields := in.plus(1).field()
			name, size := in.plus(tape.HeaderSize).field()
			if size > blockSize {
				break records
			}
			if n.inText {
				out = out.putEnd()
			}
			n.inText, n.afterSpace = false, false
			next := name.plus(size)
			if fields > 1 {
				var ok bool
				if out, next, ok = putPlainAttributes(out, next, fields/2); !ok {
					break records
				}
			}
			space, names := d.scope.defaultPrefix.space, len(d.names)
			if space == nil { // as appendName does; a helper for both tags is too large to be inlined
				out = out.putByte('(')
			} else {
				out = out.putByte('[').putString(space.uri).putByte(' ')
			}
			out, in = out.putBlock(name, size).putEnd(), next
			d.open = append(d.open, openElement{space: space, name: names, bound: d.bound})
			if cap(d.names)-names <= blockSize { // a cursor must not point past the end
				d.names = slices.Grow(d.names, blockSize+1)
			}
			cursorAt(d.names).plus(names).putBlock(name, size)
			d.names = d.names[:names+size]
			if d.path != nil {
				d.path.Start(d.names[names:])
			}

		case tape.End:
			if len(d.open) == 0 {
				break records
			}
			closed := &d.open[len(d.open)-1]
			size := len(d.names) - closed.name
			if !closed.space.isPlain() || closed.bound != d.bound || size > blockSize || cap(d.names)-closed.name < blockSize {
				break records
			}
			if n.inText {
				out = out.putEnd()
			}
			n.inText, n.afterSpace = false, false
			if closed.space == nil {
				out = out.putByte(')')
			} else {
				out = out.putByte(']').putString(closed.space.uri).putByte(' ')
			}
			out, in = out.putBlock(cursorAt(d.names).plus(closed.name), size).putEnd(), in.plus(1)
			d.open, d.names = d.open[:len(d.open)-1], d.names[:closed.name]
			if d.path != nil {
				d.path.End()
			}

		default:
			break records
		}
	}
	n.buffer = n.buffer[:out.minus(cursorAt(n.buffer))]
	return t[in.minus(cursorAt(t)):]
}

// putPlainAttributes writes the count attributes at in, or if they are too many or too long, nothing.
func putPlainAttributes(out, in cursor, count int) (_, next cursor, ok bool) {
	if count > maxPlainAttributes {
		return out, in, false
	}
	var order [maxPlainAttributes]uint16 // where each begins
	next = in
	for i := range count {
		start := next.minus(in)
		name, size := next.field()
		value, valueSize := name.plus(size).field()
		if next = value.plus(valueSize); size > blockSize || next.minus(in) > outputPiece {
			return out, in, false
		}
		for ; i > 0; i-- {
			if earlier, earlierSize := in.plus(int(order[i-1])).field(); string(earlier.bytes(earlierSize)) < string(name.bytes(size)) {
				break
			}
			order[i] = order[i-1]
		}
		order[i] = uint16(start)
	}
	for _, start := range order[:count] {
		name, size := in.plus(int(start)).field()
		out = out.putByte('A').putBlock(name, size).putCDATA().putCollapsed(name.plus(size).field()).putEnd()
	}
	return out, next, true
}

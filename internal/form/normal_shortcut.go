package form

import (
	"slices"

	"github.com/xoxa-xml/xoxa/internal/elementpath"
	"github.com/xoxa-xml/xoxa/internal/names"
	"github.com/xoxa-xml/xoxa/internal/tape"
)

const (
	// maxPlainAttributes is as many as insertion sort is good for.
	maxPlainAttributes = 16
	// maxPlainNamespace fits into the output after a tag's attributes.
	maxPlainNamespace = 1 << 10
)

// isPlain reports whether the short cut can write an element in this namespace, or in none.
func isPlain(s *names.Namespace) bool {
	return s == nil || len(s.URI) <= maxPlainNamespace && !s.HasLineEnd
}

// ShortCut does the work of normal.go for the records that make up nearly all of
// most documents: text, and tags that declare no namespace.
// Fuzzing holds the two equal. It stops at the first other record, or once the
// output is due to be flushed. For each record it writes about outputPiece
// bytes at most, and a name with its namespace.
func (n *normal) ShortCut(t []byte, scope *names.Scope, path *elementpath.Tracker) []byte {
	if !isPlain(scope.Default()) {
		return t
	}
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
			space, start := scope.Default(), len(scope.Names)
			if space == nil { // as appendName does; a helper for both tags is too large to be inlined
				out = out.putByte('(')
			} else {
				out = out.putByte('[').putString(space.URI).putByte(' ')
			}
			out, in = out.putBlock(name, size).putEnd(), next
			scope.Open = append(scope.Open, names.Element{Space: space, Name: start, Local: start})
			if cap(scope.Names)-start <= blockSize { // a cursor must not point past the end
				scope.Names = slices.Grow(scope.Names, blockSize+1)
			}
			cursorAt(scope.Names).plus(start).putBlock(name, size)
			scope.Names = scope.Names[:start+size]
			if path != nil {
				path.Start(space.Name(), scope.Names[start:])
			}

		case tape.Located:
			// The position is only for errors, and a tag that the short cut takes has none.
			tag := in.plus(tape.LocatedSize)
			if tag == end || tape.Kind(tag.byte()) != tape.QualifiedStart {
				break records
			}
			if n.inText {
				out = out.putEnd()
			}
			n.inText, n.afterSpace = false, false
			var ok bool
			if out, tag, ok = putPrefixedStart(out, tag, scope, path); !ok {
				break records
			}
			in = tag

		case tape.End:
			if len(scope.Open) == 0 {
				break records
			}
			closed := &scope.Open[len(scope.Open)-1]
			size := len(scope.Names) - closed.Local
			if !isPlain(closed.Space) || closed.Declared > 0 || size > names.MaxRecent {
				break records
			}
			if n.inText {
				out = out.putEnd()
			}
			n.inText, n.afterSpace = false, false
			if closed.Space == nil {
				out = out.putByte(')')
			} else {
				out = out.putByte(']').putString(closed.Space.URI).putByte(' ')
			}
			if size <= blockSize && cap(scope.Names)-closed.Local >= blockSize {
				out = out.putBlock(cursorAt(scope.Names).plus(closed.Local), size)
			} else {
				out = out.putBytes(scope.Names[closed.Local:])
			}
			out, in = out.putEnd(), in.plus(1)
			scope.Open, scope.Names = scope.Open[:len(scope.Open)-1], scope.Names[:closed.Name]
			if path != nil {
				path.End()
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

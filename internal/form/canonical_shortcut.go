package form

import (
	"encoding/binary"
	"math/bits"

	"github.com/xoxa-xml/xoxa/internal/elementpath"
	"github.com/xoxa-xml/xoxa/internal/names"
	"github.com/xoxa-xml/xoxa/internal/tape"
)

const (
	// maxQuickOutput is the most that the short cut writes for one record's text or
	// attributes. The rest of the output's spare room is for a name and for slack.
	maxQuickOutput = 2*outputPiece - 512
	// maxQuickAttributes is few enough to clear at each tag.
	maxQuickAttributes = 6
)

// ShortCut does the work of canonical.go for the records that make up nearly all of
// most documents: text, and the tags inside the first element that neither declare
// nor render a namespace. Fuzzing holds the two equal. It stops at the first other
// record, or once the output is due to be flushed.
func (c *Canonical) ShortCut(t []byte, scope *names.Scope, path *elementpath.Tracker) []byte {
	if c.depth == 0 {
		return t
	}
	c.makeRoom()
	in, end := cursorAt(t), cursorAt(t).plus(len(t))
	out, full := cursorAt(c.buffer).plus(len(c.buffer)), cursorAt(c.buffer).plus(outputSize)
records:
	for in != end && out.minus(full) < 0 {
		var ok bool
		switch tape.Kind(in.byte()) {
		case tape.Text:
			text, size := in.plus(1).field()
			if size > maxQuickOutput/len("&amp;") {
				break records
			}
			out, in = out.putEscapedText(text, size), text.plus(size)

		case tape.PlainStart:
			if out, in, ok = c.putStart(out, in, false, scope, path); !ok {
				break records
			}

		case tape.Located:
			// The position is only for errors, and a tag that the short cut takes has none.
			tag := in.plus(tape.LocatedSize)
			if tag == end || tape.Kind(tag.byte()) != tape.QualifiedStart {
				break records
			}
			if out, tag, ok = c.putStart(out, tag, true, scope, path); !ok {
				break records
			}
			in = tag

		case tape.End:
			closed := &scope.Open[len(scope.Open)-1]
			name := scope.Names[closed.Name:]
			if c.depth == 1 || closed.Declared > 0 || len(name) > names.MaxRecent {
				break records
			}
			if out = out.putByte('<').putByte('/'); len(name) <= blockSize && cap(name) >= blockSize {
				out = out.putBlock(cursorAt(name), len(name))
			} else {
				out = out.putBytes(name)
			}
			out, in = out.putByte('>'), in.plus(1)
			scope.Open, scope.Names = scope.Open[:len(scope.Open)-1], scope.Names[:closed.Name]
			c.rendered.leave(c.depth)
			if c.depth--; path != nil {
				path.End()
			}

		default:
			break records
		}
	}
	c.buffer = c.buffer[:out.minus(cursorAt(c.buffer))]
	return t[in.minus(cursorAt(t)):]
}

// putStart writes the start tag at in and opens its element, or else does nothing and reports false.
func (c *Canonical) putStart(out, in cursor, isQualified bool, scope *names.Scope, path *elementpath.Tracker) (_, next cursor, ok bool) {
	_, fields := in.plus(1).field()
	written, next := in.plus(tape.HeaderSize).slice()
	space, local := scope.Default(), 0
	if isQualified {
		var prefix *names.Prefix
		if prefix, local, ok = scope.Recall(written); !ok {
			return out, in, false
		} else if prefix != nil {
			space = prefix.Space
		}
	}
	if len(written) > names.MaxRecent || c.method.Exclusive && !c.isRendered(written, local, space) {
		return out, in, false
	}
	after := out.putByte('<').putName(written)
	if fields > 1 {
		if after, next, ok = c.putAttributes(after, next, fields/2, isQualified, scope); !ok {
			return out, in, false
		}
	}
	start := len(scope.Names)
	scope.Open = append(scope.Open, names.Element{Space: space, Name: start, Local: start + local})
	if len(written) <= blockSize && cap(scope.Names)-start > blockSize {
		cursorAt(scope.Names).plus(start).putBlock(cursorAt(written), len(written))
		scope.Names = scope.Names[:start+len(written)]
	} else {
		scope.Names = append(scope.Names, written...)
	}
	if c.depth++; path != nil {
		path.Start(space.Name(), written[local:])
	}
	return after.putByte('>'), next, true
}

// isRendered reports whether the output already binds a name's prefix to that namespace.
func (c *Canonical) isRendered(written []byte, local int, space *names.Namespace) bool {
	if local == 0 {
		return c.rendered.unprefixed.uri == space.Name()
	}
	return c.rendered.written(written[:local-len(":")]).uri == space.URI
}

// putAttributes writes the count attributes at in, or reports false.
func (c *Canonical) putAttributes(out, in cursor, count int, isQualified bool, scope *names.Scope) (_, next cursor, ok bool) {
	if count > maxQuickAttributes {
		return out, in, false
	}
	type attribute struct {
		quickAttribute
		written []byte
	}
	var list [maxQuickAttributes]attribute
	var order [maxQuickAttributes]uint8
	next = in
	for n := range count {
		a := &list[n]
		a.written, next = next.slice()
		a.value, next = next.slice()
		if a.local = a.written; next.minus(in) > maxQuickOutput/maxEscape {
			return out, in, false
		}
		if isQualified {
			prefix, local, ok := scope.Recall(a.written)
			if !ok || prefix != nil && c.method.Exclusive && !c.isRendered(a.written, local, prefix.Space) {
				return out, in, false
			}
			if prefix != nil {
				a.space, a.local = prefix.Space, a.written[local:]
				scope.HadXMLAttribute = scope.HadXMLAttribute || prefix.Name == "xml"
			}
		}
		i := n
		for ; i > 0; i-- {
			if comparison := list[order[i-1]].compare(&a.quickAttribute); comparison == 0 {
				return out, in, false
			} else if comparison < 0 {
				break
			}
			order[i] = order[i-1]
		}
		order[i] = uint8(n)
	}
	for _, n := range order[:count] {
		a := &list[n]
		out = out.putByte(' ').putName(a.written).putByte('=').putByte('"').putEscapedValue(cursorAt(a.value), len(a.value)).putByte('"')
	}
	return out, next, true
}

// putName writes a name that stands on a tape.
func (c cursor) putName(name []byte) cursor {
	if len(name) <= blockSize {
		return c.putBlock(cursorAt(name), len(name))
	}
	return c.putBytes(name)
}

// The escapers move eight bytes at a time, as one word, and so use that much slack.
const (
	wordSize = 8
	eachByte = 0x0101010101010101
	highBits = 0x80 * eachByte
)

func (c cursor) moveWord(from cursor) uint64 {
	word := binary.LittleEndian.Uint64((*[wordSize]byte)(from.at)[:])
	binary.LittleEndian.PutUint64((*[wordSize]byte)(c.at)[:], word)
	return word
}

// below sets the high bit of the word's first byte that is below limit, and of no earlier byte.
func below(word uint64, limit byte) uint64 { return (word - uint64(limit)*eachByte) &^ word }

// equal is below for the first byte that is b.
func equal(word uint64, b byte) uint64 { return below(word^uint64(b)*eachByte, 1) }

func (c cursor) putEscapedText(text cursor, size int) cursor {
	for size > 0 {
		word := c.moveWord(text)
		// Setting one bit makes > of <.
		found := (equal(word|0x02*eachByte, '>') | equal(word, '&') | equal(word, '\r')) & highBits
		if found == 0 {
			c, text, size = c.plus(wordSize), text.plus(wordSize), size-wordSize
			continue
		}
		plain := bits.TrailingZeros64(found) / 8
		if plain >= size {
			break
		}
		c = c.plus(plain).putString(textEscapes[text.plus(plain).byte()])
		text, size = text.plus(plain+1), size-plain-1
	}
	return c.plus(size)
}

// putEscapedValue repeats the loop above, so that the masks of both stay constants.
func (c cursor) putEscapedValue(value cursor, size int) cursor {
	for size > 0 {
		word := c.moveWord(value)
		// Setting one bit makes & of a quote. XML allows no character below a space but the three that are escaped.
		found := (equal(word|0x04*eachByte, '&') | equal(word, '<') | below(word, ' ')) & highBits
		if found == 0 {
			c, value, size = c.plus(wordSize), value.plus(wordSize), size-wordSize
			continue
		}
		plain := bits.TrailingZeros64(found) / 8
		if plain >= size {
			break
		}
		c = c.plus(plain).putString(valueEscapes[value.plus(plain).byte()])
		value, size = value.plus(plain+1), size-plain-1
	}
	return c.plus(size)
}

package form

import (
	"bytes"

	"github.com/xoxa-xml/xoxa/internal/elementpath"
	"github.com/xoxa-xml/xoxa/internal/names"
	"github.com/xoxa-xml/xoxa/internal/tape"
)

// A quickAttribute is one whose name the short cut has resolved.
type quickAttribute struct {
	space        *names.Namespace
	local, value []byte
}

// compare orders attributes as their records are, given that no namespace name
// holds a space or a smaller byte. Those in no namespace come first.
func (a *quickAttribute) compare(b *quickAttribute) int {
	switch {
	case a.space == b.space:
		return bytes.Compare(a.local, b.local)
	case a.space.Name() < b.space.Name():
		return -1
	}
	return +1
}

// putPrefixedStart is the short cut for a tape.QualifiedStart that declares
// nothing and breaks no rule. For any other it writes nothing, and reports false.
func putPrefixedStart(out, in cursor, scope *names.Scope, path *elementpath.Tracker) (_, next cursor, ok bool) {
	_, fields := in.plus(1).field()
	written, next := in.plus(tape.HeaderSize).slice()
	prefix, local, ok := scope.Recall(written)
	space := scope.Default()
	if prefix != nil {
		space = prefix.Space
	}
	if !ok || !isPlain(space) {
		return out, in, false
	}
	if fields > 1 {
		if out, next, ok = putPrefixedAttributes(out, next, fields/2, scope); !ok {
			return out, in, false
		}
	}
	if space == nil {
		out = out.putByte('(')
	} else {
		out = out.putByte('[').putString(space.URI).putByte(' ')
	}
	start := len(scope.Names)
	scope.Open = append(scope.Open, names.Element{Space: space, Name: start, Local: start + local})
	scope.Names = append(scope.Names, written...)
	if path != nil {
		path.Start(space.Name(), written[local:])
	}
	return out.putBytes(written[local:]).putEnd(), next, true
}

// putPrefixedAttributes writes the count attributes at in, or nothing.
func putPrefixedAttributes(out, in cursor, count int, scope *names.Scope) (_, next cursor, ok bool) {
	const most = 8 // few enough to clear at each call
	if count > most {
		return out, in, false
	}
	var memory [most]quickAttribute
	sorted, size := memory[:0], 0
	next = in
	for range count {
		var a quickAttribute
		var written []byte
		written, next = next.slice()
		a.value, next = next.slice()
		prefix, local, ok := scope.Recall(written)
		if !ok {
			return out, in, false
		}
		if a.local = written[local:]; prefix != nil {
			if prefix.Name == "xml" {
				scope.HadXMLAttribute = true
				continue
			}
			a.space = prefix.Space
		}
		size += len(a.space.Name()) + len(a.local) + len(a.value) + len("B  CDATA \r\n")
		if size > outputPiece || a.space != nil && a.space.HasBlank {
			return out, in, false
		}
		i := len(sorted)
		for sorted = sorted[:i+1]; i > 0; i-- {
			order := sorted[i-1].compare(&a)
			if order == 0 {
				return out, in, false
			} else if order < 0 {
				break
			}
			sorted[i] = sorted[i-1]
		}
		sorted[i] = a
	}
	for i := range sorted {
		a := &sorted[i]
		if a.space == nil {
			out = out.putByte('A')
		} else {
			out = out.putByte('B').putString(a.space.URI).putByte(' ')
		}
		out = out.putBytes(a.local).putCDATA().putCollapsed(cursorAt(a.value), len(a.value)).putEnd()
	}
	return out, next, true
}

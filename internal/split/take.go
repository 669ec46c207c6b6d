package split

import (
	"github.com/xoxa-xml/xoxa/expat"
	"github.com/xoxa-xml/xoxa/internal/events"
	"github.com/xoxa-xml/xoxa/internal/tape"
)

// A Document is the parse that a Reader serves. Its parser has no handlers.
type Document struct {
	Parser            *expat.Parser
	Depth, MarkupSize int // the limits

	// IsDrained reports whether the parser is done with all input that it has been given.
	IsDrained func() bool
	// CatchUp has the stream read all that has been parsed, and returns it.
	CatchUp func() *events.Stream
	// Grow counts input that the parser will not see, for the limit on amplification.
	Grow func(size int)
	// Skip calls Parser.Skip, and returns its error.
	Skip func(tags []byte, to tape.Position) error
}

// isInContent reports whether the parser stands between two tokens of element content.
func (d *Document) isInContent() bool {
	return d.IsDrained() && d.Parser.IsInRoot() && !d.Parser.IsInCDATA()
}

// take passes a segment's tape to the stream, for as far as that is what the
// document's parser would have recorded. It has the parser skip that much, and
// returns the number of bytes.
func (r *Reader) take(b *block) (taken int, err error) {
	d := &r.document
	stream := d.CatchUp()
	if stream.Err() != nil {
		return 0, stream.Err()
	}
	depth := stream.Depth()
	if b.vouched == 0 || b.parser.Rise() > d.Depth-depth || d.Parser.Detail()&tape.LocateStarts != b.detail&tape.LocateStarts {
		return 0, nil
	}

	// An outer end tag must close the innermost open element. If that is the root, the epilog
	// follows, whose rules are not those of content. Either way the parser takes over from there.
	text, t := b.bytes[b.from:b.from+b.vouched], b.tape
	r.tags = r.tags[:0]
	for end := range b.parser.OuterEnds {
		name := text[end.Start+len("</"):][:end.NameSize]
		if depth == 1 || string(name) != string(stream.NameAt(depth)) {
			text, t = text[:end.Start], t[:end.TapeSize]
			b.extent = extentOf(text)
			break
		}
		r.tags = append(r.tags, text[end.Start:end.End]...)
		depth--
	}

	start := d.Parser.Position()
	d.Grow(len(text))
	if stream.ConsumeSegment(t, &locator{text: text, start: start, at: start}); stream.Err() != nil {
		return 0, stream.Err()
	}
	for depth < stream.Depth() {
		depth++
		r.tags = append(append(append(r.tags, '<'), stream.NameAt(depth)...), '>')
	}
	return len(text), d.Skip(r.tags, b.extent.after(start))
}

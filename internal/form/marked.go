package form

import (
	"slices"
	"strconv"
	"strings"

	"github.com/xoxa-xml/xoxa/internal/fault"
	"github.com/xoxa-xml/xoxa/internal/names"
	"github.com/xoxa-xml/xoxa/internal/space"
	"github.com/xoxa-xml/xoxa/internal/tape"
)

// No document can hold these two characters, so no text can pass for a mark.
const (
	// MarkEdge stands on both sides of an unread reference.
	MarkEdge = "\uFFFE"
	// ValueAsRead follows a marked value, and the value as Expat gave it follows that.
	ValueAsRead = "\uFFFF"
)

// Mark returns what stands in the marked form for a reference that was not expanded.
func Mark(reference, systemID string) string {
	mark := MarkEdge + reference + ";"
	if systemID != "" { // quoted, so that collapsing spaces cannot make two alike
		mark += "(" + strings.ReplaceAll(strconv.Quote(systemID), " ", `\x20`) + ")"
	}
	return mark + MarkEdge
}

// marked is the normal form with a mark for each unread reference. Comparing
// uses it, so that two documents are equal only if they lack the same content.
type marked struct {
	Writer // the normal form's, without its short cut
	depth  int
}

func newMarked() Writer { return &marked{Writer: new(normal)} }

func (m *marked) Reset() tape.Detail {
	m.depth = 0
	return m.Writer.Reset() | tape.EverySource
}

// Unread puts a general entity's mark into the text, and makes a PI of a parameter entity's.
func (m *marked) Unread(reference, systemID string) {
	switch mark := WithSlack(Mark(reference, systemID)); {
	case reference[0] == '%':
		m.Instruction(mark, nil)
	case m.depth > 0: // otherwise it is in a default value, which is marked where it is used
		m.Text(mark)
	}
}

func (m *marked) Start(tag *names.Tag) *fault.Error {
	m.depth++
	if len(tag.Marked) == 0 {
		return m.Writer.Start(tag)
	}
	withMarks := *tag
	withMarks.Attributes = slices.Clone(tag.Attributes)
	for i, a := range tag.Attributes {
		written := strings.TrimPrefix(string(a.Prefix)+":"+string(a.Local), ":")
		if value, ok := tag.Marked[written]; ok {
			withMarks.Attributes[i].Value = WithSlack(value + ValueAsRead + string(a.Value))
		}
	}
	// A declaration has no record, so one that lacks something is shown as an attribute.
	for written, value := range tag.Marked {
		if written == "xmlns" || strings.HasPrefix(written, "xmlns:") {
			declaration := names.Attribute{Name: names.Name{Local: []byte(written)}, Value: WithSlack(value)}
			withMarks.Attributes = append(withMarks.Attributes, declaration)
		}
	}
	return m.Writer.Start(&withMarks)
}

func (m *marked) End(element names.Name, declared []names.Binding) {
	m.depth--
	m.Writer.End(element, declared)
}

// WithSlack returns a copy of text that any Writer can take.
func WithSlack[Text string | []byte](text Text) []byte {
	return append(make([]byte, 0, len(text)+space.Slack), text...)
}

package dtd

import "strings"

// Expat drops an undeclared entity from an attribute value without a trace (note
// 8). The code here spells such a value out again, with a mark at each place
// where something is missing. It only serves comparing, and enters no digest.

// MarkedValues returns those values of the last start tag that lack something,
// by the names of their attributes as they were written. fields are the tag's
// record, which has the DTD's defaults last.
func (l *Log) MarkedValues(fields [][]byte) map[string]string {
	if len(l.Unread) == 0 {
		return nil
	}
	marked := map[string]string{}
	source := string(l.source)
	for i := 1; i < len(fields); i += 2 {
		name := string(fields[i])
		// Expat has accepted the tag, so its quotes stand around the values and nowhere else.
		if opening := strings.IndexAny(source, `"'`); opening >= 0 {
			var literal string
			literal, source, _ = strings.Cut(source[opening+1:], source[opening:opening+1])
			if value, lacks := l.markedValue(literal); lacks {
				marked[name] = value
			}
		} else if value := l.markedDefaults[attributeOf{string(fields[0]), name}]; value != "" {
			marked[name] = value
		}
	}
	return marked
}

type attributeOf struct{ element, attribute string }

// noteDefault keeps a default value that lacks something. The first declaration counts.
func (t *Table) noteDefault(of attributeOf, literal string) {
	if _, declared := t.markedDefaults[of]; declared || t.Mark == nil {
		return
	}
	if t.markedDefaults == nil {
		t.markedDefaults = map[attributeOf]string{}
	}
	t.markedDefaults[of] = ""
	if value, lacks := t.markedValue(literal); lacks {
		t.markedDefaults[of] = value
	}
}

func (t *Table) markedValue(literal string) (value string, lacks bool) {
	var text strings.Builder
	lacks = t.writeMarked(&text, literal, 0)
	return text.String(), lacks
}

var predefined = map[string]byte{"&amp": '&', "&lt": '<', "&gt": '>', "&quot": '"', "&apos": '\''}

func (t *Table) writeMarked(value *strings.Builder, literal string, nesting int) (lacks bool) {
	for {
		start := strings.IndexByte(literal, '&')
		length := strings.IndexByte(literal[start+1:], ';')
		if start < 0 || length < 0 {
			value.WriteString(literal)
			return lacks
		}
		value.WriteString(literal[:start])
		reference := literal[start : start+1+length]
		literal = literal[start+length+2:]

		switch e := t.entities[reference]; {
		case strings.HasPrefix(reference, "&#"):
			value.WriteRune(character(reference[2:]))
		case isPredefined(reference):
			value.WriteByte(predefined[reference])
		case e == nil || e.ignored || nesting > t.Nested || value.Len() > maxExpanded:
			value.WriteString(t.Mark(reference, ""))
			lacks = true
		default:
			lacks = t.writeMarked(value, e.value, nesting+1) || lacks
		}
	}
}

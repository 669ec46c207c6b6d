package xoxa

import (
	"regexp"
	"slices"
	"strings"

	. "github.com/xoxa-xml/xoxa/internal/dev/testenv"
)

// A naiveRecord is a record of the normal form with its fields apart. A list of
// them is a document's tree, less what the format ignores on purpose.
type naiveRecord struct{ kind, space, name, value string }

var spaces = regexp.MustCompile(`[\x00-\x20\x{85}\x{2028}]+`)

// readNaively follows the specification step by step, and leaves namespaces to Expat.
func readNaively(document string) ([]naiveRecord, error) {
	p, err := NewParser(WithNamespaces('\x01'), WithAllEncodings(), WithLimits(Limits{}), WithAlgorithms())
	if err != nil {
		return nil, err
	}
	defer p.Close()
	var list []naiveRecord
	named := func(kinds, expanded, value string) naiveRecord {
		if space, local, found := strings.Cut(expanded, "\x01"); found {
			return naiveRecord{kinds[1:], space, local, value}
		}
		return naiveRecord{kinds[:1], "", expanded, value}
	}
	var text strings.Builder
	add := func(records ...naiveRecord) {
		if value := spaces.ReplaceAllString(text.String(), " "); value != "" && value != " " {
			list = append(list, naiveRecord{kind: "-", value: value})
		}
		text.Reset()
		list = append(list, records...)
	}
	p.SetCharacterDataHandler(func(piece []byte) { text.Write(piece) })
	p.SetEndElementHandler(func(name string) { add(named(")]", name, "")) })
	p.SetStartElementHandler(func(name string, attrs []Attr) {
		var tag []naiveRecord
		for _, a := range attrs {
			if r := named("AB", a.Name, spaces.ReplaceAllString(a.Value, " ")); r.space != "http://www.w3.org/XML/1998/namespace" {
				tag = append(tag, r)
			}
		}
		slices.SortFunc(tag, func(a, b naiveRecord) int { return strings.Compare(a.String(), b.String()) })
		add(append(tag, named("([", name, ""))...)
	})
	p.SetProcessingInstructionHandler(func(target, data string) {
		if target != "signature" {
			add(naiveRecord{"?", "", target, strings.Trim(spaces.ReplaceAllString(data, " "), " ")})
		}
	})
	if err := p.SetParamEntityParsing(ParamEntitiesAlways); err != nil {
		return nil, err
	}
	err = parse(p, document)
	return list, err
}

func naiveRecords(t T, document string) []naiveRecord {
	t.Helper()
	list, err := readNaively(document)
	OK(t, err)
	return list
}

func (r naiveRecord) String() string {
	if r.space != "" {
		r.name = r.space + " " + r.name
	}
	return r.kind + r.name + map[string]string{"A": " CDATA ", "B": " CDATA ", "?": " "}[r.kind] + r.value
}

// isAmbiguous is the specification's two rules for namespace names.
func (r naiveRecord) isAmbiguous() bool {
	return strings.ContainsAny(r.space, "\r\n") ||
		r.kind == "B" && strings.Contains(r.space, " ") && slices.Contains(strings.Split(r.space+" "+r.name, " "), "CDATA")
}

func naiveForm(list []naiveRecord) string {
	var form strings.Builder
	for _, r := range list {
		form.WriteString(r.String() + "\r\n")
	}
	return form.String()
}

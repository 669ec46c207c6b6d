package xoxatest

import (
	"regexp"
	"slices"
	"strings"

	. "github.com/xoxa-xml/xoxa"
	. "github.com/xoxa-xml/xoxa/internal/dev/testenv"
)

// A NaiveRecord is a record of the normal form with its fields apart. A list of
// them is a document's tree, less what the format ignores on purpose.
type NaiveRecord struct{ kind, space, name, value string }

var spaces = regexp.MustCompile(`[\x00-\x20\x{85}\x{2028}]+`)

// ReadNaively follows the specification step by step, and leaves namespaces to Expat.
func ReadNaively(document string) ([]NaiveRecord, error) {
	p, err := NewParser(WithNamespaces('\x01'), WithAllEncodings(), WithLimits(Limits{}), WithAlgorithms())
	if err != nil {
		return nil, err
	}
	defer p.Close()
	var list []NaiveRecord
	named := func(kinds, expanded, value string) NaiveRecord {
		if space, local, found := strings.Cut(expanded, "\x01"); found {
			return NaiveRecord{kinds[1:], space, local, value}
		}
		return NaiveRecord{kinds[:1], "", expanded, value}
	}
	var text strings.Builder
	add := func(records ...NaiveRecord) {
		if value := spaces.ReplaceAllString(text.String(), " "); value != "" && value != " " {
			list = append(list, NaiveRecord{kind: "-", value: value})
		}
		text.Reset()
		list = append(list, records...)
	}
	p.SetCharacterDataHandler(func(piece []byte) { text.Write(piece) })
	p.SetEndElementHandler(func(name string) { add(named(")]", name, "")) })
	p.SetStartElementHandler(func(name string, attrs []Attr) {
		var tag []NaiveRecord
		for _, a := range attrs {
			if r := named("AB", a.Name, spaces.ReplaceAllString(a.Value, " ")); r.space != "http://www.w3.org/XML/1998/namespace" {
				tag = append(tag, r)
			}
		}
		slices.SortFunc(tag, func(a, b NaiveRecord) int { return strings.Compare(a.String(), b.String()) })
		add(append(tag, named("([", name, ""))...)
	})
	p.SetProcessingInstructionHandler(func(target, data string) {
		if target != "signature" {
			add(NaiveRecord{"?", "", target, strings.Trim(spaces.ReplaceAllString(data, " "), " ")})
		}
	})
	if err := p.SetParamEntityParsing(ParamEntitiesAlways); err != nil {
		return nil, err
	}
	err = ParseWhole(p, document)
	return list, err
}

// NaiveRecords is ReadNaively for a document that must be well-formed.
func NaiveRecords(t T, document string) []NaiveRecord {
	t.Helper()
	list, err := ReadNaively(document)
	OK(t, err)
	return list
}

func (r NaiveRecord) String() string {
	if r.space != "" {
		r.name = r.space + " " + r.name
	}
	return r.kind + r.name + map[string]string{"A": " CDATA ", "B": " CDATA ", "?": " "}[r.kind] + r.value
}

// IsAmbiguous is the specification's two rules for namespace names.
func (r NaiveRecord) IsAmbiguous() bool {
	return strings.ContainsAny(r.space, "\r\n") ||
		r.kind == "B" && strings.Contains(r.space, " ") && slices.Contains(strings.Split(r.space+" "+r.name, " "), "CDATA")
}

// NaiveForm writes records as the normal form does.
func NaiveForm(list []NaiveRecord) string {
	var form strings.Builder
	for _, r := range list {
		form.WriteString(r.String() + "\r\n")
	}
	return form.String()
}

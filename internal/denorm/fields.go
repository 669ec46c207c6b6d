package denorm

import (
	"bytes"
	"strings"
	"unicode/utf8"

	"github.com/xoxa-xml/xoxa/expat"
	"github.com/xoxa-xml/xoxa/internal/form"
	"github.com/xoxa-xml/xoxa/internal/names"
	"github.com/xoxa-xml/xoxa/internal/space"
)

const maxRememberedNames = 4096

func (d *denormalizer) checkFields(r form.Record) error {
	if !d.isName(r.Name, r.Kind == '?') {
		return d.refuse("%.80q is not a name", r.Name)
	}
	if uri := string(r.Namespace); !isXMLText(r.Namespace) || strings.Contains(uri, "\r") || uri == names.XMLNSURI {
		return d.refuse("%.200q cannot be a namespace name", uri)
	}
	return d.checkCollapsed(r.Value, false)
}

func (d *denormalizer) isName(name []byte, colonsAllowed bool) bool {
	if colonsAllowed {
		name = bytes.ReplaceAll(name, []byte(":"), []byte("_"))
	}
	if !names.IsLocal(name) {
		return false
	}
	if utf8.RuneCount(name) == len(name) || d.validNames[string(name)] {
		return true
	}
	if len(d.validNames) == maxRememberedNames {
		clear(d.validNames)
	}
	d.validNames[string(name)] = expat.IsName(string(name))
	return d.validNames[string(name)]
}

func isXMLText(text []byte) bool {
	return utf8.Valid(text) && !bytes.ContainsFunc(text, func(r rune) bool {
		return r < ' ' && r != '\t' && r != '\n' && r != '\r' || r == 0xFFFE || r == 0xFFFF
	})
}

func (d *denormalizer) checkCollapsed(text []byte, afterSpace bool) error {
	if !isXMLText(text) {
		return d.refuse("the record holds bytes that are not UTF-8, or a character that XML forbids")
	}
	for i, c := range text {
		if space.Width(text[i:]) > 0 && (c != ' ' || afterSpace) {
			return d.refuse("the record holds white space that is not a single U+0020")
		}
		afterSpace = c == ' '
	}
	return nil
}

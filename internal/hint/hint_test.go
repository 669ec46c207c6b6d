//go:build cgo

package hint_test

import (
	"strings"
	"testing"

	. "github.com/xoxa-xml/xoxa"
	. "github.com/xoxa-xml/xoxa/internal/dev/testenv"
	. "github.com/xoxa-xml/xoxa/internal/dev/xoxatest"
)

func TestNearMissesNameCauseAndRemedy(t *testing.T) {
	for document, message := range map[string]string{
		"<?xml version='1.0' encoding='UTF-16'?><a/>":       "labelled UTF-16, but has one byte for each ASCII character, so it is probably in UTF-8; correct",
		"\uFEFF<?xml version='1.0' encoding='latin1'?><a/>": "in UTF-8, but is labelled latin1",
		"<?xml version='1.0' encoding='klingon'?><a/>":      `no encoding is known as "klingon"`,
		"<a>caf\xE9 au lait</a>":                            "1:7: not well-formed (invalid token): the byte 0xE9 is not UTF-8; if the document is in Latin-1",
		"\n<?xml version='1.0'?><a/>":                       "2:1: XML or text declaration not at start of entity: the XML declaration must come first; remove",
		"<a>fish & chips</a>":                               "write &amp;",
		"<a href='?x=1&y=2'/>":                              "write &amp;",
		"<a>1 < 2</a>":                                      "write &lt;",
		"<a>&nbsp;</a>":                                     "1:4: undefined entity: &nbsp; is not declared; without a DTD",
		"<a k='&amp;&copy;'/>":                              "&copy; is not declared",
		"<soap:Body/>":                                      `the prefix "soap" is not declared; add xmlns:soap=`,
		"PK\x03\x04\x14\x00":                                "unzip -p FILE MEMBER",
		"bplist00\xD1\x01":                                  "binary property list",
		"BZh91AY&SY":                                        "bzip2",
		"\xFD7zXZ\x00\x00":                                  "with xz",
		"\x28\xB5\x2F\xFD\x04":                              "zstd",
		"\x04\x22\x4D\x18d":                                 "lz4",
		"{\n  \"a\": 1}":                                    "is JSON",
		"\uFEFF[1, 2]":                                      "is JSON",
		"\uFEFF\uFEFF<?xml version='1.0'?><a/>":             "byte-order mark (U+FEFF) may stand only",
		"\n\uFEFF<a/>":                                      "byte-order mark (U+FEFF) may stand only",
		"<?xml version='1.0'?>\uFEFF<a/>":                   "byte-order mark (U+FEFF) may stand only",
		"<a/>\n\uFEFF<?xml version='1.0'?><a/>":             "byte-order mark (U+FEFF) may stand only",
		"\u00EF\u00BB\u00BF<a/>":                            "converted to UTF-8 twice",
		"<?xml version='1.1'?><a>&#x1b;</a>":                "declares XML 1.1",
		"<?xml version='1.0'?><a>&#x1b;</a>":                "XML 1.0 does not allow that character",
		"<a>" + strings.Repeat(" ", 100_000) + "<?xml version='1.0'?>": "has one XML declaration",
		"<a/><b/>":         "only one root element; wrap",
		"":                 "1:1: no element found: the input is empty",
		"<a><b/>":          "cut short",
		"<a>\x1B</a>":      "does not allow the character U+001B",
		"<a😀/>":            "fourth edition",
		"\x1F\x8B\x08\x00": "gzip",
	} {
		Fails(t, SumError(document), nil, message)
	}
}

func TestAWrongOverrideGetsTheBlame(t *testing.T) {
	const remedy = "correct or remove the override"
	Fails(t, SumError("<?xml version='1.0' encoding='latin1'?><a>\xE9.</a>", WithEncoding("UTF-8")), CodeInvalidToken, remedy)
	Fails(t, SumError("<a>é</a>", WithEncoding("US-ASCII")), CodeInvalidToken, remedy)
	Fails(t, SumError("\uFEFF<a/>", WithEncoding("latin1")), nil, remedy)
}

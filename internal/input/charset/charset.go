// Package charset finds out how an XML document is encoded, and turns it into
// UTF-8 without guessing and without replacing anything.
package charset

import (
	"errors"
	"slices"
	"strings"
	"sync"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/korean"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/encoding/traditionalchinese"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/transform"
)

// A Charset is a character encoding. Its zero value is UTF-8.
type Charset struct {
	name     string
	encoding encoding.Encoding
}

// A byte-order mark is decoded like any character, and Expat skips it.
var (
	utf16LE = Charset{"UTF-16LE", unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)}
	utf16BE = Charset{"UTF-16BE", unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)}
	utf32LE = Charset{"UTF-32LE", utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)}
	utf32BE = Charset{"UTF-32BE", utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)}
	gb18030 = Charset{"GB18030", simplifiedchinese.GB18030}
	ebcdic  = Charset{"EBCDIC", charmap.CodePage037}

	// These two take their byte order from the document.
	anyUTF16 = Charset{"UTF-16", utf16BE.encoding}
	anyUTF32 = Charset{"UTF-32", utf32BE.encoding}
)

func (c Charset) String() string {
	if c.isUTF8() {
		return "UTF-8"
	}
	return c.name
}

func (c Charset) isUTF8() bool { return c.encoding == nil }

// Encode returns ASCII text in this encoding, for inserting where a Cursor stands.
func (c Charset) Encode(text string) ([]byte, error) {
	if c.isUTF8() {
		return []byte(text), nil
	}
	if c.encoding == japanese.ISO2022JP && strings.ContainsAny(text, `\~`) {
		// The text may land in the Roman state, where these two bytes are other characters.
		return nil, errors.New(`a \ or ~ cannot be inserted into a document in ISO-2022-JP`)
	}
	return c.encoding.NewEncoder().Bytes([]byte(text))
}

// newDecoder returns x/text's decoder, or ours where that one misreads or refuses characters.
// Each of them writes U+FFFD for bytes that are not a character.
func (c Charset) newDecoder() transform.Transformer {
	switch c.encoding {
	case japanese.ISO2022JP:
		return new(iso2022JPDecoder)
	case japanese.ShiftJIS:
		return correctedDecoder{c.encoding.NewDecoder(), correctShiftJIS}
	case simplifiedchinese.GB18030:
		return correctedDecoder{c.encoding.NewDecoder(), correctGB18030}
	case korean.EUCKR:
		return correctedDecoder{c.encoding.NewDecoder(), correctEUCKR}
	}
	if decoder, ok := c.newSingleByteDecoder(); ok {
		return decoder
	}
	return c.encoding.NewDecoder()
}

// simplify drops what people write in different ways: case and punctuation.
func simplify(label string) string {
	return strings.Map(func(r rune) rune {
		if strings.ContainsRune("-_ .:", r) {
			return -1
		}
		return r
	}, strings.ToLower(label))
}

// bySimpleLabel has every encoding under its own name. It also has the labels
// that the registries lack, and those that browsers take for another encoding:
// to them, Latin-1 and ASCII mean windows-1252.
var bySimpleLabel = sync.OnceValue(func() map[string]Charset {
	known := map[string]Charset{}
	add := func(c Charset, labels ...string) {
		for _, label := range append(labels, c.String()) {
			known[simplify(label)] = c
		}
	}
	for _, e := range slices.Concat(charmap.All, japanese.All, korean.All, simplifiedchinese.All, traditionalchinese.All) {
		if c, ok := registered(e); ok {
			name := simplify(c.name)
			add(c, strings.NewReplacer("windows", "cp", "ibm0", "cp", "ibm", "cp").Replace(name), strings.Replace(name, "windows", "win", 1))
		}
	}
	for label, official := range map[string]string{
		"ascii": "US-ASCII", "usascii": "US-ASCII", "cp037": "IBM037", "cp1140": "IBM01140", "cp858": "IBM00858",
		"latin1": "ISO-8859-1", "88591": "ISO-8859-1", "latin2": "ISO-8859-2", "latin5": "ISO-8859-9", "latin9": "ISO-8859-15",
		"sjis": "Shift_JIS", "cp932": "Shift_JIS", "cp936": "GBK", "euccn": "GBK", "cp949": "EUC-KR", "uhc": "EUC-KR",
		"cp950": "Big5", "macroman": "macintosh",
	} {
		e, _ := ianaindex.IANA.Encoding(official)
		add(Charset{official, e}, label)
	}
	add(Charset{"KOI8-RU", charmap.KOI8U})
	add(Charset{"ISO-8859-11", charmap.Windows874})
	for _, direction := range []string{"-E", "-I"} { // These say only how the text is displayed.
		add(Charset{"ISO-8859-6" + direction, charmap.ISO8859_6})
		add(Charset{"ISO-8859-8" + direction, charmap.ISO8859_8})
	}
	add(Charset{}, "cp65001")
	add(anyUTF16, "UCS-2", "ISO-10646-UCS-2", "unicode")
	add(anyUTF32, "UCS-4", "ISO-10646-UCS-4")
	for _, c := range []Charset{utf16LE, utf16BE, utf32LE, utf32BE} {
		add(c)
	}
	return known
})

func registered(e encoding.Encoding) (Charset, bool) {
	for _, nameOf := range []func(encoding.Encoding) (string, error){ianaindex.MIME.Name, ianaindex.IANA.Name, htmlindex.Name} {
		if name, err := nameOf(e); err == nil && name != "" {
			return Charset{name, e}, true
		}
	}
	return Charset{}, false
}

// Lookup returns the encoding that a label stands for.
func Lookup(label string) (Charset, bool) {
	if strings.EqualFold(label, "UTF-8") {
		return Charset{}, true
	}
	if c, ok := bySimpleLabel()[simplify(label)]; ok {
		return c, true
	}
	e, err := ianaindex.IANA.Encoding(label)
	if err != nil || e == nil {
		e, err = htmlindex.Get(label)
	}
	if err != nil || e == encoding.Replacement {
		return Charset{}, false
	}
	c, _ := registered(e)
	c, ok := bySimpleLabel()[simplify(c.name)]
	return c, ok
}

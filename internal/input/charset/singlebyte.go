package charset

import (
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/transform"
)

// koi8Corrections undo the web's table, which x/text has for both labels. It
// is a blend: KOI8-U (RFC 2319) with two letters of KOI8-RU.
var koi8Corrections = map[string]map[byte]rune{
	"KOI8-U":  {0xAE: '╝', 0xBE: '╬'},
	"KOI8-RU": {0x93: '“', 0x96: '”', 0x97: '—', 0x98: '№', 0x99: '™', 0x9B: '»', 0x9C: '®', 0x9D: '«', 0x9F: '¤'},
}

// A singleByteDecoder has the character for each byte.
type singleByteDecoder [256]rune

// newSingleByteDecoder returns a decoder if x/text's table for c needs correcting.
func (c Charset) newSingleByteDecoder() (*singleByteDecoder, bool) {
	table, isSingleByte := c.encoding.(*charmap.Charmap)
	isISO := strings.HasPrefix(c.name, "ISO-8859-")
	corrections := koi8Corrections[c.name]
	if !isSingleByte || !isISO && corrections == nil {
		return nil, false
	}
	decoder := new(singleByteDecoder)
	for b := range decoder {
		decoder[b] = table.DecodeByte(byte(b))
		// As registered for the Internet, ISO 8859 has the C1 controls, such as U+0085. x/text leaves them out.
		if isISO && b < 0xA0 {
			decoder[b] = rune(b)
		}
	}
	for b, r := range corrections {
		decoder[b] = r
	}
	return decoder, true
}

func (d *singleByteDecoder) Reset() {}

func (d *singleByteDecoder) Transform(dst, src []byte, _ bool) (written, used int, err error) {
	for i, b := range src {
		r := d[b]
		if utf8.RuneLen(r) > len(dst)-written {
			return written, i, transform.ErrShortDst
		}
		written += utf8.EncodeRune(dst[written:], r)
	}
	return written, len(src), nil
}

package charset

import (
	"bytes"
	"fmt"
	"io"
	"slices"
	"testing"
	"testing/iotest"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/korean"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/encoding/traditionalchinese"
	"golang.org/x/text/transform"

	. "github.com/xoxa-xml/xoxa/internal/dev/testenv"
)

func TestEveryRegisteredEncodingOfXTextIsRead(t *testing.T) {
	for _, e := range slices.Concat(charmap.All, japanese.All, korean.All, simplifiedchinese.All, traditionalchinese.All) {
		c, hasName := registered(e)
		Equal(t, hasName, true)
		document := "<?xml version='1.0' encoding='" + c.name + "'?><a/>"
		r := NewReader(bytes.NewReader(Must(c.Encode(document))), "")
		Equal(t, string(Must(io.ReadAll(r))), document)
		Equal(t, r.Charset().name, c.name)
	}
}

// The result must not depend on how the input is cut, and a cursor must find every place again.
func FuzzReader(f *testing.F) {
	for _, label := range []string{"", "Shift_JIS", "ISO-2022-JP", "HZ-GB-2312", "GB18030", "EUC-KR", "Big5", "UTF-16LE", "UTF-32BE", "IBM037", "ISO-8859-5"} {
		c, _ := Lookup(label)
		for _, text := range []string{"x", "日本<b/>日本語日本語", "\uFFFD<b/>\uFFFD"} {
			if document, err := c.Encode("<?xml version='1.0' encoding='" + c.String() + "'?><a>" + text + "</a>"); err == nil {
				f.Add(document, "")
				f.Add(document, label)
			}
		}
	}
	f.Add([]byte("<a>\xA8\xBC\xAA\xA1\x81\x35\xF4\x37\x84\x31\xA4\x37\xFE\x51</a>"), "GB18030")
	f.Add([]byte("<a>\x83\xF0\x40\xF0\x40\xB1\xF9\xFC</a>"), "windows-31j")
	f.Add([]byte("<a>\x1B(J\\\x1B$(D0!\n0!\x1B(I1\x1B(J</a>\x1B$B"), "ISO-2022-JP")
	f.Fuzz(func(t *testing.T, document []byte, override string) {
		r := NewReader(bytes.NewReader(document), override)
		decoded, err := io.ReadAll(r)
		trickled, trickleErr := io.ReadAll(NewReader(iotest.OneByteReader(bytes.NewReader(document)), override))
		Equal(t, fmt.Sprint(trickleErr), fmt.Sprint(err))
		Equal(t, string(trickled), string(decoded))
		c := r.Charset()
		if err != nil || c.isUTF8() {
			return
		}
		valid, stopped := bytes.CutSuffix(decoded, []byte{invalid})
		Equal(t, utf8.Valid(valid), true)
		spelling, _ := c.encoding.NewEncoder().Bytes(replacement)
		Equal(t, bytes.Count(valid, replacement) > 0 && (len(spelling) == 0 || !bytes.Contains(document, spelling)), false)

		if offset := bytes.LastIndexByte(decoded, '<'); offset >= 0 && !stopped {
			var spliced bytes.Buffer
			cursor := c.NewCursor(bytes.NewReader(document))
			OK(t, cursor.CopyTo(&spliced, int64(offset)))
			Equal(t, Must(cursor.NextByte(&spliced)), '<')
			spliced.Write(Must(c.Encode("<?p?>")))
			OK(t, cursor.CopyRest(&spliced))
			want := string(decoded[:offset]) + "<?p?>" + string(decoded[offset:])
			got, _, err := transform.String(c.newDecoder(), spliced.String())
			OK(t, err)
			Equal(t, got, want)
		}
	})
}

func TestAWrongOverrideIsBlamed(t *testing.T) {
	const declaration = "<?xml version='1.0' encoding='utf-16'?><a/>"
	wide := string(Must(utf16LE.Encode("\uFEFF" + declaration)))
	for _, c := range []struct{ document, override, want string }{
		{wide, "utf8", "overridden as utf8, but the document is in UTF-16LE"},
		{wide, "UTF-16BE", "overridden as UTF-16BE, but the document is in UTF-16LE"},
		{wide[2:], "UTF-32", "overridden as UTF-32, but the document is in UTF-16LE"},
		{declaration, "utf-16", "overridden as utf-16, but the document has one byte for each ASCII character"},
		{declaration, "klingon", `no encoding is known as "klingon"`},
	} {
		_, err := io.ReadAll(NewReader(Pipe(c.document), c.override))
		Fails(t, err, nil, c.want+"; correct or remove the override")
		Equal(t, err.(*Error).Overridden, true)
	}
	// An external entity may begin with bytes that look like the other byte order.
	Equal(t, string(decodeAll("\x4E\x00\x4E\x00", "UTF-16BE")), "一一")
}

package charset

import (
	"bytes"
	"cmp"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	. "github.com/xoxa-xml/xoxa/internal/dev/testenv"
)

// A comparison holds one of our encodings against iconv. Every difference must be listed in it.
type comparison struct {
	label     string
	shift     string   // an escape sequence to put before each sequence
	iconv     []string // iconv's name if it is not label; a later name decides what the earlier ones refuse
	sequences []string // all single bytes if nil

	// toIconv respells a sequence for an encoding that iconv knows only in another form.
	toIconv func(string) string

	kept    map[string]rune // what we read, whatever iconv does
	refused []span          // iconv reads these, and we do not
	extra   []span          // we read extraCount of these, and iconv does not
	// extraCount keeps a span from hiding a change.
	extraCount int
}

// A span is the sequences from one to another of the same size.
type span [2]string

func within(spans []span, sequence string) bool {
	return slices.ContainsFunc(spans, func(s span) bool {
		return len(sequence) == len(s[0]) && s[0] <= sequence && sequence <= s[1]
	})
}

// product returns all sequences that have a byte from each range, which is given as its first and last byte.
func product(ranges ...string) []string {
	sequences := []string{""}
	for _, r := range ranges {
		var longer []string
		for _, s := range sequences {
			for b := int(r[0]); b <= int(r[1]); b++ {
				longer = append(longer, s+string([]byte{byte(b)}))
			}
		}
		sequences = longer
	}
	return sequences
}

const anyByte = "\x00\xFF"

func singlesAndPairs(leads ...string) []string {
	sequences := product(anyByte)
	for _, lead := range leads {
		sequences = append(sequences, product(lead, anyByte)...)
	}
	return sequences
}

// readings pairs sequences, which are separated by spaces, with characters.
func readings(sequences, characters string) map[string]rune {
	kept := map[string]rune{}
	for i, sequence := range strings.Split(sequences, " ") {
		kept[sequence] = []rune(characters)[i]
	}
	return kept
}

func comparisons() []comparison {
	const webJIS = "\uFF5E\u2225\uFF0D\uFFE0\uFFE1\uFFE2"
	shiftJIS := singlesAndPairs("\x81\x9F", "\xE0\xFF")
	highPairs := singlesAndPairs("\x81\xFF")
	jisPairs := singlesAndPairs("!~")
	// The other four-byte codes follow a formula, which TestAllOfUnicode covers.
	gb18030 := slices.Clone(highPairs)
	for _, lead := range []string{"\x81\x85", "\x8F\x90", "\xE3\xE4", "\xFE\xFE"} {
		gb18030 = append(gb18030, product(lead, "0?", "\x80\xFF", "/:")...)
	}
	// Versions of glibc differ in which codes they give to these characters.
	gb18030Kept := readings("\xA3\xA0 \x80 \xFE\x51 \xFE\x52 \xFE\x53 \xFE\x6C \xFE\x76 \xFE\x91 "+
		"\x82\x35\x90\x37 \x82\x35\x90\x38 \x82\x35\x90\x39 \x82\x35\x91\x30 \x82\x35\x91\x31 \x82\x35\x91\x32 \x82\x35\x91\x33 \x82\x35\x91\x34",
		"\u3000€\U00020087\U00020089\U000200CC\U000215D7\U0002298F\U000241FE\u9FB4\u9FB5\u9FB6\u9FB7\u9FB8\u9FB9\u9FBA\u9FBB")
	for i, sequence := range append(product("\x84\x84", "11", "\x82\x82", "69"), product("\x84\x84", "11", "\x83\x83", "05")...) {
		gb18030Kept[sequence] = 0xFE10 + rune(i)
	}
	userDefined := map[string]rune{}
	for i, sequence := range product("\x80\xFF") {
		userDefined[sequence] = 0xF780 + rune(i)
	}
	big5Extra := []span{{"\x8E\x40", "\xA0\xFE"}, {"\xA3\xC0", "\xA3\xE0"}, {"\xC6\xCF", "\xC6\xDF"}, {"\xFA\x40", "\xFE\xFE"}}
	gbkExtra := []span{{"\xA2\xE3", "\xA2\xE3"}, {"\xA3\xA0", "\xA3\xA0"}, {"\xA8\xBF", "\xA8\xBF"}, {"\xA9\x89", "\xA9\x95"}, {"\xFE\x50", "\xFE\x9F"}}

	list := []comparison{
		{label: "IBM00858", iconv: []string{"IBM858"}},
		{label: "IBM01140", iconv: []string{"IBM1140"}},
		{label: "TIS-620", iconv: []string{"TIS-620", "CP874"}},
		{label: "windows-1255", kept: readings("\xCA", "\u05BA")},
		{label: "macintosh", kept: readings("\xC6 \xF0", "\u2206\uF8FF")},
		{label: "x-mac-cyrillic", iconv: []string{"MAC-CYRILLIC"}, kept: readings("\xFF", "€")},
		{label: "x-user-defined", iconv: []string{"US-ASCII"}, kept: userDefined},

		{label: "windows-31j", sequences: shiftJIS, kept: readings("\x80", "\u0080")},
		{label: "Shift_JIS", iconv: []string{"SHIFT_JIS", "CP932"}, sequences: shiftJIS,
			kept: readings("\x81\x60 \x81\x61 \x81\x7C \x81\x91 \x81\x92 \x81\xCA \\ ~ \x80", webJIS+"\\~\u0080")},
		{label: "EUC-JP", sequences: append(singlesAndPairs("\x8E\x8F", "\xA0\xFF"), product("\x8F\x8F", "\x80\xFF", anyByte)...),
			kept:    readings("\xA1\xC1 \xA1\xC2 \xA1\xDD \xA1\xF1 \xA1\xF2 \xA2\xCC", webJIS),
			refused: []span{{"\x80", "\x9F"}},
			extra:   []span{{"\xAD\xA1", "\xAD\xFC"}, {"\xF9\xA1", "\xFC\xFE"}}, extraCount: 457},

		{label: "GB18030", sequences: gb18030, kept: gb18030Kept},
		{label: "GBK", sequences: highPairs, extra: gbkExtra, extraCount: 82},
		{label: "GB2312", iconv: []string{"GB2312", "GBK"}, sequences: highPairs,
			kept: readings("\xA1\xA4 \xA1\xAA", "\u00B7\u2014"), extra: gbkExtra, extraCount: 82},
		{label: "HZ-GB-2312", iconv: []string{"US-ASCII"}, refused: []span{{"~", "~"}}},
		{label: "HZ-GB-2312", shift: "~{", iconv: []string{"GB2312", "GBK"}, sequences: product("!}", "!~"),
			toIconv: func(s string) string { return string([]byte{s[0] | 0x80, s[1] | 0x80}) },
			kept:    readings("!$ !* \"c (?", "\u00B7\u2014€ǹ")},

		{label: "Big5-HKSCS", iconv: []string{"BIG5-HKSCS", "BIG5"}, sequences: highPairs,
			kept: readings("\xA1\x45 \xA1\x4E \xA1\xC2 \xA1\xE3 \xA1\xF2 \xA1\xF3 \xA2\x41 \xA2\x42 \xA2\x44 \xA2\x46 \xA2\x47 "+
				"\xC6\xCF \xC6\xD3 \xC6\xD5 \xC6\xD7 \xC6\xDE \xC6\xDF",
				"\u2027\uFE51\u00AF\uFF5E\u2295\u2299\u2215\uFE68\uFFE5\uFFE0\uFFE1廴无癶隶〃仝"),
			refused: []span{{"\x80", "\x80"}, {"\xC8\xA5", "\xC8\xCC"}, {"\xC8\xF2", "\xC8\xF4"}}, extra: big5Extra, extraCount: 117},
		// The comparison above covers the rows that iconv's plain Big5 leaves to private use or refuses.
		{label: "Big5", sequences: slices.Concat(product("\xA1\xC5", anyByte), product("\xC6\xC6", "\x00\xA0"), product("\xC9\xF9", anyByte)),
			kept: readings("\xF9\xFE", "\uFFED"), extra: big5Extra, extraCount: 33},

		{label: "EUC-KR", iconv: []string{"CP949", "EUC-KR"}, sequences: slices.DeleteFunc(slices.Clone(highPairs), func(s string) bool {
			return len(s) == 2 && s[0] <= 0x9F // To iconv's EUC-KR, these begin with a control character.
		}), refused: []span{{"\x80", "\x9F"}}},
		{label: "windows-949", iconv: []string{"CP949"}, sequences: highPairs, kept: readings("\xA2\xE8", "㉾")},
	}
	for _, direction := range []string{"-E", "-I"} {
		list = append(list,
			comparison{label: "ISO-8859-6" + direction, iconv: []string{"ISO-8859-6"}},
			comparison{label: "ISO-8859-8" + direction, iconv: []string{"ISO-8859-8"}})
	}
	for _, escape := range jisEscapes {
		c := comparison{label: "ISO-2022-JP", shift: string(escape.sequence)}
		if escape.state == jisKatakana || escape.state == jisX0212 {
			c.iconv = []string{"ISO-2022-JP-2"}
		}
		if escape.state == jisX0208 || escape.state == jisX0212 {
			c.sequences = jisPairs
		}
		if escape.state == jisX0208 {
			c.kept = readings("!A !B !] !q !r \"L", webJIS)
			c.extra, c.extraCount = []span{{"-!", "-|"}, {"y!", "|~"}}, 457
		}
		list = append(list, c)
	}
	// Every other encoding has one byte for each character, and must agree in full.
	for _, label := range slices.Sorted(maps.Keys(bySimpleLabel())) {
		c := bySimpleLabel()[label]
		if !c.isUTF8() && !c.isWide() && !slices.ContainsFunc(list, func(listed comparison) bool { return listed.label == c.name }) {
			list = append(list, comparison{label: c.name})
		}
	}
	return list
}

// iconvEach returns iconv's reading of each sequence, which is empty if it is invalid.
func iconvEach(t *testing.T, program, name string, sequences []string) []string {
	var input []byte
	for _, sequence := range sequences {
		input = append(append(input, byte(len(sequence))), sequence...)
	}
	output := Run(t, string(input), program, name)
	if output == "" {
		t.Skip("this iconv is not glibc's")
	}
	results := make([]string, len(sequences))
	for i := range results {
		end := 1 + int(output[0])
		results[i], output = output[1:end], output[end:]
	}
	return results
}

func TestEveryCharacterAgainstIconv(t *testing.T) {
	program := t.TempDir() + "/each_iconv"
	Run(t, "", "cc", "-o", program, "testdata/each_iconv.c")
	for _, c := range comparisons() {
		t.Run(c.label+c.shift, func(t *testing.T) { c.run(t, program) })
	}
}

func (c comparison) run(t *testing.T, program string) {
	if c.sequences == nil {
		c.sequences = product(anyByte)
	}
	if c.iconv == nil {
		c.iconv = []string{c.label}
	}
	spelt := make([]string, len(c.sequences))
	for i, sequence := range c.sequences {
		if spelt[i] = c.shift + sequence; c.toIconv != nil {
			spelt[i] = c.toIconv(sequence)
		}
	}
	theirs := make([]string, len(spelt))
	for _, name := range c.iconv {
		for i, result := range iconvEach(t, program, name, spelt) {
			theirs[i] = cmp.Or(theirs[i], result)
		}
	}

	charset, known := Lookup(c.label)
	Equal(t, known, true)
	decoder, buffer := charset.newDecoder(), make([]byte, 64)
	extras := 0
	var differences []string
	for i, sequence := range c.sequences {
		decoder.Reset()
		size, _, err := decoder.Transform(buffer, []byte(c.shift+sequence), true)
		OK(t, err)
		ours, want := string(buffer[:size]), theirs[i]
		if strings.Contains(ours, "\uFFFD") && want != "\uFFFD" {
			ours = ""
		}
		if r, isKept := c.kept[sequence]; isKept {
			want = string(r)
		} else if within(c.refused, sequence) {
			want = ""
		} else if want == "" && ours != "" && within(c.extra, sequence) {
			extras++
			continue
		}
		if ours != want {
			differences = append(differences, fmt.Sprintf("%X is %+q, not %+q", sequence, ours, want))
		}
	}
	Equal(t, strings.Join(differences, "; "), "")
	Equal(t, extras, c.extraCount)
}

func decodeAll(document, label string) []byte {
	return Must(io.ReadAll(NewReader(strings.NewReader(document), label)))
}

func TestAllOfUnicode(t *testing.T) {
	all := []byte("<")
	for r := rune(1); r <= utf8.MaxRune; r++ {
		if utf8.ValidRune(r) {
			all = utf8.AppendRune(all, r)
		}
	}
	astral := all[bytes.IndexRune(all, 0x10000):]
	for label, text := range map[string][]byte{"UTF-16LE": all, "UTF-16BE": all, "UTF-32LE": all, "UTF-32BE": all, "GB18030": astral} {
		encoded := Run(t, string(text), "iconv", "-f", "UTF-8", "-t", label)
		if !bytes.Equal(decodeAll(encoded, label), text) {
			t.Errorf("%s is not read as iconv wrote it", label)
		}
	}
}

func TestInvalidSequencesEndTheText(t *testing.T) {
	for label, documents := range map[string][]string{
		"UTF-16BE":    {"\x00<\xD8\x00\x00x", "\x00<\xDC\x00\xD8\x00", "\x00<\xD8\x00", "\x00<\x00"},
		"UTF-32BE":    {"\x00\x00\x00<\x00\x00\xD8\x00", "\x00\x00\x00<\x00\x11\x00\x00", "\x00\x00\x00<\x00"},
		"GB18030":     {"<\x81\x3A\x81\x30", "<\x81\x35\xF4", "<\xAA"},
		"Shift_JIS":   {"<\xF0\x7F", "<\xF0"},
		"ISO-2022-JP": {"<\x1B$B1 ", "<\x1B$B0\xA1", "<\x1B$B0", "<\x1B(", "<\x1B$(Dx", "<\x1B$A0!"},
	} {
		for _, document := range documents {
			Equal(t, string(decodeAll(document, label)), "<\xFF")
		}
	}
}

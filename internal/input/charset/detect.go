package charset

import (
	"bytes"
	"errors"
	"fmt"
	"strings"
)

// An Error is a document's encoding that is unknown, or contradicts its bytes.
type Error struct {
	Unknown bool
	// Overridden says that the fault is with the caller's override, and not with the declaration.
	Overridden bool
	Message    string
}

func (e *Error) Error() string { return e.Message }

func contradiction(format string, args ...any) error {
	return &Error{Message: fmt.Sprintf(format, args...) + "; correct the declaration, or override the encoding"}
}

// MaxHead bounds the search for the end of the XML declaration.
const MaxHead = 64 << 10

var (
	errShortHead          = errors.New("more of the document is needed")
	errEndlessDeclaration = &Error{Message: "the XML declaration does not end within 64 KiB"}
)

// signatures are the first bytes that tell an encoding, or for EBCDIC a family.
var signatures = []struct {
	prefix  string
	charset Charset
}{
	{"\xEF\xBB\xBF", Charset{}},
	{"\xFF\xFE\x00\x00", utf32LE},
	{"\x00\x00\xFE\xFF", utf32BE},
	{"\xFF\xFE", utf16LE},
	{"\xFE\xFF", utf16BE},
	{"\x84\x31\x95\x33", gb18030},
	{"\x4C\x6F\xA7\x94", ebcdic},
}

// sniffSize is the number of bytes that sniff looks at.
const sniffSize = 4

// sniff tells the encoding from four bytes, if they show it.
func sniff(head []byte) (c Charset, certain bool) {
	for _, s := range signatures {
		if bytes.HasPrefix(head, []byte(s.prefix)) {
			return s.charset, s.charset != ebcdic
		}
	}
	// A document begins with an ASCII character, and never holds U+0000.
	switch {
	case len(head) < sniffSize:
		return Charset{}, false
	case string(head[:3]) == "\x00\x00\x00" && head[3] != 0:
		return utf32BE, true
	case head[0] != 0 && string(head[1:4]) == "\x00\x00\x00":
		return utf32LE, true
	case head[0] == 0 && head[1] != 0:
		return utf16BE, true
	case head[0] != 0 && head[1] == 0:
		return utf16LE, true
	}
	return Charset{}, false
}

// detect returns the encoding of the document that begins with head, which is
// override if that is not empty. It returns errShortHead only if not final.
func detect(head []byte, final bool, override string) (Charset, error) {
	if len(head) < sniffSize && !final {
		return Charset{}, errShortHead
	}
	sniffed, certain := sniff(head)
	label := override
	if label == "" {
		var err error
		if label, err = declaredLabel(head, final, sniffed); err != nil || label == "" {
			return sniffed, err
		}
	}
	named, ok := Lookup(label)
	switch {
	case !ok && override != "":
		return Charset{}, &Error{Unknown: true, Overridden: true, Message: fmt.Sprintf("no encoding is known as %q; %s", label, overrideRemedy)}
	case !ok:
		return Charset{}, &Error{Unknown: true, Message: fmt.Sprintf("no encoding is known as %q; correct the name, or override the encoding", label)}
	case (named == anyUTF16 || named == anyUTF32) && strings.HasPrefix(sniffed.name, named.name):
		return sniffed, nil
	case override != "":
		return named, checkOverride(head, sniffed, named, label)
	case certain && named != sniffed:
		return Charset{}, contradiction("the document is in %s, but is labelled %s", sniffed, label)
	case !certain && named.isWide():
		return Charset{}, contradiction("the document is labelled %s, but has one byte for each ASCII character, so it is probably in UTF-8", label)
	}
	return named, nil
}

const overrideRemedy = "correct or remove the override"

// checkOverride refuses an override whose code units do not fit the document's first bytes.
func checkOverride(head []byte, sniffed, named Charset, label string) error {
	if named == sniffed || !named.isWide() && !sniffed.isWide() {
		return nil
	}
	// An external entity may begin with any character, which can mislead sniff.
	// So a wide override yields only to a byte-order mark or an XML declaration.
	start := string(sniffed.decodeHead(head[:min(len(head), sniffSize)]))
	evident := strings.HasPrefix(start, byteOrderMark) || len(head) >= sniffSize && start != "" && strings.HasPrefix("<?xml", start)
	if named.isWide() && !evident {
		return nil
	}
	// A narrow override of wide bytes cannot be left to Expat, which would still read them as UTF-16.
	actual := "has one byte for each ASCII character"
	if sniffed.isWide() {
		actual = "is in " + sniffed.name
	}
	return &Error{Overridden: true, Message: fmt.Sprintf("the encoding is overridden as %s, but the document %s; %s", label, actual, overrideRemedy)}
}

// isWide reports whether an ASCII character takes more than one byte.
func (c Charset) isWide() bool { return strings.HasPrefix(c.name, "UTF-") }

const byteOrderMark = "\uFEFF"

// decodeHead returns the start of a document in UTF-8.
func (c Charset) decodeHead(head []byte) []byte {
	head = head[:min(len(head), MaxHead)]
	if c.isUTF8() {
		return head
	}
	decoded := make([]byte, 3*len(head))
	size, _, _ := c.newDecoder().Transform(decoded, head, false)
	return decoded[:size]
}

// mayBeDeclaration reports whether text begins as an XML declaration, as far as it goes.
func mayBeDeclaration(text []byte) bool {
	const opening = "<?xml"
	n := min(len(text), len(opening))
	return string(text[:n]) == opening[:n] && (len(text) == n || text[n] <= ' ')
}

// Layout looks at the first MaxHead bytes of a well-formed document. It returns
// the offset in UTF-8 that follows the byte-order mark and the XML declaration,
// and how the first line ends.
func (c Charset) Layout(head []byte) (afterDeclaration int64, lineEnd string, err error) {
	decoded := c.decodeHead(head)
	rest := bytes.TrimPrefix(decoded, []byte(byteOrderMark))
	if mayBeDeclaration(rest) {
		var closed bool
		if _, rest, closed = bytes.Cut(rest, []byte(">")); !closed {
			return 0, "", errEndlessDeclaration
		}
	}
	lineEnd = "\n"
	if line, _, _ := bytes.Cut(decoded, []byte("\n")); bytes.HasSuffix(line, []byte("\r")) {
		lineEnd = "\r\n"
	}
	return int64(len(decoded) - len(rest)), lineEnd, nil
}

// declaredLabel returns the encoding that the XML declaration names, if any.
// Expat checks the declaration's syntax later.
func declaredLabel(head []byte, final bool, sniffed Charset) (string, error) {
	text := bytes.TrimPrefix(sniffed.decodeHead(head), []byte(byteOrderMark))
	if !mayBeDeclaration(text) {
		return "", nil
	}
	declaration, _, closed := bytes.Cut(text, []byte(">"))
	switch {
	case !closed && len(head) >= MaxHead:
		return "", errEndlessDeclaration
	case !closed && !final:
		return "", errShortHead
	}
	_, value, _ := bytes.Cut(declaration, []byte("encoding"))
	if value = bytes.TrimLeft(value, "= \t\r\n"); len(value) == 0 || value[0] != '"' && value[0] != '\'' {
		return "", nil
	}
	if label, _, closed := bytes.Cut(value[1:], value[:1]); closed {
		return string(label), nil
	}
	return "", nil
}

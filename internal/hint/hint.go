// Package hint names the likely cause of an error that Expat has reported, and its remedy.
package hint

import (
	"bytes"
	"cmp"
	"fmt"
	"regexp"
	"sync"
	"unicode/utf8"

	"github.com/xoxa-xml/xoxa/internal/fault"
	"github.com/xoxa-xml/xoxa/internal/input/charset"
)

// A Scene is the input around an error, in UTF-8 as far as it is valid.
type Scene struct {
	Head          []byte // the first bytes
	Before, After []byte // some of what stands on either side
	Offset        int64
	Charset       charset.Charset // what the input was converted from
	Overridden    bool            // the user chose Charset, and not the document
}

// These compile on first use: most runs of the command meet no error.
var (
	endsInAmpersand = lazyRegexp(`&[^\s<>&;"']{0,80}$`)
	firstReference  = lazyRegexp(`&([^\s<>&;#]{1,80});`)
)

// Explain returns the hint for an error with that code, or "" if there is none.
func (m Scene) Explain(code fault.Code) string {
	if hint := cmp.Or(otherFormat(m.Head), m.strayByteOrderMark(code)); hint != "" {
		return hint
	}
	switch code {
	case fault.InvalidToken, fault.PartialChar:
		return m.badCharacter()
	case fault.UndefinedEntity:
		return m.undefinedEntity()
	case fault.MisplacedXMLPI:
		if m.isAtStart() {
			return "the XML declaration must come first; remove the blank lines or spaces before it"
		}
		return "a document has one XML declaration, at its very start"
	case fault.JunkAfterDocElement:
		return "a document has only one root element; wrap all its content in one, or split the file"
	case fault.NoElements, fault.UnclosedToken, fault.UnclosedCDATASection:
		if m.isAtStart() && len(m.After) == 0 {
			return "the input is empty"
		}
		return "the input ends before the document does; it may have been cut short"
	case fault.TagMismatch:
		return "this end tag does not close the innermost open element"
	case fault.BadCharRef:
		if declaresXML11().Match(m.Head) {
			return "the document declares XML 1.1, which allows references to control characters, but Expat reads only XML 1.0, which does not"
		}
		return "XML 1.0 does not allow that character, even as a reference"
	}
	return ""
}

// isAtStart reports whether only white space comes before the error.
func (m Scene) isAtStart() bool {
	return m.Offset <= int64(len(m.Before)) && len(bytes.Trim(m.Before, " \t\r\n\uFEFF")) == 0
}

const byteOrderMark = "\uFEFF"

func (m Scene) strayByteOrderMark(code fault.Code) string {
	const asLatin1 = "\u00EF\u00BB\u00BF"
	// Expat may take the mark for the start of a name, and stop only after it.
	isJustBefore := bytes.HasSuffix(m.Before, []byte(byteOrderMark)) && m.Offset > int64(len(byteOrderMark)) && bytes.HasPrefix(m.After, []byte("<"))
	switch {
	case bytes.HasPrefix(m.Head, []byte(asLatin1)) && m.Overridden:
		return fmt.Sprintf("the document has the byte-order mark of UTF-8, but the encoding is overridden as %s; %s", m.Charset, overrideRemedy)
	case bytes.HasPrefix(m.Head, []byte(asLatin1)):
		return "the document begins with a byte-order mark that was converted to UTF-8 twice, as the rest may have been"
	case code != fault.NoElements && (isJustBefore || bytes.HasPrefix(m.After, []byte(byteOrderMark))):
		return "a byte-order mark (U+FEFF) may stand only at the very start, and only once; remove this one, or split files that were joined"
	}
	return ""
}

const overrideRemedy = "correct or remove the override"

func (m Scene) badCharacter() string {
	switch r, size := utf8.DecodeRune(m.After); {
	case r == utf8.RuneError && size == 1 && m.Overridden:
		return fmt.Sprintf("the encoding is overridden as %s, in which the bytes here are no character of XML; %s", m.Charset, overrideRemedy)
	case r == utf8.RuneError && size == 1 && m.Charset == charset.Charset{}:
		return fmt.Sprintf(`the byte 0x%02X is not UTF-8; if the document is in Latin-1 or another encoding, declare that, as in <?xml version="1.0" encoding="ISO-8859-1"?>, or override the encoding`, m.After[0])
	case r == utf8.RuneError && size == 1:
		return fmt.Sprintf("the bytes here are no character of XML in %s; correct the declaration, or override the encoding", m.Charset)
	case endsInAmpersand().Match(m.Before[max(0, len(m.Before)-100):]):
		return "a bare & begins a reference; write &amp; for the character itself"
	case r < ' ' && r != '\t' && r != '\n' && r != '\r' || r == 0xFFFE || r == 0xFFFF:
		return fmt.Sprintf("XML 1.0 does not allow the character %U", r)
	case r == '<' || bytes.HasSuffix(m.Before, []byte("<")) && r < utf8.RuneSelf:
		return "a < begins a tag; write &lt; for the character itself"
	case r >= utf8.RuneSelf && size > 1:
		return fmt.Sprintf("%#U cannot stand here; names follow the fourth edition of XML 1.0", r)
	}
	return ""
}

func (m Scene) undefinedEntity() string {
	const remedy = "without a DTD, XML knows only &amp; &lt; &gt; &quot; and &apos;, so write the character itself or its number"
	for _, match := range firstReference().FindAllSubmatch(m.After[:min(len(m.After), 4096)], -1) {
		switch string(match[1]) {
		case "amp", "lt", "gt", "quot", "apos":
		case "nbsp":
			return "&nbsp; is not declared; " + remedy + ", &#160;"
		default:
			return fmt.Sprintf("%s is not declared, or refers to an entity that is not; %s", match[0], remedy)
		}
	}
	return remedy
}

func lazyRegexp(pattern string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(pattern) })
}

// Package hint names the likely cause of an error that Expat has reported, and its remedy.
package hint

import (
	"bytes"
	"fmt"
	"regexp"
	"sync"
	"unicode/utf8"

	"github.com/xoxa-xml/xoxa/internal/fault"
	"github.com/xoxa-xml/xoxa/internal/input/charset"
)

// A Scene is the input around an error, in UTF-8 as far as it is valid.
type Scene struct {
	Before, After []byte // some of what stands on either side
	Offset        int64
	Charset       charset.Charset // what the input was converted from
}

// These compile on first use: most runs of the command meet no error.
var (
	endsInAmpersand = lazyRegexp(`&[^\s<>&;"']{0,80}$`)
	firstReference  = lazyRegexp(`&([^\s<>&;#]{1,80});`)
)

// Explain returns the hint for an error with that code, or "" if there is none.
func (m Scene) Explain(code fault.Code) string {
	switch code {
	case fault.InvalidToken, fault.PartialChar:
		return m.badCharacter()
	case fault.UndefinedEntity:
		return m.undefinedEntity()
	case fault.MisplacedXMLPI:
		if len(bytes.Trim(m.Before, " \t\r\n\uFEFF")) == 0 {
			return "the XML declaration must come first; remove the blank lines or spaces before it"
		}
		return "a document has one XML declaration, at its very start"
	case fault.JunkAfterDocElement:
		return "a document has only one root element; wrap all its content in one, or split the file"
	case fault.NoElements, fault.UnclosedToken, fault.UnclosedCDATASection:
		if len(bytes.Trim(m.Before, " \t\r\n\uFEFF"))+len(m.After) == 0 && m.Offset <= int64(len(m.Before)) {
			return "the input is empty"
		}
		return "the input ends before the document does; it may have been cut short"
	case fault.TagMismatch:
		return "this end tag does not close the innermost open element"
	case fault.BadCharRef:
		return "XML 1.0 does not allow that character, even as a reference"
	}
	return ""
}

func (m Scene) badCharacter() string {
	switch r, size := utf8.DecodeRune(m.After); {
	case m.Offset <= 1 && bytes.HasPrefix(m.After, []byte("\x1F\x8B")):
		return "the input is compressed with gzip; unpack it first"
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

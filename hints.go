package xoxa

import (
	"bytes"
	"fmt"
	"regexp"
	"sync"
	"unicode/utf8"

	"github.com/xoxa-xml/xoxa/internal/input/charset"
)

// explain describes the error that Expat has just reported.
func (p *Parser) explain(code Code) *Error {
	e := expatError(code, p.Position())
	if p.handlerErr != nil {
		e.Err, e.Hint, p.handlerErr = p.handlerErr, p.handlerErr.Error(), nil
	} else if converter := p.input.converter; converter != nil {
		before, after := p.expat.Input()
		e.Hint = nearMiss{before, after, e.Offset, converter.Charset()}.hint(code)
	}
	return e
}

func encodingError(unclear *charset.Error, entity string) *Error {
	code := CodeIncorrectEncoding
	if unclear.Unknown {
		code = CodeUnknownEncoding
	}
	e := expatError(code, Position{Entity: entity, Line: 1, Column: 1})
	e.Hint = unclear.Message
	return e
}

// A nearMiss is the input around an error, in UTF-8 as far as it is valid.
type nearMiss struct {
	before, after []byte
	offset        int64
	charset       charset.Charset
}

// These compile on first use: most runs of the command meet no error.
var (
	endsInAmpersand = lazyRegexp(`&[^\s<>&;"']{0,80}$`)
	firstReference  = lazyRegexp(`&([^\s<>&;#]{1,80});`)
)

func (m nearMiss) hint(code Code) string {
	switch code {
	case CodeInvalidToken, CodePartialChar:
		return m.badCharacter()
	case CodeUndefinedEntity:
		return m.undefinedEntity()
	case CodeMisplacedXMLPI:
		if len(bytes.Trim(m.before, " \t\r\n\uFEFF")) == 0 {
			return "the XML declaration must come first; remove the blank lines or spaces before it"
		}
		return "a document has one XML declaration, at its very start"
	case CodeJunkAfterDocElement:
		return "a document has only one root element; wrap all its content in one, or split the file"
	case CodeNoElements, CodeUnclosedToken, CodeUnclosedCDATASection:
		if len(bytes.Trim(m.before, " \t\r\n\uFEFF"))+len(m.after) == 0 && m.offset <= int64(len(m.before)) {
			return "the input is empty"
		}
		return "the input ends before the document does; it may have been cut short"
	case CodeTagMismatch:
		return "this end tag does not close the innermost open element"
	case CodeBadCharRef:
		return "XML 1.0 does not allow that character, even as a reference"
	}
	return ""
}

func (m nearMiss) badCharacter() string {
	switch r, size := utf8.DecodeRune(m.after); {
	case m.offset <= 1 && bytes.HasPrefix(m.after, []byte("\x1F\x8B")):
		return "the input is compressed with gzip; unpack it first"
	case r == utf8.RuneError && size == 1 && m.charset == charset.Charset{}:
		return fmt.Sprintf(`the byte 0x%02X is not UTF-8; if the document is in Latin-1 or another encoding, declare that, as in <?xml version="1.0" encoding="ISO-8859-1"?>, or override the encoding`, m.after[0])
	case r == utf8.RuneError && size == 1:
		return fmt.Sprintf("the bytes here are no character of XML in %s; correct the declaration, or override the encoding", m.charset)
	case endsInAmpersand().Match(m.before[max(0, len(m.before)-100):]):
		return "a bare & begins a reference; write &amp; for the character itself"
	case r < ' ' && r != '\t' && r != '\n' && r != '\r' || r == 0xFFFE || r == 0xFFFF:
		return fmt.Sprintf("XML 1.0 does not allow the character %U", r)
	case r == '<' || bytes.HasSuffix(m.before, []byte("<")) && r < utf8.RuneSelf:
		return "a < begins a tag; write &lt; for the character itself"
	case r >= utf8.RuneSelf && size > 1:
		return fmt.Sprintf("%#U cannot stand here; names follow the fourth edition of XML 1.0", r)
	}
	return ""
}

func (m nearMiss) undefinedEntity() string {
	const remedy = "without a DTD, XML knows only &amp; &lt; &gt; &quot; and &apos;, so write the character itself or its number"
	for _, match := range firstReference().FindAllSubmatch(m.after[:min(len(m.after), 4096)], -1) {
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

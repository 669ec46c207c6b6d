package sample

import (
	"bufio"
	"io"
	"strings"
)

// AgainstCuts holds content that defeats the parsing of a document in segments, by how it does that.
var AgainstCuts = map[string]string{
	"markup in long CDATA":    "<![CDATA[" + strings.Repeat("<p>some <b>bold</b> text</p>\n", 40_000) + "]]>",
	"markup in long comments": "<!--" + strings.Repeat("<p>some <b>bold</b> text</p>\n", 40_000) + "-->",
	"end tags far apart":      strings.Repeat("<a>", 60) + strings.Repeat(strings.Repeat("text ", 850)+"</a>", 60),
	"runs of end tags":        strings.Repeat("<a>", 100_000) + strings.Repeat("</a>", 100_000),
	"unread entities":         strings.Repeat("<p>some <b>bold</b> text</p>\n", 6_000) + "&u;",
}

// Repeated writes a document of about size bytes whose root holds copies of content.
func Repeated(w io.Writer, size int64, content string) error {
	out := bufio.NewWriter(w) // which keeps a failure for Flush
	_, _ = out.WriteString("<!DOCTYPE r SYSTEM 'absent.dtd'><r>")
	for range size / int64(len(content)) {
		_, _ = out.WriteString(content)
	}
	_, _ = out.WriteString("</r>")
	return out.Flush()
}

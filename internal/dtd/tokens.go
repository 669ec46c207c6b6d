package dtd

import (
	"strconv"
	"strings"
)

const (
	// fullSlice is the least size of a slice that Expat cuts from a longer token.
	fullSlice = 1024 - 3

	// Expat has already made each expansion that is repeated here, under its
	// own limits. These hold where the table is wrong about that.
	maxExpanded = 256 << 20
	maxNesting  = 1000

	// maxAttributeLists is as much of a DTD as is worth parsing again for each segment.
	maxAttributeLists = 8 << 10
)

// A lexer follows declarations through the tokens that reach Expat's default
// handler. A declaration that went to a user's handler leaves stray tokens at
// most, and those follow no keyword.
type lexer struct {
	keyword   string
	words     []string // since the keyword
	attribute string   // the one that an ATTLIST is declaring
	partial   []byte   // a literal or reference that came in slices
}

// Token takes the next token, or slice of one. It returns the entities that the
// token refers to and Expat has not expanded.
func (t *Table) Token(slice []byte) (unread []string) {
	if len(t.partial) > 0 {
		t.partial = append(t.partial, slice...)
		if closing := closerOf(t.partial[0]); slice[len(slice)-1] != closing {
			return nil
		}
		slice, t.partial = t.partial, nil
	}
	token := string(slice)
	if (t.keyword == "ATTLIST" || token == "<!ATTLIST") && len(t.attributeLists) <= maxAttributeLists {
		t.attributeLists = append(append(t.attributeLists, token...), ' ')
	}
	isLiteral := closerOf(token[0]) == token[0] && t.keyword != ""
	name := strings.TrimSuffix(token[1:], ";")
	isReference := closerOf(token[0]) == ';' && name != "" && nameLength(name) == len(name)
	switch {
	case (isLiteral || isReference) && token[len(token)-1] != closerOf(token[0]):
		if len(token) >= fullSlice {
			t.partial = []byte(token)
		}
	case isReference:
		return []string{token[:len(token)-1]}
	case isLiteral && len(token) >= 2:
		return t.literal(token[1 : len(token)-1])
	case strings.Trim(token, " \t\r\n") == "":
	case strings.HasPrefix(token, "<!"):
		t.keyword, t.words, t.attribute = token[2:], t.words[:0], ""
		t.Present = t.Present || t.keyword == "DOCTYPE"
	case token == ">" || token == "[":
		t.keyword = ""
	default:
		t.word(token)
	}
	return nil
}

// closerOf returns the last byte of a literal or reference that begins with first.
func closerOf(first byte) byte {
	switch first {
	case '"', '\'':
		return first
	case '&', '%':
		return ';'
	}
	return 0
}

func (t *Table) word(word string) {
	if word == "#IMPLIED" || word == "#REQUIRED" {
		t.endAttribute("")
	} else if t.attribute == "" && len(t.words) > 0 {
		t.attribute = word
	}
	if len(t.words) > 3 { // no later word matters
		return
	}
	t.words = append(t.words, word)
	if t.keyword == "ELEMENT" && len(t.words) == 3 && t.words[1] == "(" && word != "#PCDATA" {
		t.DeclareElementContent(t.words[0])
	}
}

func (t *Table) endAttribute(defaultLiteral string) {
	if t.keyword == "ATTLIST" && len(t.words) > 0 {
		t.DeclareAttribute(t.words[0])
		if !t.ignoring {
			t.noteDefault(attributeOf{t.words[0], t.attribute}, defaultLiteral)
		}
	}
	t.attribute = ""
}

func (t *Table) literal(text string) (unread []string) {
	switch t.keyword {
	case "DOCTYPE":
		t.External, t.dtdSystemID = true, text // which follows any public identifier
	case "ATTLIST":
		if t.endAttribute(text); !t.ignoring {
			return t.Undeclared([]byte(text))
		}
	case "ENTITY":
		return t.entityLiteral(text)
	}
	return nil
}

func (t *Table) entityLiteral(text string) (unread []string) {
	sigil, words := "&", t.words
	if len(words) > 0 && words[0] == "%" {
		sigil, words = "%", words[1:]
	}
	switch {
	case len(words) == 1 && t.ignoring:
		t.declare(sigil+words[0], &entity{value: text, ignored: true})
	case len(words) == 1:
		var value strings.Builder
		if missing := t.expand(&value, text, 0); missing != "" {
			unread = []string{missing}
		}
		t.DeclareInternal(sigil+words[0], value.String())
	case len(words) == 2 && words[1] == "PUBLIC":
		t.words = append(t.words, text)
	case len(words) >= 2:
		t.declare(sigil+words[0], &entity{external: true, systemID: text, ignored: t.ignoring})
	}
	return unread
}

// expand writes the replacement text of an entity's literal. It stops at a
// parameter entity whose text is not to be had, and returns that.
func (t *Table) expand(value *strings.Builder, literal string, nesting int) (missing string) {
	for {
		start := strings.IndexAny(literal, "&%")
		length := strings.IndexByte(literal[start+1:], ';')
		if start < 0 || length < 0 {
			value.WriteString(literal)
			return ""
		}
		value.WriteString(literal[:start])
		reference := literal[start : start+1+length]
		literal = literal[start+length+2:]

		switch e := t.entities[reference]; {
		case strings.HasPrefix(reference, "&#"):
			value.WriteRune(character(reference[2:]))
		case reference[0] == '&':
			value.WriteString(reference + ";")
		case e == nil || e.external && !e.read || nesting > maxNesting || t.expanded > maxExpanded:
			return reference
		default:
			t.expanded += len(e.value)
			if missing := t.expand(value, e.value, nesting+1); missing != "" {
				return missing
			}
		}
	}
}

// character decodes the number in a character reference that Expat has accepted.
func character(number string) rune {
	base := 10
	if hex, ok := strings.CutPrefix(number, "x"); ok {
		number, base = hex, 16
	}
	r, _ := strconv.ParseInt(number, base, 32)
	return rune(r)
}

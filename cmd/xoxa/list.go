package main

import (
	"bufio"
	"bytes"
	"encoding/hex"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/xoxa-xml/xoxa"
)

// A listEntry is a line of a list of digests, in either form that sha256sum writes.
type listEntry struct {
	file      string
	algorithm xoxa.Algorithm
	form      xoxa.Form
	hex       string
}

var (
	nameEscaper   = strings.NewReplacer(`\`, `\\`, "\n", `\n`, "\r", `\r`)
	nameUnescaper = strings.NewReplacer(`\\`, `\`, `\n`, "\n", `\r`, "\r")
)

// escapeName also returns the backslash that begins a line with escapes.
func escapeName(file string) (mark, escaped string) {
	if escaped = nameEscaper.Replace(file); escaped != file {
		mark = `\`
	}
	return mark, escaped
}

// line writes the entry as sha256sum does. With zero, it ends in a zero byte and needs no escapes.
// A canonical form is always named, as in "SHA256+C14N (file) = 9f86".
func (e listEntry) line(tagged, zero bool) string {
	mark, name := escapeName(e.file)
	end := "\n"
	if zero {
		mark, name, end = "", e.file, "\x00"
	}
	tag := string(e.algorithm)
	if e.form != xoxa.FormNormal {
		tag, tagged = tag+"+"+string(e.form), true
	}
	if tagged {
		return fmt.Sprintf("%s%s (%s) = %s%s", mark, strings.ToUpper(tag), name, e.hex, end)
	}
	return mark + e.hex + "  " + name + end
}

// taggedLine matches sha256sum's "SHA256 (file) = 9f86" and openssl's "SHA2-256(file)= 9f86".
var taggedLine = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`(?s)^([A-Za-z][\w/+-]*) ?\((.+)\) ?= ([[:xdigit:]]+)$`)
})

var errNotAnEntry = errors.New("not a digest of the expected size, two spaces and a file name")

// parseListEntry accepts only the allowed algorithms. A line without a tag gets the first one of its size.
func parseListEntry(line string, allowed []xoxa.Algorithm) (listEntry, error) {
	line, escaped := strings.CutPrefix(strings.TrimLeft(line, " \t"), `\`)
	var file, digits string
	form := xoxa.FormNormal
	first, rest, _ := strings.Cut(line, " ")
	if !strings.Contains(first, "(") && (strings.HasPrefix(rest, " ") || strings.HasPrefix(rest, "*")) {
		file, digits = rest[1:], first
	} else if match := taggedLine().FindStringSubmatch(line); match != nil {
		name, formName, hasForm := strings.Cut(match[1], "+")
		tag, err := xoxa.ParseAlgorithm(strings.Replace(name, "SHA2-", "SHA", 1))
		if err == nil && hasForm {
			form, err = xoxa.ParseForm(formName)
		}
		if err != nil {
			return listEntry{}, fmt.Errorf("this digest is by %s, which Xoxa does not have", match[1])
		}
		if !slices.Contains(allowed, tag) {
			return listEntry{}, fmt.Errorf("this digest is by %s, which --algorithm does not name", tag)
		}
		file, digits, allowed = match[2], match[3], []xoxa.Algorithm{tag}
	}
	if escaped {
		file = nameUnescaper.Replace(file)
	}
	sum, err := hex.DecodeString(digits)
	if err != nil || file == "" {
		return listEntry{}, errNotAnEntry
	}
	for _, algorithm := range allowed {
		if algorithm.New().Size() == len(sum) {
			return listEntry{file, algorithm, form, hex.EncodeToString(sum)}, nil
		}
	}
	return listEntry{}, errNotAnEntry
}

// scanList splits a list at zero bytes if it has one near its start, as after -z, and otherwise into lines.
func scanList(list *input) *bufio.Scanner {
	buffered := bufio.NewReaderSize(list, bufio.MaxScanTokenSize)
	head, _ := buffered.Peek(bufio.MaxScanTokenSize) // An input gives its error again.
	lines := bufio.NewScanner(buffered)
	if bytes.IndexByte(head, 0) >= 0 {
		lines.Split(splitAtZero)
	}
	return lines
}

func splitAtZero(data []byte, atEOF bool) (advance int, line []byte, err error) {
	if end := bytes.IndexByte(data, 0); end >= 0 {
		return end + 1, data[:end], nil
	}
	if atEOF && len(data) > 0 {
		return len(data), data, nil
	}
	return 0, nil, nil
}

// isRemark reports whether a line is blank or a comment. One that ends in a
// zero byte may hold line ends, and what follows them must not be skipped unseen.
func isRemark(line string) bool {
	return strings.TrimSpace(line) == "" || line[0] == '#' && !strings.Contains(line, "\n")
}

// maxHeldFaults bounds the messages that wait until a file has shown that it is a list at all.
const maxHeldFaults = 100

// readList reports the lines that it cannot use, and returns the rest.
// A file without any usable line gets a single message, unless --warn is given.
func (f *digestFlags) readList(c *console, list string) (entries []listEntry) {
	allowed := f.algorithms
	if len(allowed) == 0 {
		allowed = xoxa.Algorithms() // SHA-2 comes before SHA-3 there.
	}
	in, err := c.open(list)
	if err != nil {
		c.fail(list, err)
		return nil
	}
	defer in.close()

	var held []*xoxa.Error
	lines := scanList(in)
	for number := int64(1); lines.Scan(); number++ {
		line := strings.TrimPrefix(lines.Text(), "\uFEFF")
		if isRemark(line) {
			continue
		}
		entry, err := parseListEntry(line, allowed)
		if err == nil && f.form.isGiven() && entry.form != f.form.Form {
			err = fmt.Errorf("this digest is of the form %s, and --form asks for %s", entry.form, f.form.Form)
			if entry.form == xoxa.FormNormal {
				err = fmt.Errorf("%w; a line of another form names it, as in SHA256+C14N (FILE) = …", err)
			}
		}
		if err == nil {
			entries = append(entries, entry)
		} else if len(held) < maxHeldFaults {
			held = append(held, &xoxa.Error{Position: xoxa.Position{Line: number, Column: 1}, Message: err.Error()})
		}
		if entries != nil || f.warn {
			for _, fault := range held {
				c.fail(list, fault)
			}
			held = nil
		}
	}

	const noList = "there are no digests to check in this file"
	switch err := lines.Err(); {
	case errors.Is(err, bufio.ErrTooLong):
		c.fail(list, errors.New("a line is too long for a list of digests"))
	case err != nil:
		c.fail(list, err)
	case held != nil:
		held[0].Message += "; " + noList
		c.fail(list, held[0])
	case entries == nil:
		c.fail(list, errors.New(noList))
	}
	return entries
}

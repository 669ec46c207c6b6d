package main

import (
	"bufio"
	"encoding/hex"
	"errors"
	"fmt"
	"strings"

	"github.com/xoxa-xml/xoxa"
)

// A listEntry is a line of a list of digests, in either form that sha256sum writes.
type listEntry struct {
	file      string
	algorithm xoxa.Algorithm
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

func (e listEntry) line(tagged bool) string {
	mark, name := escapeName(e.file)
	if tagged {
		return fmt.Sprintf("%s%s (%s) = %s\n", mark, strings.ToUpper(string(e.algorithm)), name, e.hex)
	}
	return mark + e.hex + "  " + name + "\n"
}

// parseListEntry takes the algorithm of a line without a tag to be the first candidate of its size.
func parseListEntry(line string, candidates []xoxa.Algorithm) (e listEntry, ok bool) {
	line, escaped := strings.CutPrefix(line, `\`)
	first, rest, _ := strings.Cut(line, " ")
	if tag, err := xoxa.ParseAlgorithm(first); err == nil {
		end := strings.LastIndex(rest, ") = ")
		if end < 1 || rest[0] != '(' {
			return e, false
		}
		e.file, e.hex, candidates = rest[1:end], rest[end+len(") = "):], []xoxa.Algorithm{tag}
	} else if rest != "" && (rest[0] == ' ' || rest[0] == '*') {
		e.file, e.hex = rest[1:], first
	}
	if escaped {
		e.file = nameUnescaper.Replace(e.file)
	}
	sum, err := hex.DecodeString(e.hex)
	for _, candidate := range candidates {
		if err == nil && e.file != "" && candidate.New().Size() == len(sum) {
			return listEntry{e.file, candidate, hex.EncodeToString(sum)}, true
		}
	}
	return e, false
}

// readList reports the lines that it cannot use, and returns the rest.
func readList(c *console, list string, algorithms []xoxa.Algorithm) (entries []listEntry) {
	if len(algorithms) == 0 {
		algorithms = xoxa.Algorithms() // in which SHA-2 comes before SHA-3
	}
	in, err := c.open(list)
	if err != nil {
		c.fail(list, err)
		return nil
	}
	defer in.close()
	lines := bufio.NewScanner(in)
	for number := int64(1); lines.Scan(); number++ {
		line := strings.TrimPrefix(lines.Text(), "\uFEFF")
		if entry, ok := parseListEntry(line, algorithms); ok {
			entries = append(entries, entry)
		} else if strings.TrimSpace(line) != "" && line[0] != '#' {
			c.fail(list, &xoxa.Error{Position: xoxa.Position{Line: number, Column: 1}, Message: "not a digest of the expected size, two spaces and a file name"})
		}
	}
	if err = lines.Err(); err == nil && entries == nil {
		err = errors.New("there are no digests in this list")
	}
	c.fail(list, err)
	return entries
}

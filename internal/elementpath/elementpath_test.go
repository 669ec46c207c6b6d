package elementpath

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	. "github.com/xoxa-xml/xoxa/internal/dev/testenv"
)

func TestParseRefuses(t *testing.T) {
	for _, text := range []string{"", "a", "/", "/a/", "//a", "/a//b", "/p:a", "/a/b*", "/a[0]", "/a[-1]", "/a[+1]", "/a[]", "/a[1", "/a[1]b", "/a[@k]", "/a[99999999999999999999]"} {
		_, err := Parse(text)
		Fails(t, err, nil, "element path")
	}
}

// Each byte of moves leaves an element or enters one. Each element's path must
// be the one that plain counting gives, and must select that element.
func FuzzPaths(f *testing.F) {
	f.Add("/n1/n2[2]", []byte{1, 2, 0, 3, 0, 2, 2, 0, 0, 2})
	f.Add("/n1/n97", []byte("\x01a\x00b\x00c\x00d\x00e\x00f\x00g\x00h\x00i\x00j\x00k\x00l\x00m\x00n\x00o\x00p\x00q\x00r\x00a\x00r"))
	f.Fuzz(func(t *testing.T, text string, moves []byte) {
		pattern, err := Parse(text)
		var tracker Tracker
		var open []string
		counts := map[string]int{}
		for _, move := range moves[:min(len(moves), 500)] {
			if move == 0 && len(open) == 1 {
				break
			} else if move == 0 && len(open) > 1 {
				tracker.End()
				open = open[:len(open)-1]
				continue
			}
			name := fmt.Sprint("n", move)
			tracker.Start("", []byte(name))
			path := "/" + name
			if len(open) > 0 {
				path = open[len(open)-1] + path
				counts[path]++
				path += fmt.Sprintf("[%d]", counts[path])
			}
			open = append(open, path)
			Equal(t, tracker.Path().String(), path)
			Equal(t, tracker.Matches(Must(Parse(path))), true)
			Equal(t, tracker.Matches(Must(Parse(tracker.Path().XPath()))), true)
			if err == nil && tracker.Matches(pattern) {
				Equal(t, strings.Count(text, "/"), len(open))
				Equal(t, slices.Contains([]string{name, "*"}, pattern[len(pattern)-1].name), true)
			}
		}
	})
}

package dsig

import (
	"cmp"
	"io"
	"slices"
)

// writeParts writes the signed bytes of the root, or else of the outermost parts.
func writeParts(w io.Writer, parts []part) error {
	// Among those of the root, one of the whole document comes first, as its ID is empty.
	parts = slices.SortedStableFunc(slices.Values(parts), func(a, b part) int {
		return cmp.Or(cmp.Compare(a.target.location.first, b.target.location.first), cmp.Compare(a.id, b.id))
	})
	var outermost []part
	for _, p := range parts {
		if !slices.ContainsFunc(outermost, func(outer part) bool { return outer.covers(p.target.location.span) }) {
			outermost = append(outermost, p)
		}
	}
	if parts[0].isRoot() || len(outermost) == 1 {
		return parts[0].writeCopy(w)
	}
	if _, err := io.WriteString(w, "<signed-parts>"); err != nil {
		return err
	}
	for _, p := range outermost {
		if err := p.writeCopy(w); err != nil {
			return err
		}
	}
	_, err := io.WriteString(w, "</signed-parts>")
	return err
}

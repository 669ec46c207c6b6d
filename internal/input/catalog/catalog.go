// Package catalog maps external identifiers to local files, as the OASIS
// standard XML Catalogs 1.1 describes.
//
// A path here begins with a slash, which stands for the root of the catalog's file system.
package catalog

import (
	"cmp"
	"io/fs"
	"net/url"
	"slices"
	"strings"
)

// A Catalog is a list of catalog files and all those that they refer to. It
// never changes once it is read, so goroutines may share it.
type Catalog struct {
	// FS holds the catalog files and the files that they name.
	FS fs.FS

	first []*file
}

// A file holds the entries of one catalog file, each kind in its written order.
type file struct {
	entries map[kind][]entry
	err     error // It is reported only when a lookup needs this file.
}

// A kind is the name of an entry's element.
type kind string

const (
	system         kind = "system"
	rewriteSystem  kind = "rewriteSystem"
	systemSuffix   kind = "systemSuffix"
	delegateSystem kind = "delegateSystem"
	public         kind = "public"
	delegatePublic kind = "delegatePublic"
	nextCatalog    kind = "nextCatalog"
)

type entry struct {
	key          string // the normalized identifier, or its start or end
	target       *url.URL
	catalog      *file // the target, if that is a catalog
	preferSystem bool
}

// A Match is the place that a catalog gives for an identifier.
type Match struct {
	// URL is what the catalog's author wrote, made absolute.
	URL *url.URL
	// Rest is what rewriteSystem appends to URL. It comes from the identifier,
	// so it cannot be trusted, and it is still percent-encoded.
	Rest string
}

// A query is an external identifier in normal form. An empty part is absent.
type query struct{ publicID, systemID string }

// Resolve looks up an external identifier. The match is nil if there is none.
func (c *Catalog) Resolve(publicID, systemID string) (*Match, error) {
	type visit struct {
		*file
		query
	}
	visited := map[visit]bool{} // Catalogs may refer to each other in a circle.
	q, pending := newQuery(publicID, systemID), c.first
	for len(pending) > 0 {
		f := pending[0]
		pending = pending[1:]
		if visited[visit{f, q}] {
			continue
		}
		visited[visit{f, q}] = true
		if f.err != nil {
			return nil, f.err
		}

		// A delegation replaces the pending files, so nothing else is tried if it fails.
		if match := f.matchSystem(q); match != nil {
			return match, nil
		}
		if delegates := f.matching(delegateSystem, q, q.systemID, strings.HasPrefix); len(delegates) > 0 {
			q.publicID, pending = "", catalogsOf(delegates)
			continue
		}
		if found := f.matching(public, q, q.publicID, equal); len(found) > 0 {
			return &Match{URL: found[0].target}, nil
		}
		if delegates := f.matching(delegatePublic, q, q.publicID, strings.HasPrefix); len(delegates) > 0 {
			q.systemID, pending = "", catalogsOf(delegates)
			continue
		}
		pending = append(catalogsOf(f.entries[nextCatalog]), pending...)
	}
	return nil, nil
}

func (f *file) matchSystem(q query) *Match {
	if found := f.matching(system, q, q.systemID, equal); len(found) > 0 {
		return &Match{URL: found[0].target}
	}
	if found := f.matching(rewriteSystem, q, q.systemID, strings.HasPrefix); len(found) > 0 {
		return &Match{URL: found[0].target, Rest: q.systemID[len(found[0].key):]}
	}
	if found := f.matching(systemSuffix, q, q.systemID, strings.HasSuffix); len(found) > 0 {
		return &Match{URL: found[0].target}
	}
	return nil
}

// matching returns the entries of one kind that match id, which is a part of q.
// The longest match comes first, and equal ones keep their order.
func (f *file) matching(k kind, q query, id string, matches func(id, key string) bool) (found []entry) {
	if id == "" {
		return nil
	}
	for _, e := range f.entries[k] {
		yieldsToSystemID := k.isPublic() && e.preferSystem && q.systemID != ""
		if !yieldsToSystemID && matches(id, e.key) {
			found = append(found, e)
		}
	}
	slices.SortStableFunc(found, func(a, b entry) int { return cmp.Compare(len(b.key), len(a.key)) })
	return found
}

func (k kind) isPublic() bool { return k == public || k == delegatePublic }

func equal(id, key string) bool { return id == key }

func catalogsOf(entries []entry) (files []*file) {
	for _, e := range entries {
		files = append(files, e.catalog)
	}
	return files
}

// Package elementsum hashes each element on a path while a document is parsed,
// and holds only a few results at a time.
package elementsum

import (
	"errors"
	"fmt"
	"hash"
	"io"
	"math"

	"github.com/xoxa-xml/xoxa/internal/dtd"
	"github.com/xoxa-xml/xoxa/internal/elementpath"
	"github.com/xoxa-xml/xoxa/internal/form"
	"github.com/xoxa-xml/xoxa/internal/pull"
	"github.com/xoxa-xml/xoxa/internal/tape"
	"github.com/xoxa-xml/xoxa/internal/watch"
)

const (
	// maxNested keeps the time linear, since each byte is hashed once for each match that it is in.
	maxNested = 256
	// maxHeld is about how many bytes of results may wait to be taken, before the parser must.
	maxHeld = 256 << 10
)

// ErrTooNested means that more matches are open at once than a Summer allows.
var ErrTooNested = fmt.Errorf("more elements on the path stand inside one another than the limit of %d", maxNested)

var errStopped = errors.New("no more elements are wanted")

// An Element is one match.
type Element struct {
	Path string
	// Sums are its hashes, in the order of Summer.NewHashes.
	Sums [][]byte
	// AfterUnread says that the document had unread content by the element's end.
	AfterUnread bool
}

// A Summer watches a parse. It hashes the part of the normal form that a signature of
// the element would cover, or the canonical form of the element as a document subset.
type Summer struct {
	watch.FormOnly
	Selector elementpath.Selector
	// NewHashes returns the hashes for one element.
	NewHashes func() []hash.Hash
	// Parser's step parses more of the document, and returns io.EOF at the end of a whole one.
	Parser pull.Coroutine
	// OnUnread gets the list of unread entities each time that has grown, before the
	// next element is yielded. An error from it takes that element's place.
	OnUnread func([]dtd.Unread) error

	parse   watch.Parse
	subsets *subsets // nil for the normal form
	matches []match  // the open ones come first, and the rest keep their hashes for reuse
	open    int
	done    []ended
	sums    []byte // the memory of the sums in done
	held    int
}

type match struct {
	depth  int
	hashes []hash.Hash
}

// An ended element waits to be yielded.
type ended struct {
	path   string
	sums   []byte       // end to end
	unread []dtd.Unread // of the document up to the element's end
}

// Elements parses the document, and yields each match once it has ended. An
// element's Sums last until the next is yielded. Nothing follows an error.
func (s *Summer) Elements(yield func(Element, error) bool) {
	var sums [][]byte
	var err error
	for accepted := 0; err == nil; {
		s.done, s.sums, s.held = s.done[:0], s.sums[:0], 0
		err = s.Parser.Next()
		for _, e := range s.done {
			if len(e.unread) > accepted {
				if refusal := s.OnUnread(e.unread); refusal != nil {
					yield(Element{}, refusal)
					return
				}
				accepted = len(e.unread)
			}
			sums = sums[:0]
			for _, h := range s.matches[0].hashes {
				sums, e.sums = append(sums, e.sums[:h.Size()]), e.sums[h.Size():]
			}
			if !yield(Element{e.path, sums, accepted > 0}, nil) {
				return
			}
		}
	}
	if err != io.EOF {
		yield(Element{}, err)
	}
}

// Form is part of watch.FormChooser.
func (s *Summer) Form(parsers form.Name) form.Name {
	method, isCanonical := parsers.Method()
	if !isCanonical {
		return parsers
	}
	s.subsets = &subsets{Output: form.Output{Budget: math.MaxInt64}, method: method}
	return ""
}

// Begin is part of watch.Watcher.
func (s *Summer) Begin(parse watch.Parse) tape.Detail {
	if s.parse = parse; s.subsets == nil {
		return 0
	}
	parse.Listen(s.subsets)
	return s.subsets.Reset()
}

// WantsTags is part of watch.Watcher.
func (s *Summer) WantsTags() bool { return true }

// Write is part of watch.Watcher.
func (s *Summer) Write(form []byte) (int, error) {
	for _, m := range s.matches[:s.open] {
		for _, h := range m.hashes {
			h.Write(form)
		}
	}
	return len(form), nil
}

// Start is part of watch.Watcher.
func (s *Summer) Start() error {
	if !s.Selector.Enter(s.parse.Path) {
		return nil
	}
	if s.open == maxNested {
		return ErrTooNested
	}
	s.parse.Flush()
	if s.open == len(s.matches) {
		s.matches = append(s.matches, match{hashes: s.NewHashes()})
	}
	s.matches[s.open].depth = s.parse.Path.Depth()
	if s.subsets != nil {
		s.subsets.open(&s.matches[s.open])
	}
	s.open++
	return nil
}

// End is part of watch.Watcher.
func (s *Summer) End() error {
	if s.open == 0 || s.matches[s.open-1].depth != s.parse.Path.Depth() {
		return nil
	}
	if s.subsets != nil {
		s.subsets.close()
	}
	// After a failed write the output is dropped, so the hashes would lack some of the element.
	if s.parse.Flush(); s.parse.OutputErr() != nil {
		return s.parse.OutputErr()
	}
	s.open--
	start := len(s.sums)
	for _, h := range s.matches[s.open].hashes {
		s.sums = h.Sum(s.sums)
		h.Reset()
	}
	element := ended{s.parse.Path.Path().String(), s.sums[start:], s.parse.Unread()}
	s.done = append(s.done, element)
	if s.held += len(element.path) + len(element.sums); s.held > maxHeld && !s.Parser.Pause() {
		return errStopped
	}
	return nil
}

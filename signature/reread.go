package signature

import (
	"hash"
	"hash/crc32"
	"io"
	"slices"

	"github.com/xoxa-xml/xoxa"
	"github.com/xoxa-xml/xoxa/internal/spool"
	"github.com/xoxa-xml/xoxa/internal/watch"
)

// reopener returns a function that takes r back to where it is now, or nil if r cannot seek.
func reopener(r io.Reader) func() (io.Reader, error) {
	seeker, ok := r.(io.Seeker)
	if !ok {
		return nil
	}
	start, err := seeker.Seek(0, io.SeekCurrent)
	if err != nil {
		return nil
	}
	return func() (io.Reader, error) {
		_, err := seeker.Seek(start, io.SeekStart)
		return r, err
	}
}

// parseAgain returns a function that parses the document anew, for one watcher
// alone. It returns nil if reopen is nil.
func parseAgain(reopen func() (io.Reader, error), parser []xoxa.Option) func(watch.Watcher) error {
	if reopen == nil {
		return nil
	}
	return func(w watch.Watcher) error {
		r, err := reopen()
		if err != nil {
			return err
		}
		_, err = xoxa.Sums(r, append(slices.Clip(parser), xoxa.WithAlgorithms(), watch.SecondPass[xoxa.Option](w))...)
		return err
	}
}

// A spareCopy keeps a stream in case it is needed again. If that fails, it matters only then.
type spareCopy struct {
	spool spool.Spool
	err   error
}

func (c *spareCopy) Write(p []byte) (int, error) {
	if c.err == nil {
		if _, c.err = c.spool.Write(p); c.err != nil {
			c.spool.Reset()
		}
	}
	return len(p), nil
}

func (c *spareCopy) reopen() (io.Reader, error) { return c.spool.Section(0, c.spool.Size()), c.err }

// A rereader lets any reader be read again, and notices if it then differs.
type rereader struct {
	io.Reader
	reopen   func() (io.Reader, error) // may be called once the first reading is at its end
	spool    spool.Spool               // a copy, if the source cannot seek
	checksum hash.Hash32
}

func newRereader(source io.Reader) *rereader {
	r := &rereader{reopen: reopener(source), checksum: crc32.NewIEEE()}
	r.Reader = io.TeeReader(source, r.checksum)
	if r.reopen == nil {
		r.Reader = io.TeeReader(r.Reader, &r.spool)
		r.reopen = func() (io.Reader, error) { return r.spool.Section(0, r.spool.Size()), nil }
	}
	return r
}

// again starts the second reading. After that, unchanged tells whether it gave the same bytes as the first.
func (r *rereader) again() (second io.Reader, unchanged func() bool, err error) {
	second, err = r.reopen()
	first := r.checksum.Sum32()
	r.checksum.Reset()
	return io.TeeReader(second, r.checksum), func() bool { return r.checksum.Sum32() == first }, err
}

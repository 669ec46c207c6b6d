package signature

import (
	"hash"
	"hash/crc32"
	"io"
	"slices"

	"github.com/xoxa-xml/xoxa"
	"github.com/xoxa-xml/xoxa/internal/form"
	"github.com/xoxa-xml/xoxa/internal/spool"
	"github.com/xoxa-xml/xoxa/internal/tape"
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

// formAgain returns a function that parses the document anew and writes its
// normal form. It returns nil if reopen is nil.
func formAgain(reopen func() (io.Reader, error), parser []xoxa.Option) func(io.Writer) error {
	if reopen == nil {
		return nil
	}
	return func(w io.Writer) error {
		r, err := reopen()
		if err != nil {
			return err
		}
		_, err = xoxa.Sums(r, append(slices.Clip(parser), xoxa.WithAlgorithms(), watch.SecondPass[xoxa.Option](formCopier{Writer: w, form: form.Normal}))...)
		return err
	}
}

// A formCopier is a watcher that only passes one form on.
type formCopier struct {
	watch.FormOnly
	io.Writer
	form form.Name
}

func (c formCopier) Form(form.Name) form.Name { return c.form }

func (formCopier) Begin(watch.Parse) tape.Detail { return 0 }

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

package signature

import (
	"io"
	"slices"

	"github.com/xoxa-xml/xoxa"
	"github.com/xoxa-xml/xoxa/internal/spool"
	"github.com/xoxa-xml/xoxa/internal/watch"
)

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

package xoxa

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"github.com/xoxa-xml/xoxa/expat"
	"github.com/xoxa-xml/xoxa/internal/events"
	"github.com/xoxa-xml/xoxa/internal/fault"
	"github.com/xoxa-xml/xoxa/internal/input/entity"
	"github.com/xoxa-xml/xoxa/internal/tape"
)

// formThreshold is the size of form below which Limits.Amplification does not apply.
const formThreshold = 64 << 20

// plumbing is how the functions over an io.Reader adapt a parser to their
// needs. A Parser of the user's has none.
type plumbing struct {
	digestOnly    bool                       // a document without a digest need not be parsed any further
	inline        bool                       // no tape may go to another goroutine
	watchesMarked bool                       // the watchers get the variant of the form that is for comparing
	tee           func(t []byte) (goOn bool) // sees each tape, with all text and comments
	readRest      func()                     // see watch.Parse
	readSize      int                        // if not defaultReadSize
}

// A document is what a Parser shares with its children: one digest in the making.
type document struct {
	options *options
	plumbing
	root     *Parser
	digester digester
	result   *result // nil until the root's parse has ended

	size       int64           // of the input so far, with each loaded file once
	loaded     map[string]bool // by WithEntities
	loadedSize int64
	loader     *entity.Loader  // nil until an external entity is met
	reported   map[string]bool // the references to the unread entities that the handlers know of
	draining   bool            // the user's writers may be running
}

func (d *document) begin() {
	*d = document{options: d.options, plumbing: d.plumbing, root: d.root}
	o, x := d.options, d.root.expat
	d.readSize = cmp.Or(d.readSize, defaultReadSize)
	d.digester.begin(o, d.plumbing)
	d.digester.Owner = x
	detail := d.digester.Stream.Detail()
	if d.tee != nil {
		detail |= tape.Verbatim
	}
	if o.limits != nil {
		detail |= tape.PromptDTD
		x.SetMaxAmplification(o.limits.Amplification)
		// Deferred input would count towards MarkupSize. Feeding keeps the cost linear instead.
		x.SetReparseDeferral(false)
	}
	x.Record(detail, o.inForce().Depth)
}

// drain receives each tape from the tap.
func (d *document) drain(t []byte) expat.Drained {
	if d.result != nil {
		return expat.TapeUnwanted
	}
	d.draining = true
	defer func() { d.draining = false }()
	if d.tee != nil && !d.tee(t) {
		return expat.Abort
	}
	d.allowGrowth()
	drained, err := d.digester.Drain(t)
	switch {
	case err == nil:
		return drained
	case d.digestOnly || !fault.RefusesOnlyTheDigest(err):
		return expat.Abort
	case d.tee != nil:
		return expat.TapeRead
	}
	return expat.TapeUnwanted
}

// allowGrowth lets the forms grow in proportion to the input so far.
func (d *document) allowGrowth() {
	if limits := d.options.limits; limits != nil {
		allowed := max(formThreshold, limits.Amplification*float64(d.size))
		d.digester.Wait().Allow(int64(min(allowed, math.MaxInt64/2)))
	}
}

// catchUp has the stream read all that has been parsed, and returns it.
func (d *document) catchUp() *events.Stream {
	d.root.expat.Flush()
	return d.digester.Wait()
}

// finish makes the result. parseErr is the error that ended the root's parse, if any.
// It returns the error that the parse should end with.
func (d *document) finish(parseErr error) error {
	d.catchUp()
	documentErr := parseErr
	if parseErr == nil {
		documentErr = endingError(d.root.expat.Ending())
	}
	d.result = &result{err: ErrIncomplete} // stays if a writer panics
	*d.result = d.digester.finish(documentErr, d.root.input.Charset())

	err := d.result.err
	switch {
	case err == nil:
		d.reportUnread(d.result.unread)
		d.options.reportUnmatched(d.result.unmatched...)
		return nil
	case d.digestOnly:
		return err
	case errors.Is(err, documentErr), errors.Is(err, ErrNoNormalForm), errors.Is(err, ErrUnreliable), errors.Is(err, ErrUnread):
		return parseErr // a Parser's result is Expat's, and Digest tells the rest
	}
	return err
}

// reportUnread tells the handlers of the entities in the list that they have not yet heard of.
func (d *document) reportUnread(list []Unread) {
	for _, u := range list {
		if d.reported[u.String()] {
			continue
		}
		if d.reported == nil {
			d.reported = map[string]bool{}
		}
		d.reported[u.String()] = true
		for _, handler := range d.options.onUnread {
			handler(u)
		}
	}
}

// acceptUnread reports the entities to the user's handlers, and is an error if there is no handler.
func (d *document) acceptUnread(list []Unread) error {
	if len(list) > 0 && len(d.options.onUnread) == 0 {
		return &Error{
			Position: list[0].Position, Err: ErrUnread,
			Message: fmt.Sprintf("the entity %.80s was not read, so its content would be left out", list[0]),
			Hint:    "load its declaration and its text, or accept that with WithUnreadHandler",
		}
	}
	d.reportUnread(list)
	return nil
}

// acceptUnreadSoFar is acceptUnread for all that has been parsed. It is cheap if nothing is new.
func (d *document) acceptUnreadSoFar() error {
	if d.result == nil && len(d.catchUp().Unread()) == len(d.reported) {
		return nil
	}
	return d.acceptUnread(d.root.Unread())
}

// abandon ends a document that may not have been parsed to its end.
func (d *document) abandon() {
	if d.result == nil {
		d.result = &result{err: d.unfinishedError()}
		*d.result = d.digester.finish(d.result.err, d.root.input.Charset())
	}
}

// unfinishedError says why there is no digest before the root's parse has ended.
func (d *document) unfinishedError() error {
	if err := endingError(d.root.expat.Ending()); err != nil {
		return err
	}
	return ErrIncomplete
}

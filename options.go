package xoxa

import (
	"errors"
	"fmt"
	"io"
	"io/fs"

	"github.com/xoxa-xml/xoxa/internal/elementpath"
	"github.com/xoxa-xml/xoxa/internal/input/charset"
	"github.com/xoxa-xml/xoxa/internal/watch"
)

// An Option configures a [Parser], or one of the functions over an [io.Reader].
type Option func(*options)

// options holds what a user has chosen.
type options struct {
	separator    *byte
	encoding     string
	allEncodings bool
	form         Form // empty for the normal form, once newOptions has read it
	algorithms   []Algorithm
	normalForms  []io.Writer
	esis         io.Writer
	limits       *Limits
	entities     entitySources
	base         string
	onUnread     []func(Unread)
	ignoredPaths []string
	ignored      []elementpath.Selector // those paths, once newOptions has read them
	onUnmatched  []func(path string)
	jobs         int
	diffSides    [2][]Option

	watch.Hook // how package signature joins a parse
}

// WithNamespaces turns on Expat's namespace processing, as XML_ParserCreateNS
// does: handlers get each name as its namespace, the separator and its local
// part. Digests take account of namespaces with or without it.
func WithNamespaces(separator byte) Option {
	return func(o *options) { o.separator = &separator }
}

// WithEncoding overrides the encoding that the document declares.
func WithEncoding(name string) Option {
	return func(o *options) { o.encoding = name }
}

// WithAllEncodings has a [Parser] read every encoding of golang.org/x/text, as
// the functions over an [io.Reader] always do. Xoxa then converts the input to
// UTF-8 before Expat sees it, so byte offsets count the converted bytes.
func WithAllEncodings() Option {
	return func(o *options) { o.allEncodings = true }
}

// WithAlgorithms chooses the digests to make, all in one pass. The default is
// [SHA256] alone. With no arguments, there is none.
func WithAlgorithms(algorithms ...Algorithm) Option {
	return func(o *options) { o.algorithms = algorithms }
}

// WithForm chooses the form that is digested, written and compared. The default
// is [FormNormal]. To sign or verify in a form, use package signature's option instead.
//
// A canonical form refuses a document with unread content ([ErrUnread]), or with
// a relative URI as a namespace name ([ErrNoNormalForm]). It also needs each
// prefix as it was written. Under [WithNamespaces], call
// [Parser.SetReturnNSTriplet], or a name that two prefixes would fit gives [ErrUnreliable].
func WithForm(f Form) Option {
	return func(o *options) { o.form = f }
}

// WithNormalForm also writes the normal form, or that of [WithForm], to w, in
// large pieces during the parse. What w has received is the whole form only if there is no error. Each
// use of the option adds a writer.
func WithNormalForm(w io.Writer) Option {
	return func(o *options) { o.normalForms = append(o.normalForms, w) }
}

// WithESIS also writes the un-normalized form to w, as [WithNormalForm] does the normal one.
func WithESIS(w io.Writer) Option {
	return func(o *options) { o.esis = w }
}

// WithUnreadHandler calls h for each entity that was not expanded, once the
// whole document is parsed. A [TokenReader], a [Reader] and [SumElements] call it
// sooner, before they hand out what lacks the entity. Each use of the option adds a handler.
func WithUnreadHandler(h func(Unread)) Option {
	return func(o *options) { o.onUnread = append(o.onUnread, h) }
}

// WithIgnored leaves out the elements or attributes on these paths, such as a
// timestamp that changes with each export. Digests, forms and differences are
// those of the document without them, so the text around an ignored element
// joins, and unread content inside it does not count. Handlers and decoders
// still get the whole document. Each use of the option adds paths.
//
// A path has local names, which match in any namespace, or * for any name:
//
//	/feed/updated       that child of the root
//	/feed/entry[3]/*    the children of the third entry, as the original document counts
//	//updated           that element at any depth
//	//entry/@etag       an attribute, even if it comes from the DTD
//
// It is an error to ignore the root element, and to sign or verify with this option.
func WithIgnored(paths ...string) Option {
	return func(o *options) { o.ignoredPaths = append(o.ignoredPaths, paths...) }
}

// WithUnmatchedHandler calls h for each path of [WithIgnored] or [SumElements]
// that has matched nothing, once the whole document is parsed. [Diff] calls it
// for a path that is in neither document, and only if it finds no difference.
// Each use of the option adds a handler.
func WithUnmatchedHandler(h func(path string)) Option {
	return func(o *options) { o.onUnmatched = append(o.onUnmatched, h) }
}

// WithEntities loads external DTDs and entities from fsys, and from nowhere
// else unless [WithCatalog] says so; see also [WithEntitiesAt]. A system identifier that leads outside, by ".." or by a symbolic link,
// is an error, as is a missing file. One that is a URL is left unread.
//
// A [Parser]'s handlers get the events of those files too. While they do, its
// methods answer for the file that is being read. Only [Parser.Suspend] cannot
// act there: the parse pauses once the outermost entity has ended.
func WithEntities(fsys fs.FS) Option {
	return func(o *options) { o.entities.folder = fsys }
}

// WithBase gives the document's own path within the file system of
// [WithEntities]. Without it, system identifiers are relative to the root.
func WithBase(path string) Option {
	return func(o *options) { o.base = path }
}

// WithLimits sets limits. The functions over an [io.Reader] have the default
// ones without it, and a [Parser] has only Expat's own.
func WithLimits(limits Limits) Option {
	return func(o *options) { o.limits = &limits }
}

// WithJobs lets at most n goroutines work on one document at a time, the caller's
// included. The result is the same for any n. The default, 0, takes as many as
// GOMAXPROCS allows and still pay. Documents that are read at the same time share those.
func WithJobs(n int) Option {
	return func(o *options) { o.jobs = n }
}

var defaultAlgorithms = []Algorithm{SHA256}

func newOptions(list []Option) (*options, error) {
	o := &options{algorithms: defaultAlgorithms}
	for _, apply := range list {
		apply(o)
	}
	if o.SecondPass != nil {
		o.normalForms, o.esis, o.onUnread, o.Watchers = nil, nil, nil, []watch.Watcher{o.SecondPass}
	}
	if o.form != "" {
		known, err := ParseForm(string(o.form))
		if err != nil {
			return nil, err
		}
		o.form = known.stored()
	}
	known := make([]Algorithm, len(o.algorithms))
	for i, name := range o.algorithms {
		var err error
		if known[i], err = ParseAlgorithm(string(name)); err != nil {
			return nil, err
		}
	}
	o.algorithms = known
	if o.limits != nil {
		if o.limits = new(o.limits.resolved()); !(o.limits.Amplification >= 1) {
			return nil, errors.New("the limit on amplification must be at least 1")
		}
	}
	if err := o.readIgnoredPaths(); err != nil {
		return nil, err
	}
	if o.jobs < 0 {
		return nil, errors.New("the number of jobs must not be negative")
	}
	if o.allEncodings && o.encoding != "" {
		if _, ok := charset.Lookup(o.encoding); !ok {
			return nil, fmt.Errorf("%w %q", CodeUnknownEncoding, o.encoding)
		}
	}
	return o, nil
}

func (o *options) readIgnoredPaths() error {
	if len(o.ignoredPaths) == 0 {
		return nil
	}
	for _, w := range o.Watchers {
		if refuser, ok := w.(watch.IgnoringRefuser); ok {
			return refuser.RefuseIgnoring()
		}
	}
	for _, path := range o.ignoredPaths {
		selector, err := elementpath.ParseSelector(path)
		if err != nil {
			return err
		}
		o.ignored = append(o.ignored, selector)
	}
	return nil
}

func (o *options) reportUnmatched(paths ...string) {
	for _, path := range paths {
		for _, handler := range o.onUnmatched {
			handler(path)
		}
	}
}

// inForce returns the limits to apply.
func (o *options) inForce() Limits {
	if o.limits == nil {
		return noLimits
	}
	return *o.limits
}

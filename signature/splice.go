package signature

import (
	"io"

	"github.com/xoxa-xml/xoxa/internal/reread"
	"github.com/xoxa-xml/xoxa/internal/splice"
)

// splice makes the second pass. whole is the document's own signature, if there is one.
func (s *signWatcher) splice(w io.Writer, source *reread.Source, whole *instruction) error {
	splicer, err := splice.Begin(w, source, s.summary.Charset)
	if err != nil {
		return err
	}
	last := ""
	switch {
	case whole == nil:
	case s.options.atEnd:
		last = whole.String()
	default:
		if err := splicer.InsertAfter(splicer.AfterDeclaration, whole.String()); err != nil {
			return err
		}
	}
	if err := splicer.Apply(s.edits...); err != nil {
		return err
	}
	return splicer.Finish(last)
}

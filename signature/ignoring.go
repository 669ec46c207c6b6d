package signature

import (
	"github.com/xoxa-xml/xoxa/internal/watch"
)

func (*signWatcher) RefuseIgnoring() error { return watch.ErrIgnoring }

func (w *verifyWatcher) RefuseIgnoring() error {
	w.report, w.err = unreadable(), watch.ErrIgnoring
	return watch.ErrIgnoring
}

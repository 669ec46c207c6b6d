package main

import (
	"errors"
	"slices"

	"github.com/xoxa-xml/xoxa"
)

var errElementsUnread = errors.New("the list of elements is incomplete, because entities were not read")

// printElements does the work of digest --element. It reads one file after
// another, since their lines may be too many to hold.
func (f *digestFlags) printElements(c *console, files []string) {
	c.showProgress(files, 1)
	for _, file := range files {
		prefix := ""
		if len(files) > 1 {
			prefix = file + ":"
		}
		c.fail(file, f.printElementsOf(c, file, prefix))
	}
}

func (f *digestFlags) printElementsOf(c *console, file, prefix string) error {
	in, err := c.open(file)
	if err != nil {
		return err
	}
	defer in.close()
	var incomplete error
	options := slices.Concat(f.warningOptions(c, file), f.ignored.options(c, file), []xoxa.Option{
		xoxa.WithAlgorithms(f.algorithms...), f.form.option(),
		xoxa.WithUnreadHandler(func(xoxa.Unread) { incomplete = errElementsUnread }),
	})
	for element, err := range xoxa.SumElements(in, f.element, options...) {
		if err != nil {
			return err
		}
		if _, err := c.Write([]byte(f.line(prefix+element.Path, element.Digest))); err != nil {
			return err
		}
	}
	return incomplete
}

package main

import (
	"errors"

	"github.com/spf13/cobra"

	"github.com/xoxa-xml/xoxa"
)

type diffFlags struct {
	*reading
	ignored *ignoredPaths
	form    *formFlag
	quiet   bool
}

func diffCommand(c *console) *cobra.Command {
	var f diffFlags
	command := &cobra.Command{
		Use:   "diff A B",
		Short: "Show why two documents have different digests",
		Long: `Show the first difference between the forms of two documents: its path,
and what each has there. The exit status is 0 if there is none, and 1 otherwise.`,
		Example: `  xoxa diff sent.xml received.xml
  xoxa diff -q --ignore //updated old.xml new.xml
  diff <(xoxa norm sent.xml) <(xoxa norm received.xml)   # every difference`,
		Args: cobra.ExactArgs(2),
	}
	command.Flags().BoolVarP(&f.quiet, "quiet", "q", false, "do not print the difference, and let the exit status tell")
	f.form = addFormFlag(command, "compare the documents in `FORM`")
	f.ignored = addIgnoreFlag(command)
	f.reading = addReadingFlags(command)
	command.RunE = func(_ *cobra.Command, files []string) error {
		if files[0] == stdinName && files[1] == stdinName {
			return errors.New("only one of the documents can be standard input")
		}
		c.showProgress(files, 1)
		f.diffFiles(c, files[0], files[1])
		return nil
	}
	return command
}

func (f *diffFlags) diffFiles(c *console, fileA, fileB string) {
	var inputs [2]*input
	for i, file := range []string{fileA, fileB} {
		var err error
		if inputs[i], err = c.open(file); err != nil {
			c.fail(file, err)
			return
		}
		defer inputs[i].close()
	}
	sides := xoxa.WithDiffSides(f.warningOptions(c, fileA), f.warningOptions(c, fileB))
	d, err := xoxa.Diff(inputs[0], inputs[1], append(f.ignored.options(c, fileA+" and "+fileB), sides, f.form.option())...)
	switch fault, inOne := errors.AsType[*xoxa.DiffError](err); {
	case inOne && fault.InB:
		c.fail(fileB, fault.Err)
	case inOne:
		c.fail(fileA, fault.Err)
	case err != nil:
		c.fail("", err)
	case d != nil && f.quiet:
		c.raise(exitMismatch)
	case d != nil:
		c.printf("first difference in %s\n%s: %s\n%s: %s\n", d.Path, place(fileA, d.A.Position), d.A, place(fileB, d.B.Position), d.B)
		c.raise(exitMismatch)
	}
}

package main

import (
	"errors"

	"github.com/spf13/cobra"

	"github.com/xoxa-xml/xoxa"
)

func diffCommand(c *console) *cobra.Command {
	command := &cobra.Command{
		Use:   "diff A B",
		Short: "Show why two documents have different digests",
		Long: `Show the first difference between the normal forms of two documents: its path,
and what each has there. The exit status is 0 if there is none, and 1 otherwise.`,
		Example: `  xoxa diff sent.xml received.xml
  diff <(xoxa norm sent.xml) <(xoxa norm received.xml)   # every difference`,
		Args: cobra.ExactArgs(2),
	}
	reading := addReadingFlags(command)
	command.RunE = func(_ *cobra.Command, files []string) error {
		if files[0] == stdinName && files[1] == stdinName {
			return errors.New("only one of the documents can be standard input")
		}
		c.showProgress(files, 1)
		diffFiles(c, reading, files[0], files[1])
		return nil
	}
	return command
}

func diffFiles(c *console, reading *reading, fileA, fileB string) {
	var inputs [2]*input
	for i, file := range []string{fileA, fileB} {
		var err error
		if inputs[i], err = c.open(file); err != nil {
			c.fail(file, err)
			return
		}
		defer inputs[i].close()
	}
	d, err := xoxa.Diff(inputs[0], inputs[1], xoxa.WithDiffSides(reading.warningOptions(c, fileA), reading.warningOptions(c, fileB)))
	switch fault, inOne := errors.AsType[*xoxa.DiffError](err); {
	case inOne && fault.InB:
		c.fail(fileB, fault.Err)
	case inOne:
		c.fail(fileA, fault.Err)
	case err != nil:
		c.fail("", err)
	case d != nil:
		c.printf("first difference in %s\n%s: %s\n%s: %s\n", d.Path, place(fileA, d.A.Position), d.A, place(fileB, d.B.Position), d.B)
		c.raise(exitMismatch)
	}
}

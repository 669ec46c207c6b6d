package main

import (
	"errors"
	"io"

	"github.com/spf13/cobra"

	"github.com/xoxa-xml/xoxa"
)

func normCommand(c *console) *cobra.Command {
	command := &cobra.Command{
		Use:   "norm [FILE]",
		Short: "Print the normal form, which is what is hashed and signed",
		Example: `  xoxa norm feed.xml
  xoxa norm --form exc-c14n feed.xml
  xoxa norm feed.xml | gpg --verify feed.xml.asc -
  git config diff.xoxa.textconv 'xoxa norm --for-diff'`,
	}
	form := addFormFlag(command, "print `FORM`")
	ignored := addIgnoreFlag(command)
	forDiff := command.Flags().Bool("for-diff", false, "write for a reader and not for a hash: indented, with LF, and a malformed file as it is")
	return converter(c, command, addReadingFlags, func(w io.Writer, in *input, file string, options []xoxa.Option) error {
		options = append(append(options, form.option()), ignored.options(c, file)...)
		if *forDiff && form.orNormal() != xoxa.FormNormal {
			return errors.New("--for-diff is for the normal form only")
		} else if *forDiff {
			return writeForDiff(c, file, w, in, options)
		}
		return xoxa.Normalize(w, in, options...)
	})
}

func esisCommand(c *console) *cobra.Command {
	command := &cobra.Command{
		Use:     "esis [FILE]",
		Short:   "Print the un-normalized form, with a line for every event",
		Example: `  xoxa esis feed.xml | grep '^?signature'`,
	}
	return converter(c, command, addReadingFlags, func(w io.Writer, in *input, _ string, options []xoxa.Option) error {
		return xoxa.WriteESIS(w, in, options...)
	})
}

func denormCommand(c *console) *cobra.Command {
	command := &cobra.Command{
		Use:     "denorm [FILE]",
		Short:   "Turn a normal form back into XML",
		Example: `  xoxa norm feed.xml | xoxa denorm`,
	}
	return converter(c, command, addLimitFlags, func(w io.Writer, in *input, _ string, options []xoxa.Option) error {
		return xoxa.Denormalize(w, in, options...)
	})
}

// A conversion writes another form of the named file.
type conversion func(w io.Writer, in *input, file string, options []xoxa.Option) error

// converter completes a command that turns one file into another.
func converter(c *console, command *cobra.Command, addFlags func(*cobra.Command) *reading, convert conversion) *cobra.Command {
	output := command.Flags().StringP("output", "o", "", "write to `OUT`, and only if all goes well")
	reading := addFlags(command)
	command.Args = cobra.MaximumNArgs(1)
	command.Run = func(_ *cobra.Command, args []string) {
		file := orStdin(args)[0]
		c.showProgress([]string{file}, 1)
		c.fail(file, c.convert(file, *output, func(w io.Writer, in *input) error {
			return convert(w, in, file, reading.warningOptions(c, file))
		}))
	}
	return command
}

// convert opens a file and an output for the length of a job.
func (c *console) convert(file, output string, job func(io.Writer, *input) error) error {
	in, err := c.open(file)
	if err != nil {
		return err
	}
	defer in.close()
	return c.output(output, func(w io.Writer) error { return job(w, in) })
}

package main

import (
	"io"

	"github.com/spf13/cobra"

	"github.com/xoxa-xml/xoxa"
)

func normCommand(c *console) *cobra.Command {
	return converter(c, xoxa.Normalize, addReadingFlags, &cobra.Command{
		Use:   "norm [FILE]",
		Short: "Print the normal form, which is what is hashed and signed",
		Example: `  xoxa norm feed.xml
  xoxa norm feed.xml | gpg --verify feed.xml.asc -`,
	})
}

func esisCommand(c *console) *cobra.Command {
	return converter(c, xoxa.WriteESIS, addReadingFlags, &cobra.Command{
		Use:     "esis [FILE]",
		Short:   "Print the un-normalized form, with a line for every event",
		Example: `  xoxa esis feed.xml | grep '^?signature'`,
	})
}

func denormCommand(c *console) *cobra.Command {
	return converter(c, xoxa.Denormalize, addLimitFlags, &cobra.Command{
		Use:     "denorm [FILE]",
		Short:   "Turn a normal form back into XML",
		Example: `  xoxa norm feed.xml | xoxa denorm`,
	})
}

// converter completes a command that turns one file into another.
func converter(c *console, convert func(io.Writer, io.Reader, ...xoxa.Option) error, addFlags func(*cobra.Command) *reading, command *cobra.Command) *cobra.Command {
	output := command.Flags().StringP("output", "o", "", "write to `OUT`, and only if all goes well")
	reading := addFlags(command)
	command.Args = cobra.MaximumNArgs(1)
	command.Run = func(_ *cobra.Command, args []string) {
		file := orStdin(args)[0]
		c.showProgress([]string{file}, 1)
		c.fail(file, c.convert(file, *output, func(w io.Writer, in *input) error {
			return convert(w, in, reading.warningOptions(c, file)...)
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

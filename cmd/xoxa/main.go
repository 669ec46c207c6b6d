// Command xoxa digests, normalizes, compares, signs and verifies XML documents.
// Run "xoxa help" for its manual.
package main

import (
	"fmt"
	"os"

	"github.com/spf13/cobra"

	"github.com/xoxa-xml/xoxa"
)

// Exit statuses. Where there are several results, the highest stands.
const (
	exitOK       = 0
	exitMismatch = 1
	exitTrouble  = 2
)

// subcommands make the commands, in the order of the help text.
var subcommands = []func(*console) *cobra.Command{
	digestCommand, normCommand, esisCommand, denormCommand, diffCommand, signCommand, verifyCommand,
}

func main() { os.Exit(run()) }

func run() int {
	c := newConsole()
	if command, err := rootCommand(c).ExecuteC(); err != nil {
		c.fail("", fmt.Errorf("%w\nRun '%s --help' for usage", err, command.CommandPath()))
	}
	return c.close()
}

func rootCommand(c *console) *cobra.Command {
	cobra.EnableCommandSorting = false
	root := &cobra.Command{
		Use:   "xoxa",
		Short: "Digest, compare and sign XML by its content",
		Long: `Xoxa digests, compares and signs XML by its content. Indentation, quotes, the
order of attributes, prefixes, comments and the encoding make no difference.

A FILE of -, or none, is standard input. Messages go to standard error as
file:line:column: cause. The exit status is 0 if all is well, 1 if a document
does not verify or differs, and 2 if the job could not be done.`,
		Example: `  xoxa digest feed.xml
  xoxa diff feed.xml reformatted.xml
  xoxa sign --gpg me@example.org -i feed.xml
  xoxa verify --keyring publisher.asc feed.xml`,
		Version:       fmt.Sprintf("%s (%s)", xoxa.Version, xoxa.ExpatVersion()),
		SilenceErrors: true,
		SilenceUsage:  true,

		PersistentPreRunE: prepareOutput,
	}
	root.SetUsageFunc(printUsage)
	root.SetVersionTemplate("xoxa {{.Version}}\n")
	root.SetOut(c)
	for _, subcommand := range subcommands {
		root.AddCommand(subcommand(c))
	}
	return root
}

// completeWith offers a flag's values to the shell.
func completeWith[T ~string](command *cobra.Command, flag string, values ...T) {
	var choices []string
	for _, value := range values {
		choices = append(choices, string(value))
	}
	cobra.CheckErr(command.RegisterFlagCompletionFunc(flag, cobra.FixedCompletions(choices, cobra.ShellCompDirectiveNoFileComp)))
}

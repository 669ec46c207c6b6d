package main

import (
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
	"golang.org/x/term"
)

const (
	minHelpWidth     = 60
	defaultHelpWidth = 80
	maxHelpWidth     = 110

	// limitPrefix begins the name of each flag that sets a limit.
	limitPrefix = "max-"
)

// printUsage replaces cobra's usage text, which neither wraps the flags' help nor groups them.
func printUsage(command *cobra.Command) error {
	var text strings.Builder
	text.WriteString("Usage:\n")
	if command.Runnable() {
		fmt.Fprintf(&text, "  %s\n", command.UseLine())
	}
	if command.HasAvailableSubCommands() {
		fmt.Fprintf(&text, "  %s [command]\n", command.CommandPath())
	}
	section := func(title, body string) {
		if body != "" {
			fmt.Fprintf(&text, "\n%s:\n%s\n", title, strings.TrimRight(body, "\n"))
		}
	}
	section("Examples", command.Example)
	section("Available Commands", listCommands(command))
	flags, limits := splitLimits(command.Flags())
	section("Flags", flags.FlagUsagesWrapped(helpWidth()))
	section("Limits", limits.FlagUsagesWrapped(helpWidth()))
	if command.HasAvailableSubCommands() {
		fmt.Fprintf(&text, "\nUse \"%s [command] --help\" for more about a command.\n", command.CommandPath())
	}
	_, err := io.WriteString(command.OutOrStderr(), text.String())
	return err
}

func listCommands(parent *cobra.Command) string {
	var text strings.Builder
	for _, command := range parent.Commands() {
		if command.IsAvailableCommand() || command.Name() == "help" {
			fmt.Fprintf(&text, "  %-*s %s\n", command.NamePadding(), command.Name(), command.Short)
		}
	}
	return text.String()
}

func splitLimits(all *pflag.FlagSet) (flags, limits *pflag.FlagSet) {
	flags, limits = new(pflag.FlagSet), new(pflag.FlagSet)
	all.VisitAll(func(flag *pflag.Flag) {
		if strings.HasPrefix(flag.Name, limitPrefix) {
			limits.AddFlag(flag)
		} else {
			flags.AddFlag(flag)
		}
	})
	return flags, limits
}

func helpWidth() int {
	width, _, err := term.GetSize(int(os.Stdout.Fd()))
	if err != nil || width == 0 {
		return defaultHelpWidth
	}
	return min(max(width, minHelpWidth), maxHelpWidth)
}

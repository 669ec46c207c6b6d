//go:build manpages

package main

import (
	"github.com/spf13/cobra"
	"github.com/spf13/cobra/doc"

	"github.com/xoxa-xml/xoxa"
)

// The Makefile builds this in to write the man pages. The released command is without it.
func init() {
	subcommands = append(subcommands, func(*console) *cobra.Command {
		return &cobra.Command{
			Use:    "manpages DIR",
			Hidden: true,
			Args:   cobra.ExactArgs(1),
			RunE: func(command *cobra.Command, args []string) error {
				root := command.Root()
				root.DisableAutoGenTag = true
				return doc.GenManTree(root, &doc.GenManHeader{Section: "1", Source: "Xoxa " + xoxa.Version, Manual: "Xoxa"}, args[0])
			},
		}
	})
}

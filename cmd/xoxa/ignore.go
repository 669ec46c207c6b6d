package main

import (
	"github.com/spf13/cobra"

	"github.com/xoxa-xml/xoxa"
	"github.com/xoxa-xml/xoxa/internal/elementpath"
)

// ignoredPaths are the values of --ignore. Each is checked when the flags are
// read, so that a bad one is reported once and not for each file.
type ignoredPaths []string

func addIgnoreFlag(command *cobra.Command) *ignoredPaths {
	paths := new(ignoredPaths)
	command.Flags().Var(paths, "ignore", "leave out the elements or attributes on `PATH`, such as /feed/updated, //updated or //entry/@etag; may be repeated")
	return paths
}

func (*ignoredPaths) Type() string   { return "stringArray" } // which makes shells offer the flag again
func (*ignoredPaths) String() string { return "" }

func (p *ignoredPaths) Set(path string) error {
	*p = append(*p, path)
	_, err := elementpath.ParseSelector(path)
	return err
}

// options ignores the paths, and warns of each that matches nothing in the file.
func (p *ignoredPaths) options(c *console, file string) []xoxa.Option {
	return []xoxa.Option{xoxa.WithIgnored(*p...), xoxa.WithUnmatchedHandler(func(path string) { warnUnmatched(c, file, path) })}
}

func warnUnmatched(c *console, file, path string) {
	c.say(exitOK, "%s: warning: the path %s matches nothing", printable(file), printable(path))
}

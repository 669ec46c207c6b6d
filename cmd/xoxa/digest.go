package main

import (
	"errors"
	"fmt"
	"io/fs"
	"strings"

	"github.com/spf13/cobra"

	"github.com/xoxa-xml/xoxa"
	"github.com/xoxa-xml/xoxa/internal/elementpath"
)

type digestFlags struct {
	*reading
	algorithms       []xoxa.Algorithm // It is empty if -a was not given.
	form             *formFlag
	ignored          *ignoredPaths
	element          string
	check, tag, zero bool

	// These are for --check.
	quiet, status, strict, warn, ignoreMissing bool
}

func digestCommand(c *console) *cobra.Command {
	var f digestFlags
	var names []string
	command := &cobra.Command{
		Use:   "digest [FILE...]",
		Short: "Print or check the digests of documents",
		Long: `Print the digest of each document's normal form, as sha256sum prints that of
its bytes. Files are read in parallel and printed in order.`,
		Example: `  xoxa digest *.xml > SUMS
  xoxa digest -c SUMS
  xoxa digest -a sha256,sha3-512 feed.xml.gz
  xoxa digest --form exc-c14n metadata.xml
  xoxa digest --ignore /feed/updated feed.xml
  xoxa digest --element /feed/entry feed.xml`,
		RunE: func(command *cobra.Command, files []string) error {
			for _, flag := range []string{"ignore-missing", "status", "strict", "warn"} {
				if command.Flags().Changed(flag) && !f.check {
					return fmt.Errorf("--%s needs --check", flag)
				}
			}
			for _, name := range names {
				algorithm, err := xoxa.ParseAlgorithm(name)
				if err != nil {
					return err
				}
				f.algorithms = append(f.algorithms, algorithm)
			}
			return f.run(c, orStdin(files), command.Flags().Changed("element"))
		},
	}
	flags := command.Flags()
	flags.StringSliceVarP(&names, "algorithm", "a", nil, "hash with `ALG`, or with several in one pass (default sha256): "+algorithmNames())
	f.form = addFormFlag(command, "hash `FORM`, and name it on each line unless it is the normal one")
	f.ignored = addIgnoreFlag(command)
	flags.StringVar(&f.element, "element", "", "print a line for each element on `PATH`, such as /feed/entry or //entry")
	flags.BoolVar(&f.tag, "tag", false, "name the algorithm on each line, as is done for several")
	flags.BoolVarP(&f.zero, "zero", "z", false, "end each line with a zero byte, and do not escape file names")
	flags.BoolVarP(&f.check, "check", "c", false, "read lists of digests from the FILEs, and check them")
	flags.BoolVar(&f.ignoreMissing, "ignore-missing", false, "with --check, skip the listed files that do not exist")
	flags.BoolVarP(&f.quiet, "quiet", "q", false, "with --check, do not print OK")
	flags.BoolVar(&f.status, "status", false, "with --check, print only errors, and let the exit status tell")
	flags.BoolVar(&f.strict, "strict", false, "with --check, fail a file that has entities which were not read")
	flags.BoolVarP(&f.warn, "warn", "w", false, "with --check, name each bad line, even of a file that is no list")
	f.reading = addReadingFlags(command)
	completeWith(command, "algorithm", xoxa.Algorithms()...)
	return command
}

func (f *digestFlags) run(c *console, files []string, byElement bool) error {
	if len(f.algorithms) == 0 && !f.check {
		f.algorithms = []xoxa.Algorithm{xoxa.SHA256}
	}
	switch {
	case f.check && byElement:
		return errors.New("--check and --element do not go together")
	case f.check:
		f.checkLists(c, files)
	case byElement:
		if _, err := elementpath.ParseElements(f.element); err != nil {
			return err
		}
		f.printElements(c, files)
	default:
		f.printDigests(c, files)
	}
	return nil
}

func algorithmNames() string {
	var names []string
	for _, a := range xoxa.Algorithms() {
		names = append(names, string(a))
	}
	return strings.Join(names, ", ")
}

// A digestResult is what came of reading one file.
type digestResult struct {
	digests   []xoxa.Digest
	unread    []xoxa.Unread
	unmatched []string
	err       error
	missing   bool // The file itself does not exist, as opposed to one of its entities.
}

func (f *digestFlags) digestFile(c *console, file string, form xoxa.Form, algorithms ...xoxa.Algorithm) (result digestResult) {
	in, err := c.open(file)
	if err != nil {
		return digestResult{err: err, missing: errors.Is(err, fs.ErrNotExist)}
	}
	defer in.close()
	noteUnread := xoxa.WithUnreadHandler(func(u xoxa.Unread) { result.unread = append(result.unread, u) })
	noteUnmatched := xoxa.WithUnmatchedHandler(func(path string) { result.unmatched = append(result.unmatched, path) })
	options := append(f.options(file), xoxa.WithForm(form), xoxa.WithAlgorithms(algorithms...), xoxa.WithIgnored(*f.ignored...), noteUnread, noteUnmatched)
	result.digests, result.err = xoxa.Sums(in, options...)
	return result
}

func (f *digestFlags) reportTrouble(c *console, file string, result digestResult) {
	c.fail(file, result.err)
	if !f.status {
		f.warnUnread(c, file, result.unread...)
		for _, path := range result.unmatched {
			warnUnmatched(c, file, path)
		}
	}
}

func (f *digestFlags) printDigests(c *console, files []string) {
	c.showProgress(files, 1)
	inOrder(len(files), func(i int) func() {
		result := f.digestFile(c, files[i], f.form.orNormal(), f.algorithms...)
		var lines string
		for _, digest := range result.digests {
			lines += f.line(files[i], digest)
		}
		return func() {
			f.reportTrouble(c, files[i], result)
			c.printf("%s", lines)
		}
	})
}

func (f *digestFlags) line(name string, digest xoxa.Digest) string {
	return listEntry{name, digest.Algorithm(), digest.Form(), digest.String()}.line(f.tag || len(f.algorithms) > 1, f.zero)
}

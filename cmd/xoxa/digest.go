package main

import (
	"strings"

	"github.com/spf13/cobra"

	"github.com/xoxa-xml/xoxa"
)

type digestFlags struct {
	*reading
	algorithms        []xoxa.Algorithm // as given, so perhaps none
	check, tag, quiet bool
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
  xoxa digest -a sha256,sha3-512 feed.xml.gz`,
		RunE: func(_ *cobra.Command, files []string) error {
			for _, name := range names {
				algorithm, err := xoxa.ParseAlgorithm(name)
				if err != nil {
					return err
				}
				f.algorithms = append(f.algorithms, algorithm)
			}
			if f.check {
				f.checkLists(c, orStdin(files))
			} else {
				f.printDigests(c, orStdin(files))
			}
			return nil
		},
	}
	flags := command.Flags()
	flags.StringSliceVarP(&names, "algorithm", "a", nil, "hash with `ALG`, or with several in one pass (default sha256): "+algorithmNames())
	flags.BoolVarP(&f.check, "check", "c", false, "read lists of digests from the FILEs, and check them")
	flags.BoolVar(&f.tag, "tag", false, "name the algorithm on each line, as is done for several")
	flags.BoolVarP(&f.quiet, "quiet", "q", false, "with --check, do not print OK")
	f.reading = addReadingFlags(command)
	completeWith(command, "algorithm", xoxa.Algorithms()...)
	return command
}

func algorithmNames() string {
	var names []string
	for _, a := range xoxa.Algorithms() {
		names = append(names, string(a))
	}
	return strings.Join(names, ", ")
}

// digestFile returns the digests, and a function that reports any trouble.
func (f *digestFlags) digestFile(c *console, file string, algorithms ...xoxa.Algorithm) (digests []xoxa.Digest, report func()) {
	var unread []xoxa.Unread
	in, err := c.open(file)
	if err == nil {
		defer in.close()
		digests, err = xoxa.Sums(in, append(f.options(file),
			xoxa.WithAlgorithms(algorithms...), xoxa.WithUnreadHandler(func(u xoxa.Unread) { unread = append(unread, u) }))...)
	}
	return digests, func() {
		c.fail(file, err)
		c.warnUnread(file, unread...)
	}
}

func (f *digestFlags) printDigests(c *console, files []string) {
	if len(f.algorithms) == 0 {
		f.algorithms = []xoxa.Algorithm{xoxa.SHA256}
	}
	c.showProgress(files, 1)
	inOrder(len(files), func(i int) func() {
		digests, reportTrouble := f.digestFile(c, files[i], f.algorithms...)
		var lines string
		for _, digest := range digests {
			lines += listEntry{files[i], digest.Algorithm(), digest.String()}.line(f.tag || len(digests) > 1)
		}
		return func() {
			reportTrouble()
			c.printf("%s", lines)
		}
	})
}

func (f *digestFlags) checkLists(c *console, lists []string) {
	var entries []listEntry
	var files []string
	for _, list := range lists {
		entries = append(entries, readList(c, list, f.algorithms)...)
	}
	for _, entry := range entries {
		files = append(files, entry.file)
	}
	c.showProgress(files, 1)
	mismatches := 0
	inOrder(len(entries), func(i int) func() {
		entry := entries[i]
		digests, reportTrouble := f.digestFile(c, entry.file, entry.algorithm)
		return func() {
			reportTrouble()
			switch mark, name := escapeName(entry.file); {
			case digests == nil:
				c.printf("%s%s: FAILED to read\n", mark, name)
			case digests[0].String() != entry.hex:
				mismatches++
				c.printf("%s%s: FAILED\n", mark, name)
			case !f.quiet:
				c.printf("%s%s: OK\n", mark, name)
			}
		}
	})
	if mismatches > 0 {
		c.say(exitMismatch, "xoxa: %d of %d digests did not match; xoxa diff shows how two documents differ", mismatches, len(entries))
	}
}

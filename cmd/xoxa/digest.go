package main

import (
	"errors"
	"fmt"
	"io/fs"
	"strings"

	"github.com/spf13/cobra"

	"github.com/xoxa-xml/xoxa"
)

type digestFlags struct {
	*reading
	algorithms       []xoxa.Algorithm // It is empty if -a was not given.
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
  xoxa digest -a sha256,sha3-512 feed.xml.gz`,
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

func algorithmNames() string {
	var names []string
	for _, a := range xoxa.Algorithms() {
		names = append(names, string(a))
	}
	return strings.Join(names, ", ")
}

// A digestResult is what came of reading one file.
type digestResult struct {
	digests []xoxa.Digest
	unread  []xoxa.Unread
	err     error
	missing bool // The file itself does not exist, as opposed to one of its entities.
}

func (f *digestFlags) digestFile(c *console, file string, algorithms ...xoxa.Algorithm) (result digestResult) {
	in, err := c.open(file)
	if err != nil {
		return digestResult{err: err, missing: errors.Is(err, fs.ErrNotExist)}
	}
	defer in.close()
	noteUnread := xoxa.WithUnreadHandler(func(u xoxa.Unread) { result.unread = append(result.unread, u) })
	result.digests, result.err = xoxa.Sums(in, append(f.options(file), xoxa.WithAlgorithms(algorithms...), noteUnread)...)
	return result
}

func (f *digestFlags) reportTrouble(c *console, file string, result digestResult) {
	c.fail(file, result.err)
	if !f.status {
		f.warnUnread(c, file, result.unread...)
	}
}

func (f *digestFlags) printDigests(c *console, files []string) {
	if len(f.algorithms) == 0 {
		f.algorithms = []xoxa.Algorithm{xoxa.SHA256}
	}
	c.showProgress(files, 1)
	inOrder(f.jobs, len(files), func(i int) func() {
		result := f.digestFile(c, files[i], f.algorithms...)
		var lines string
		for _, digest := range result.digests {
			lines += listEntry{files[i], digest.Algorithm(), digest.String()}.line(f.tag || len(result.digests) > 1, f.zero)
		}
		return func() {
			f.reportTrouble(c, files[i], result)
			c.printf("%s", lines)
		}
	})
}

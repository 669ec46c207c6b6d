package main

// A checkTally counts what came of the listed files.
type checkTally struct{ checked, mismatched, incomplete int }

// checkLists does the work of digest --check.
func (f *digestFlags) checkLists(c *console, lists []string) {
	var entries []listEntry
	var files []string
	var listOfEntry []int
	allMissing := make([]bool, len(lists))
	for i, list := range lists {
		for _, entry := range f.readList(c, list) {
			entries = append(entries, entry)
			files = append(files, entry.file)
			listOfEntry = append(listOfEntry, i)
			allMissing[i] = true // This holds until one of its files is found.
		}
	}
	if !f.status {
		c.showProgress(files, 1)
	}
	var tally checkTally
	inOrder(len(entries), func(i int) func() {
		result := f.digestFile(c, entries[i].file, entries[i].form, entries[i].algorithm)
		return func() {
			if !result.missing || !f.ignoreMissing {
				allMissing[listOfEntry[i]] = false
				f.reportEntry(c, entries[i], result, &tally)
			}
		}
	})

	for i, list := range lists {
		if allMissing[i] {
			f.reportFailure(c, "%s: none of the files in this list exists, so nothing was checked", printable(list))
		}
	}
	if tally.mismatched > 0 {
		f.reportFailure(c, "xoxa: %d of %d digests did not match; xoxa diff shows how two documents differ", tally.mismatched, tally.checked)
	}
	if tally.incomplete > 0 {
		f.reportFailure(c, "xoxa: %d of %d digests leave out entities that were not read, which --strict refuses", tally.incomplete, tally.checked)
	}
}

func (f *digestFlags) reportEntry(c *console, entry listEntry, result digestResult, tally *checkTally) {
	f.reportTrouble(c, entry.file, result)
	tally.checked++
	var verdict string
	switch {
	case result.err != nil:
		verdict = "FAILED to read"
	case result.digests[0].String() != entry.hex:
		tally.mismatched++
		verdict = "FAILED"
	case f.strict && len(result.unread) > 0:
		tally.incomplete++
		verdict = "FAILED to read all entities"
	case f.quiet:
		return
	default:
		verdict = "OK"
	}
	if !f.status {
		mark, name := escapeName(entry.file)
		c.printf("%s%s: %s\n", mark, name, verdict)
	}
}

// reportFailure sets the exit status for a failed check, and says why unless --status is given.
func (f *digestFlags) reportFailure(c *console, format string, args ...any) {
	if f.status {
		c.raise(exitMismatch)
	} else {
		c.say(exitMismatch, format, args...)
	}
}

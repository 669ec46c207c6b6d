//go:build linux

package main

import (
	"fmt"
	"io"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/xoxa-xml/xoxa/internal/dev/sample"
)

// A ratio is the time of one job over that of another.
type ratio struct {
	title, target string
	over, under   func(*input) job
	peer          string // a program that it needs
}

func (l *lab) ratios() []ratio {
	rawInGo := inGo("RawExpat", 2)
	return []ratio{
		{"`xoxa digest` / raw Expat, two cores", "≤ 0.80; metadata 0.90", l.digest(2), l.raw, ""},
		{"`xoxa digest` / raw Expat, one core", "≤ 1.25; metadata 1.40", l.digest(1), l.raw, ""},
		{"`cat` into `xoxa digest` / raw Expat, two cores", "", l.digestFromPipe, l.raw, ""},
		{"`Sum` / raw Expat, two cores", "≤ 0.80", inGo("Sum", 2), rawInGo, ""},
		{"`Sum` / raw Expat, one core", "≤ 1.25", inGo("Sum", 1), rawInGo, ""},
		{"identity transform, Xoxa / Expat, two cores", "≤ 1.15", l.identity("xoxa", 2), l.identity("expat", 2), ""},
		{"identity transform, Xoxa / Expat, one core", "≤ 1.30; metadata 1.45", l.identity("xoxa", 1), l.identity("expat", 2), ""},
		{"Go `Parser` with three handlers / raw Expat", "", inGo("Handlers", 2), rawInGo, ""},
		{"encoding/xml / `TokenReader`", "≥ 1.5", inGo("EncodingXML", 2), inGo("TokenReader", 2), ""},
		{"`xoxa verify` / `xoxa digest`", "≤ 1.1", l.verify, l.digest(2), ""},
		{"`xmlsec1 verify` / `xoxa verify`", "≥ 8", l.xmlsec, l.verify, "xmlsec1"},
		{"`xmllint --c14n` into `sha256sum` / `xoxa digest`", "", canonicalize, l.digest(2), "xmllint"},
		{"`xoxa digest --form exc-c14n` / `xoxa digest`", "≤ 1.25", l.digestExclusive, l.digest(2), ""},
		{"`xmllint --exc-c14n` / `xoxa digest --form exc-c14n`", "", xmllintExclusive, l.digestExclusive, "xmllint"},
	}
}

func (l *lab) digestExclusive(in *input) job {
	return l.command(2, "digest", "--form", "exc-c14n", in.path)
}

func xmllintExclusive(in *input) job {
	return job{args: []string{"xmllint", "--huge", "--exc-c14n", in.path}, cores: 2}
}

func printRow(cells ...string) { fmt.Printf("| %s |\n", strings.Join(cells, " | ")) }

func printHeader(cells ...string) {
	printRow(cells...)
	fmt.Println(strings.Repeat("|---", len(cells)) + "|")
}

func (l *lab) printRatios(inputs []*input, wanted func(string) bool) {
	header, speeds := []string{"Ratio of times", "Target"}, []string{"raw Expat, MB/s", ""}
	var rows [][]string
	var ratios []ratio
	for _, r := range l.ratios() {
		if wanted(r.title) && (r.peer == "" || installed(r.peer)) {
			ratios, rows = append(ratios, r), append(rows, []string{r.title, r.target})
		}
	}
	for _, in := range inputs {
		applies := func(r ratio) bool { return r.peer == "" || in.size <= maxPeerSize }
		jobs := []job{l.raw(in)}
		for _, r := range ratios {
			if applies(r) {
				jobs = append(jobs, r.over(in), r.under(in))
			}
		}
		seconds := bestTimes(jobs...)
		header = append(header, fmt.Sprintf("%s, %.0f MB", in.name, float64(in.size)/1e6))
		speeds = append(speeds, fmt.Sprintf("%.0f", float64(in.size)/1e6/seconds(l.raw(in))))
		for i, r := range ratios {
			cell := ""
			if applies(r) {
				cell = fmt.Sprintf("%.2f", seconds(r.over(in))/seconds(r.under(in)))
			}
			rows[i] = append(rows[i], cell)
		}
	}
	printHeader(header...)
	for _, row := range append(rows, speeds) {
		printRow(row...)
	}
}

// printSmallFromC times many parsers, each of one small document. The extra arguments go to c/empty.c.
func (l *lab) printSmallFromC(wanted func(string) bool, title, target string, extra ...string) {
	if !wanted(title) {
		return
	}
	const rounds = 100_000
	small := l.create("small", func(w io.Writer) error { return sample.Small(w, 1000, 1) })
	often := func(library string) job {
		return job{args: append([]string{l.path("empty-" + library), small.path, strconv.Itoa(rounds)}, extra...), cores: 2}
	}
	seconds := bestTimes(often("xoxa"), often("expat"))
	printRow(title, target, fmt.Sprintf("%.2f (%.1f µs)", seconds(often("xoxa"))/seconds(often("expat")), seconds(often("xoxa"))/rounds*1e6))
}

func (l *lab) printOthers(series []*input, wanted func(string) bool) {
	fmt.Println()
	printHeader("Work", "Target", "Result")
	l.printSmallFromC(wanted, "a 1 KB document from C (create, parse, free) / raw Expat", "≤ 1.2")
	l.printSmallFromC(wanted, "a 1 KB document from C (create, parse, digest, free) / raw Expat", "≤ 1.6", "digest")
	l.printAgainstCuts(wanted)
	l.printDSig(wanted)
	if title := "2,000 files of 10 KB in one `xoxa digest`, one core / two"; wanted(title) {
		args := []string{"digest"}
		for seed := range uint64(2000) {
			args = append(args, l.create("small", func(w io.Writer) error { return sample.Small(w, 10_000, seed) }).path)
		}
		seconds := bestTimes(l.command(1, args...), l.command(2, args...))
		printRow(title, "≥ 1.7", fmt.Sprintf("%.2f", seconds(l.command(1, args...))/seconds(l.command(2, args...))))
	}
	if title := "`xoxa digest` of that 1 KB, which is all start-up"; wanted(title) {
		small := l.create("small", func(w io.Writer) error { return sample.Small(w, 1000, 1) })
		seconds := bestTimes(l.digest(2)(small), l.raw(small))
		printRow(title, "", fmt.Sprintf("%.1f ms (raw Expat %.1f ms)", 1e3*seconds(l.digest(2)(small)), 1e3*seconds(l.raw(small))))
	}
	for _, in := range series {
		if title := fmt.Sprintf("peak memory of digest, sign and verify at %.0f MB", float64(in.size)/1e6); wanted(title) && in.size >= largestForPeers(series).size {
			printRow(title, "≤ 32 MiB", fmt.Sprintf("%.1f, %.1f and %.1f MiB", l.digest(2)(in).peakMemory(), l.sign(in).peakMemory(), l.verify(in).peakMemory()))
		}
		if title := fmt.Sprintf("peak memory of `digest --form exc-c14n` at %.0f MB", float64(in.size)/1e6); wanted(title) && in.size >= largestForPeers(series).size {
			result := fmt.Sprintf("%.1f MiB", l.digestExclusive(in).peakMemory())
			if in.size <= maxPeerSize && installed("xmllint") {
				result += fmt.Sprintf(" (xmllint %.0f MiB)", xmllintExclusive(in).peakMemory())
			}
			printRow(title, "≤ 32 MiB", result)
		}
	}
}

// printAgainstCuts times documents on which segments do not pay, beside the first release, which had none.
func (l *lab) printAgainstCuts(wanted func(string) bool) {
	var first string
	for _, kind := range slices.Sorted(maps.Keys(sample.AgainstCuts)) {
		title := "`xoxa digest` / its first release, against the cuts: " + kind
		if !wanted(title) {
			continue
		}
		if first == "" {
			first = l.firstRelease()
		}
		in := l.create(kind, func(w io.Writer) error { return sample.Repeated(w, 50e6, sample.AgainstCuts[kind]) })
		before := func(cores int) job { return job{args: []string{first, "digest", in.path}, cores: cores} }
		seconds := bestTimes(l.digest(2)(in), l.digest(1)(in), before(2), before(1))
		printRow(title, "≤ 1.5", fmt.Sprintf("%.2f on two cores, %.2f on one",
			seconds(l.digest(2)(in))/seconds(before(2)), seconds(l.digest(1)(in))/seconds(before(1))))
	}
}

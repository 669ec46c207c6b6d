//go:build linux

// Bench measures Xoxa beside raw Expat and its peers, and prints a table of
// ratios. "make bench" runs it from the project's root. Files that are named,
// gzipped or not, join the inputs.
package main

import (
	"flag"
	"fmt"
	"log"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/xoxa-xml/xoxa/internal/dev/workload"
)

var (
	build   = flag.String("build", "build", "the `folder` with the command and the library")
	sizes   = flag.String("sizes", "11,35,117", "the generated documents' sizes in `MB`; the paper's go on with 351,1172")
	runs    = flag.Int("runs", 7, "take each side's best of this many runs")
	only    = flag.String("only", "", "measure only the rows that match this `regexp`")
	columns = flag.String("columns", "", "measure ratios only on the documents whose names match this `regexp`")
	plot    = flag.String("plot", "", "draw time against size into this SVG `file` (default time.svg in the build folder)")
	worker  = flag.String("worker", "", "for Bench's own use: do this Go work on one file, and print the time")
)

func main() {
	log.SetFlags(0)
	if flag.Parse(); *worker != "" {
		work(*worker, flag.Arg(0))
		return
	}
	l := newLab()
	defer l.close()

	var inputs, series []*input
	for size := range strings.SplitSeq(*sizes, ",") {
		series = append(series, l.auction(must(strconv.Atoi(size))))
	}
	for _, path := range flag.Args() {
		inputs = append(inputs, l.copyOf(path))
	}
	inputs = append(inputs, largestForPeers(series))
	for _, path := range []string{"/usr/share/edict/kanjidic2.xml.gz", "/usr/share/khronos-api/gl.xml"} {
		if _, err := os.Stat(path); err == nil {
			inputs = append(inputs, l.copyOf(path))
		}
	}
	inputs = append(inputs, l.metadata(100), l.namespaces())

	inputs = slices.DeleteFunc(inputs, func(in *input) bool { return !regexp.MustCompile(*columns).MatchString(in.name) })
	wanted := regexp.MustCompile(*only).MatchString
	l.printRatios(inputs, wanted)
	l.printOthers(series, wanted)
	if wanted("plot") {
		if *plot == "" {
			*plot = *build + "/time.svg"
		}
		check(os.WriteFile(*plot, []byte(drawPlot(series, l.curves(series))), 0o644))
		fmt.Printf("\nThe plot of time against size is in %s.\n", *plot)
	}
}

// work times Go work in a process of its own, which can be kept to one core.
func work(name, path string) {
	file := must(os.Open(path))
	start := time.Now()
	check(workload.ByName[name](file))
	fmt.Print(time.Since(start))
}

func check(err error) {
	if err != nil {
		log.Panic(err) // so that the lab is cleared away
	}
}

func must[T any](value T, err error) T {
	check(err)
	return value
}

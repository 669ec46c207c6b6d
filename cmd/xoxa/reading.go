package main

import (
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/xoxa-xml/xoxa"
)

// reading holds the flags that say how documents are read.
type reading struct {
	encoding string
	entities string
	catalogs []string
	jobs     int
	limits   xoxa.Limits

	entityRoot string        // absolute, and without symbolic links
	sources    []xoxa.Option // where entities come from
}

// addReadingFlags gives a command the flags, which are ready for use when it runs.
func addReadingFlags(command *cobra.Command) *reading {
	r := addLimitFlags(command)
	flags := command.Flags()
	flags.Float64Var(&r.limits.Amplification, "max-amplification", r.limits.Amplification, "refuse a document that entities enlarge more than `N` times")
	flags.IntVar(&r.limits.NestedEntities, "max-nested-entities", r.limits.NestedEntities, "refuse more than `N` entities that refer to others")
	flags.IntVar(&r.limits.DeclaredAttributes, "max-declared-attributes", r.limits.DeclaredAttributes, "refuse a DTD with more than `N` attributes for one element")
	flags.StringVar(&r.encoding, "encoding", "", "read the input in the encoding `NAME`, whatever it declares")
	flags.StringVar(&r.entities, "entities", "", "load external DTDs and entities, from below `DIR` only")
	flags.StringArrayVar(&r.catalogs, "catalog", nil, "load the DTDs and entities that the XML catalog `FILE` names; may be repeated")
	flags.IntVar(&r.jobs, "jobs", 0, "use at most `N` cores; 0 means as many as help")
	cobra.CheckErr(command.MarkFlagDirname("entities"))
	return r
}

func addLimitFlags(command *cobra.Command) *reading {
	r := &reading{limits: xoxa.DefaultLimits()}
	flags := command.Flags()
	flags.SortFlags = false
	flags.IntVar(&r.limits.Depth, "max-depth", r.limits.Depth, "refuse elements nested deeper than `N`; for each limit, 0 means none")
	flags.Var((*byteSize)(&r.limits.MarkupSize), "max-markup", "refuse a tag, comment or PI of more than `SIZE` bytes")
	command.PreRunE = func(*cobra.Command, []string) error { return r.prepare() }
	return r
}

func (r *reading) prepare() error {
	l := &r.limits
	*l = xoxa.Limits{
		Depth: orNone(l.Depth), MarkupSize: orNone(l.MarkupSize), Amplification: orNone(l.Amplification),
		NestedEntities: orNone(l.NestedEntities), DeclaredAttributes: orNone(l.DeclaredAttributes),
	}
	if r.encoding != "" || r.jobs < 0 || l.Amplification != xoxa.DefaultLimits().Amplification {
		// Try the values now, so that a bad one is reported once and not for each file.
		p, err := xoxa.NewParser(append(r.options(stdinName), xoxa.WithAllEncodings())...)
		if err != nil {
			return err
		}
		defer p.Close()
	}
	if r.jobs > 0 { // Reading many files, splitting each one and unpacking all follow this.
		runtime.GOMAXPROCS(min(r.jobs, runtime.GOMAXPROCS(0)))
	}
	if err := r.openEntityFolder(); err != nil {
		return err
	}
	return r.readCatalogs()
}

func (r *reading) openEntityFolder() error {
	if r.entities == "" {
		return nil
	}
	root, err := os.OpenRoot(r.entities)
	if err != nil {
		return fmt.Errorf("--entities %s: %w", printable(r.entities), cause(err))
	}
	r.entityRoot = realPath(r.entities)
	r.sources = append(r.sources, xoxa.WithEntities(loggedFS{root.FS().(folderFS), asEntity}))
	for _, path := range []string{r.entityRoot, absolutePath(r.entities)} {
		r.sources = append(r.sources, xoxa.WithEntitiesAt(filepath.ToSlash(path)))
	}
	return nil
}

// readCatalogs reads the catalogs once, for all documents.
func (r *reading) readCatalogs() error {
	if len(r.catalogs) == 0 {
		return nil
	}
	var files []string
	for _, name := range r.catalogs {
		if _, err := os.Stat(name); err != nil {
			return fmt.Errorf("--catalog %s: %w", printable(name), cause(err))
		}
		files = append(files, filepath.ToSlash(absolutePath(name)))
	}
	catalog, err := xoxa.ReadCatalog(loggedFS{os.DirFS("/").(folderFS), asCatalogFile}, files...)
	if err != nil {
		return errors.New("--catalog " + printable(err.Error()))
	}
	r.sources = append(r.sources, xoxa.WithCatalog(catalog))
	return nil
}

// absolutePath returns an absolute path that keeps the symbolic links in name,
// unless a ".." after one of them would then lead to another file.
func absolutePath(name string) string {
	if absolute, err := filepath.Abs(name); err == nil && isSameFile(name, absolute) {
		return absolute
	}
	return realPath(name)
}

func isSameFile(a, b string) bool {
	infoA, errA := os.Stat(a)
	infoB, errB := os.Stat(b)
	return errA == nil && errB == nil && os.SameFile(infoA, infoB)
}

func orNone[T int | float64](limit T) T {
	if limit == 0 {
		return -1
	}
	return limit
}

// realPath returns an absolute path without symbolic links, as far as they can be followed.
func realPath(name string) string {
	if resolved, err := filepath.EvalSymlinks(name); err == nil {
		name = resolved
	}
	if absolute, err := filepath.Abs(name); err == nil {
		name = absolute
	}
	if resolved, err := filepath.EvalSymlinks(name); err == nil { // The working directory may have links too.
		name = resolved
	}
	return name
}

// options returns the parser's options for a file. System identifiers are
// relative to a file that is below --entities, and otherwise to that folder.
func (r *reading) options(file string) []xoxa.Option {
	options := []xoxa.Option{xoxa.WithLimits(r.limits), xoxa.WithEncoding(r.encoding), xoxa.WithJobs(r.jobs)}
	options = append(options, r.sources...)
	if r.entities == "" {
		return options
	}
	if base, ok := r.placeInEntityFolder(file); ok {
		options = append(options, xoxa.WithBase(filepath.ToSlash(base)))
	}
	return options
}

// placeInEntityFolder returns a document's path from the --entities folder, if it is below that.
// A symbolic link counts where it stands. Only if that is outside the folder does its target count.
func (r *reading) placeInEntityFolder(file string) (string, bool) {
	if file == stdinName {
		return "", false
	}
	folder, name := filepath.Split(file)
	for _, place := range []string{filepath.Join(realPath(folder+"."), name), realPath(file)} {
		if relative, err := filepath.Rel(r.entityRoot, place); err == nil && filepath.IsLocal(relative) {
			return relative, true
		}
	}
	return "", false
}

// warningOptions also warns of unread content.
func (r *reading) warningOptions(c *console, file string) []xoxa.Option {
	return append(r.options(file), xoxa.WithUnreadHandler(func(u xoxa.Unread) { r.warnUnread(c, file, u) }))
}

// A byteSize is a flag such as 4096, 64K, 128M or 1G.
type byteSize int

const sizeSuffixes = "KMG"

func (s *byteSize) Type() string { return "size" }

func (s *byteSize) String() string {
	size, suffix := int(*s), ""
	for _, next := range sizeSuffixes {
		if size == 0 || size%1024 != 0 {
			break
		}
		size, suffix = size/1024, string(next)
	}
	return strconv.Itoa(size) + suffix
}

func (s *byteSize) Set(text string) error {
	shift := 0
	for i, suffix := range sizeSuffixes {
		if number, ok := strings.CutSuffix(strings.ToUpper(text), string(suffix)); ok && shift == 0 {
			text, shift = number, 10*(i+1)
		}
	}
	size, err := strconv.Atoi(text)
	if err != nil || size < 0 || size > math.MaxInt>>shift {
		return errors.New("a size is a number of bytes, with K, M or G after it if you like")
	}
	*s = byteSize(size << shift)
	return nil
}

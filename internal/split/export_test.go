package split

import "testing"

// WithBlocksOf runs work with blocks of that size, from a document's second block on.
func WithBlocksOf(size int, work func()) {
	usual := sizes
	defer func() { sizes = usual }()
	sizes.start, sizes.largeBlock, sizes.smallBlock, sizes.minSegment = int64(size), size, size, 1
	work()
}

// WithOneParser runs work with splitting off.
func WithOneParser(work func()) {
	usual := sizes
	defer func() { sizes = usual }()
	sizes.start = 1 << 62
	work()
}

// Skipped returns how many bytes the documents' own parsers skip during work.
func Skipped(t *testing.T, work func()) int64 {
	t.Helper()
	before := skipped.Load()
	work()
	return skipped.Load() - before
}

//go:build amd64 && !purego

package space

import "testing"

func TestWithoutAVX2(t *testing.T) {
	defer func(had bool) { hasAVX2 = had }(hasAVX2)
	hasAVX2 = false
	TestCollapseAndTrim(t)
}

package testenv

import (
	"errors"
	"flag"
	"fmt"
	"strings"
)

// T is what testing.T and rapid.T have in common.
type T interface {
	Helper()
	Fatalf(format string, args ...any)
}

// OK requires that there is no error.
func OK(t T, err error) {
	t.Helper()
	if err != nil {
		t.Fatalf("unexpected error: %v", err)
	}
}

// Equal requires got to be want.
func Equal[V comparable](t T, got, want V) {
	t.Helper()
	if got != want {
		t.Fatalf("got  %.2000s\nwant %.2000s", fmt.Sprintf("%#v", got), fmt.Sprintf("%#v", want))
	}
}

// Fails requires an error that is target, if that is not nil, and whose text holds part.
func Fails(t T, err, target error, part string) {
	t.Helper()
	if err == nil || target != nil && !errors.Is(err, target) || !strings.Contains(err.Error(), part) {
		t.Fatalf("got error %v, want %v with %q", err, target, part)
	}
}

// SeedRapid makes property tests repeat, unless -rapid.seed says otherwise. Call it from TestMain.
func SeedRapid() {
	if err := errors.Join(flag.Set("rapid.seed", "1"), flag.Set("rapid.nofailfile", "true")); err != nil {
		panic(err)
	}
}

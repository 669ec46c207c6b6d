#!/bin/sh
# Checks the formatting and the warnings of all Go, C and shell code.
set -eu
# With -trimpath, checkouts share Go's cache, and vet would look for cgo files in another one.
export GOFLAGS="${GOFLAGS:-} -trimpath=false"
sources() { find . -path './.tools' -prune -o -path ./build -prune -o -name "$1" -print; }

unformatted=$(sources '*.go' | xargs gofmt -l)
[ -z "$unformatted" ] || { echo "gofmt would change: $unformatted" >&2 && exit 1; }
go vet ./...
scripts/vet-other-systems.sh
golangci-lint run ./...

sources '*.[ch]' | xargs clang-format-14 --dry-run -Werror
for source in $(sources '*.c'); do
  # shellcheck disable=SC2046 # the flags are a list
  ${CC:-cc} -O2 -Wall -Wextra -Werror -I. $(pkg-config --cflags expat) -c "$source" -o /dev/null
done
# The C inside Go files. cgo's own code has parameters that it does not use.
CGO_CFLAGS='-O2 -Wall -Wextra -Werror -Wno-unused-parameter' go build . ./expat ./capi ./internal/...

sources '*.sh' | xargs shellcheck .ci/run
echo "lint: clean"

#!/bin/sh
# Runs go vet on the Go packages and the command as they are for macOS and Windows.
# There is no C compiler for those here, so this machine's stands in for it. That
# checks all their Go code, but none of the C against those systems' headers.
set -eu
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# The stand-in drops the other systems' flags, and treats the C files of Go's own runtime as empty.
cat >"$work/stand-in-cc" <<'END'
#!/bin/sh
for argument; do
  shift
  case $argument in
  -arch | x86_64 | -mthreads | -Wl,--*) ;;
  gcc_*.[cS]) set -- "$@" -x c /dev/null ;;
  *) set -- "$@" "$argument" ;;
  esac
done
exec cc "$@"
END
chmod +x "$work/stand-in-cc"

# The tests and the C library are for Linux only. This overlay hides the tests.
hidden=$(find "$PWD" -path "$PWD/.tools" -prune -o -name '*_test.go' -printf '"%p": "",')
echo "{\"Replace\": {${hidden%,}}}" >"$work/overlay.json"
packages=$(go list ./... | grep -v -e '/capi$' -e '/internal/dev/')
for system in darwin windows; do
  # shellcheck disable=SC2086 # the packages are a list
  PATH=$PATH:$work GOOS=$system CGO_ENABLED=1 CC=stand-in-cc go vet -overlay "$work/overlay.json" -tags netgo,osusergo $packages
done

# Mach-O puts an underscore before each C name, and expat/optional.h has to spell that out.
# shellcheck disable=SC2046 # the flags are a list
echo '#include "expat/optional.h"' | cc -E -U__USER_LABEL_PREFIX__ -D__USER_LABEL_PREFIX__=_ $(pkg-config --cflags expat) - |
  grep -q '"_" "XML_SetReparseDeferralEnabled"'

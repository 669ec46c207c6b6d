#!/bin/sh
# Tests the library in two builds besides the usual one: by a plain "go build", and with musl.
# Usage, from the project's root: test-builds.sh BUILD-FOLDER
set -eu
build=$(cd "$1" && pwd) tests=capi/tests
passed=0
pass() { passed=$((passed + 1)) && echo "ok    $1"; }

# run COMPILER FOLDER TEST ARGUMENT... builds a test against the library in the folder, and runs it.
run() {
  compiler=$1 folder=$2 name=$3 && shift 3
  # shellcheck disable=SC2046 # the flags are a list
  $compiler -O1 -Wall -Wextra -Werror -I. "$tests/$name.c" -L"$folder" -lxoxa -Wl,-rpath,"$folder" \
    $(pkg-config --cflags --libs expat) -pthread -o "$folder/$name"
  "$folder/$name" "$@"
}

plain=$build/plain
go build -buildmode=c-shared -o "$plain/libxoxa.so" ./capi
run cc "$plain" digest
run cc "$plain" host 1000
pass "a plain go build"
if scripts/check-late-start.sh "$plain/libxoxa.so" 2>/dev/null; then false; fi
pass "the build's check notices a runtime that starts at once"

musl=$build/musl
mkdir -p "$musl/expat"
cp "$(pkg-config --variable=includedir expat)"/expat*.h "$(cc -print-file-name=libexpat.a)" "$musl/expat"
musl-gcc -O2 -fPIC -c $tests/glibc_expat.c -o "$musl/glibc_expat.o"
ar rs "$musl/expat/libexpat.a" "$musl/glibc_expat.o"
printf 'Name: expat\nDescription: for musl\nVersion: 2\nCflags: -I%s\nLibs: -L%s -lexpat\n' "$musl/expat" "$musl/expat" >"$musl/expat/expat.pc"
export PKG_CONFIG_PATH="$musl/expat"
CC=musl-gcc make -s BUILD="$musl" STATIC=1 "$musl/libxoxa.so"
readelf -d "$musl/libxoxa.so" | grep -qF '[libc.so]'

for name in start settled_host limits; do run musl-gcc "$musl" $name; done
# The unwinder needs this flag to see through the host's handlers.
run "musl-gcc -Wl,--eh-frame-hdr" "$musl" host 1000
pass "musl, linked directly"
musl-gcc -I. -I"$musl/expat" $tests/dlopen.c -o "$musl/dlopen"
"$musl/dlopen" "$musl/libxoxa.so" 2>&1 | grep -q 'initial-exec TLS'
pass "musl's dlopen refuses the library, as docs/c.md says"
echo "builds: $passed passed, 0 failed"

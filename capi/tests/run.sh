#!/bin/sh
# Tests the C library. Usage, from the project's root: run.sh LIBRARY-FOLDER COMMAND
# SANITIZE holds the compiler's flags for a library that was built with sanitizers.
# XOXA_XMLCONF names the W3C conformance suite's folder, with its expected.tsv.
# shellcheck disable=SC2086 # the flags are lists
set -eu
lib=$(cd "$1" && pwd) xoxa=$2 tests=capi/tests
work=$(mktemp -d)
export GNUPGHOME="$work/gnupg" LC_ALL=C
trap 'gpgconf --kill all; rm -rf "$work"' EXIT

flags="-O1 -g -Wall -Wextra -Werror ${SANITIZE:-} -I. -Icapi $(pkg-config --cflags expat)"
with_expat=$(pkg-config --libs expat)
with_xoxa="-L$lib -lxoxa -Wl,-rpath,$lib"
passed=0

compile() { output=$1 && shift && ${CC:-cc} $flags "$@" -o "$work/$output"; }
pass() { passed=$((passed + 1)) && echo "ok    $1"; }
same() { cmp -s "$1" "$2" || { diff -a "$1" "$2" | head -n 20 | cut -c 1-300 && false; }; }

# both SOURCE... builds an Expat program as it is, and with xoxa_compat.h.
both() {
  compile expat "$@" $with_expat
  compile xoxa -include xoxa_compat.h "$@" $with_xoxa
}

# agree INPUT ARGUMENT... runs both, and compares what they print.
agree() {
  input=$1 && shift
  "$work/expat" "$@" <"$input" >"$work/expat.log"
  "$work/xoxa" "$@" <"$input" >"$work/xoxa.log"
  same "$work/expat.log" "$work/xoxa.log"
}

exported() { nm -D --defined-only "$1" | awk '{ sub(/@.*/, "", $3); print $3 }' | sort; }
exported "$lib/libxoxa.so" >"$work/symbols"
same capi/symbols.txt "$work/symbols"
exported "$(ldd "$lib/libxoxa.so" | awk '/libexpat/ { print $3 }')" | sed -n 's/^XML_/Xoxa_/p' >"$work/twins"
test "$(wc -l <"$work/twins")" -ge 66
comm -12 "$work/twins" "$work/symbols" >"$work/found"
same "$work/twins" "$work/found"
compile macros -E -dM capi/xoxa_compat.h
sed -n 's/^#define XML_\([^ ]*\) Xoxa_\1$/Xoxa_\1/p' "$work/macros" | sort | comm -12 "$work/twins" - >"$work/found"
same "$work/twins" "$work/found"
pass "exported symbols, with a twin for each of Expat's $(wc -l <"$work/twins")"

for first in '' '#include <expat.h>'; do
  for header in xoxa.h xoxa_compat.h; do
    printf '%s\n#include <%s>\n#include <expat.h>\n#include <xoxa.h>\n' "$first" $header >"$work/header.c"
    compile header.o -std=c99 -pedantic -c "$work/header.c"
    compile header.o -x c++ -std=c++11 -pedantic -c "$work/header.c"
  done
done
pass "headers as C99 and C++"

sh $tests/compat-flag.sh "$work" "${SANITIZE:-} -I. -Icapi $(pkg-config --cflags expat)" "$with_expat" "$with_xoxa"
pass "-include xoxa_compat.h on every kind of file"

mkdir "$work/cases"
sh $tests/make-cases.sh "$work/cases"
for document in testdata/vectors/*.xml; do
  norm=${document%.xml}.norm
  digest=error
  [ ! -f "$norm" ] || digest=$(sha256sum <"$norm" | cut -c 1-64)
  printf '%s\tno\t%s\n' "$document" "$digest"
done >"$work/cases.tsv"
"$xoxa" digest --entities "$work/cases" "$work"/cases/*.xml >"$work/cases.sums"
sed 's/\(.\{64\}\)  \(.*\)/\2\tyes\t\1/' "$work/cases.sums" >>"$work/cases.tsv"
both $tests/differential.c expat/suspension.c
agree "$work/cases.tsv" "${ROUNDS:-300}"
pass "differential, on the vectors and Expat's corners"
if [ -n "${XOXA_XMLCONF:-}" ]; then
  sed "1d; s|^|$XOXA_XMLCONF/|" "$XOXA_XMLCONF/expected.tsv" >"$work/cases.tsv"
  agree "$work/cases.tsv" $((${ROUNDS:-300} / 10))
  pass "differential, on the conformance suite"
else
  echo "skip  differential, on the conformance suite: XOXA_XMLCONF is not set"
fi

both $tests/misuse.c
agree /dev/null
pass "NULL, and calls out of turn"

for example in elements outline; do
  source=/usr/share/doc/libexpat1-dev/examples/$example.c
  if [ -f $source ]; then
    both $source
    agree examples/documents/feed.xml
    pass "Expat's example $example.c"
  else
    echo "skip  $source is not installed"
  fi
done

digest=$("$xoxa" digest <examples/documents/feed.xml | cut -c 1-64)
both examples/c/identity.c
agree examples/documents/feed.xml 2>"$work/stderr"
test "$(cat "$work/stderr")" = "$digest"
test "$("$xoxa" digest <"$work/xoxa.log" | cut -c 1-64)" = "$digest"
compile count examples/c/count.c $with_xoxa
test "$("$work/count" <examples/documents/feed.xml)" = "8 elements, digest $digest"
pass "our examples"

compile digest $tests/digest.c $with_xoxa -ldl
"$work/digest"
pass "digests"

mkdir -m 700 "$GNUPGHOME"
printf 'pinentry-mode loopback\npassphrase secret\nquiet\n' >"$GNUPGHOME/gpg.conf"
echo 's2k-count 65536' >"$GNUPGHOME/gpg-agent.conf"
gpg --batch --quick-generate-key test@example.org ed25519 sign never
gpg --batch --export-secret-keys >"$work/secret"
gpg --batch --armor --export >"$work/public"
compile signing $tests/signing.c $with_xoxa
"$work/signing" "$work/secret" "$work/public" "$work/signed.xml"
pass "signing and verifying"

openssl req -x509 -newkey rsa:2048 -passout pass:secret -subj /CN=test -keyout "$work/key.pem" -out "$work/cert.pem" 2>/dev/null
compile dsig $tests/dsig.c $with_xoxa
"$work/dsig" "$work/key.pem" "$work/cert.pem" "$work/dsig.xml"
xmlsec1 verify --trusted-pem "$work/cert.pem" "$work/dsig.xml" 2>&1 | grep -qx OK
pass "XML-DSig"

compile host $tests/host.c $with_xoxa $with_expat -pthread
"$work/host" "$([ -n "${SANITIZE:-}" ] && echo 10000 || echo 1000000)"
pass "longjmp, threads, signals, fork and long life"

compile salt $tests/salt.c $with_xoxa -rdynamic
"$work/salt"
pass "hash salts"

compile start $tests/start.c $with_xoxa -pthread
"$work/start"
pass "the late start, from threads and around fork"

if [ -z "${SANITIZE:-}" ]; then # a sanitizer has signal handlers of its own, and reserves terabytes
  compile settled_host $tests/settled_host.c $with_xoxa
  "$work/settled_host"
  pass "the host's signals, environment and descriptors"
  compile limits $tests/limits.c $with_xoxa
  "$work/limits"
  pass "limits on address space, data and threads"
fi

${CXX:-c++} $flags -include xoxa_compat.h $tests/exceptions.cc $with_xoxa -o "$work/exceptions"
"$work/exceptions"
pass "C++ exceptions"

compile dlopen $tests/dlopen.c -ldl
"$work/dlopen" "$lib/libxoxa.so"
pass "dlopen and dlclose"

if [ -z "${SANITIZE:-}" ]; then # which Python itself is not built with
  python3 $tests/from_python.py "$lib/libxoxa.so"
  pass "Python's ctypes and multiprocessing"
fi
echo "C: $passed passed, 0 failed"

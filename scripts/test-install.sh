#!/bin/sh
# Installs Xoxa in each way that a stranger might, outside the checkout, and has
# each digest a file. The two ways for Go take the last commit.
# Usage, from the project's root: test-install.sh BUILD-FOLDER VERSION
set -eu
project=$PWD build=$(cd "$1" && pwd) version=$2
module=github.com/xoxa-xml/xoxa
work=$(mktemp -d)
trap 'chmod -R u+w "$work"; rm -rf "$work"' EXIT
document=$project/testdata/vectors/paper-figure.xml
digest=$(sha256sum <"${document%.xml}.norm" | cut -c 1-64)
passed=0

# digests NAME COMMAND... requires the command to print the digest of its standard input.
digests() {
  name=$1 && shift
  "$@" <"$document" | grep -q "$digest"
  passed=$((passed + 1)) && echo "ok    $name"
}
# build_c PKG-CONFIG-FOLDER builds the example against an installed Xoxa.
build_c() {
  export PKG_CONFIG_PATH="$1"
  test "$(pkg-config --modversion xoxa)" = "$version"
  # shellcheck disable=SC2046 # the flags are a list
  cc "$project/examples/c/count.c" $(pkg-config --define-prefix --cflags --libs xoxa) -Wl,-rpath,"$1/.." -o "$work/count"
}

# Git stands in for the module's home, and a fresh cache keeps its tag from going stale.
git clone -q --bare "$project" "$work/xoxa.git"
git -C "$work/xoxa.git" tag -f "v$version" >/dev/null
go mod download
(
  GOPROXY=file://$(go env GOMODCACHE)/cache/download,$(go env GOPROXY)
  export GOPROXY GOMODCACHE="$work/modules" GOPRIVATE=$module GOBIN="$work/bin" GOFLAGS=-trimpath
  export GIT_CONFIG_COUNT=2 GIT_CONFIG_KEY_0="url.file://$work/xoxa.git.insteadOf" GIT_CONFIG_VALUE_0=https://$module
  export GIT_CONFIG_KEY_1=protocol.file.allow GIT_CONFIG_VALUE_1=always
  mkdir "$work/stranger" && cd "$work/stranger"
  cp "$project/examples/go/count/main.go" .
  go mod init stranger 2>/dev/null
  go get "$module@v$version" && go mod tidy && go build -o "$work/bin/stranger"
  cd / && go install "$module/cmd/xoxa@v$version"
) 2>"$work/log" || { cat "$work/log" && false; }
digests "a new Go module" "$work/bin/stranger"
digests "go install" "$work/bin/xoxa" digest
"$work/bin/xoxa" --version | grep -qF "xoxa $version "

tar -C "$work" -xzf "$build/xoxa-$version-linux-$(uname -m).tar.gz"
unpacked=$work/xoxa-$version-linux-$(uname -m)
build_c "$unpacked/lib/pkgconfig"
digests "the archive, from C" "$work/count"
scripts/test-moving-over.sh "$unpacked" "$work/moved"
for program in cmake-xoxa cmake-compat autoconf hard-coded; do
  digests "the archive, from a project: $program" "$work/moved/$program"
done
digests "the archive's command" "$unpacked/bin/xoxa" digest

dpkg-deb -x "$build/xoxa_${version}_$(dpkg --print-architecture).deb" "$work/deb"
scripts/test-moving-over.sh "$work/deb/usr" "$work/moved-deb" cmake
digests "the Debian package, from CMake" "$work/moved-deb/cmake-xoxa"
for file in include/xoxa_compat.h share/man/man1/xoxa-sign.1.gz share/bash-completion/completions/xoxa; do
  test -s "$work/deb/usr/$file"
done
cc "$project/examples/c/count.c" -I"$work/deb/usr/include" "$work"/deb/usr/lib/*/libxoxa.so -Wl,-rpath,"$(echo "$work"/deb/usr/lib/*)" -o "$work/count"
digests "the Debian package, from C" "$work/count"
digests "the Debian package's command" "$work/deb/usr/bin/xoxa" digest

make -s BUILD="$build/static" STATIC=1 install DESTDIR="$work/static" PREFIX=/opt/xoxa
static=$work/static/opt/xoxa
if ldd "$static/bin/xoxa" "$static/lib/libxoxa.so" | grep libexpat; then false; fi
nm -D --defined-only "$static/lib/libxoxa.so" | awk '{ print $3 }' | LC_ALL=C sort | cmp - capi/symbols.txt
build_c "$static/lib/pkgconfig"
digests "STATIC=1, from C" "$work/count"
digests "STATIC=1, the command" "$static/bin/xoxa" digest
make -s uninstall DESTDIR="$work/static" PREFIX=/opt/xoxa
test -z "$(find "$work/static" ! -type d)"
echo "install: $passed passed, 0 failed"

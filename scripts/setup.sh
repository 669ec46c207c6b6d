#!/bin/sh
# Installs what a job needs and this machine lacks: with apt as root or through
# sudo, and Go's tools into .tools/. Where it may not, it prints the command.
# Usage, from the project's root: setup.sh build|demo|test|lint|bench|install|builds|deb|api|arm64|arm
set -eu
go_version=1.26.8 lint_version=v2.15.0 apidiff_version=v0.0.0-20261121134650-e1094eeca1b5
missing=

has() { command -v "$1" >/dev/null 2>&1; }
# need COMMAND PACKAGE...
need() { has "$1" || { shift && missing="$missing $*"; }; }
need_file() { [ -e "$1" ] || missing="$missing $2"; }
# quietly COMMAND... installs the missing packages, and shows the command's output only if it fails.
quietly() {
  echo "Installing$missing" >&2
  output=$("$@" 2>&1 </dev/null) || { printf '%s\n' "$output" >&2 && exit 1; }
}
has_recent_go() { go version 2>/dev/null | grep -Eq 'go1\.(2[6-9]|[3-9][0-9])'; }

need cc gcc libc6-dev
need pkg-config pkg-config
pkg-config --exists expat 2>/dev/null || missing="$missing libexpat1-dev"
need go golang-go ca-certificates
case $1 in
build) ;;
demo) need gpg gnupg && need xmllint libxml2-utils ;;
test)
  need c++ g++ && need gpg gnupg && need xmllint libxml2-utils && need xsltproc xsltproc
  need python3 python3 && need git git && need pinentry-curses pinentry-curses
  need setfacl acl && need setfattr attr && need strace strace
  need_file /usr/share/xml/docbook/schema/dtd/4.5 docbook-xml && need_file /usr/share/xml/w3c-sgml-lib w3c-sgml-lib
  need bzip2 bzip2 && need xz xz-utils && need zstd zstd && need openssl openssl
  need ssh-keygen openssh-client && need xmlsec1 xmlsec1
  ;;
lint) need clang-format-14 clang-format-14 && need shellcheck shellcheck ;;
bench)
  need gpg gnupg && need xmllint libxml2-utils && need xmlsec1 xmlsec1 && need openssl openssl
  need_file /usr/bin/time time
  need_file /usr/share/edict/kanjidic2.xml.gz kanjidic-xml && need_file /usr/share/khronos-api/gl.xml khronos-api
  ;;
install) need c++ g++ && need cmake cmake && need autoconf autoconf ;;
builds) need musl-gcc musl-tools ;;
deb) need dpkg-shlibdeps dpkg-dev ;;
api) need git git ;;
arm) need arm-linux-gnueabihf-gcc gcc-arm-linux-gnueabihf libc6-dev-armhf-cross && need qemu-arm-static qemu-user-static ;;
arm64) need aarch64-linux-gnu-gcc gcc-aarch64-linux-gnu libc6-dev-arm64-cross && need qemu-aarch64-static qemu-user-static ;;
*) echo "setup.sh: unknown job $1" >&2 && exit 2 ;;
esac

if [ -n "$missing" ]; then
  install="apt-get update && DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends$missing"
  if has apt-get && [ "$(id -u)" = 0 ]; then
    quietly sh -c "$install"
  elif has apt-get && sudo -n true 2>/dev/null; then
    quietly sudo sh -c "$install"
  else
    printf 'Some packages are missing. On Debian, run this and try again:\n\n  sudo apt-get update && sudo apt-get install%s\n\n' "$missing" >&2
    exit 1
  fi
fi

# Debian 12's Go is too old to build Xoxa, but can fetch a newer one, which is published as a module.
if ! has_recent_go; then
  toolchain=golang.org/toolchain@v0.0.1-go$go_version.$(go env GOHOSTOS)-$(go env GOHOSTARCH)
  echo "Fetching Go $go_version into .tools/go" >&2
  (cd / && GOTOOLCHAIN=local go mod download "$toolchain")
  mkdir -p .tools && rm -rf .tools/go.new
  cp -R "$(cd / && go env GOMODCACHE)/$toolchain" .tools/go.new
  chmod -R u+w .tools/go.new && chmod -R +x .tools/go.new/bin .tools/go.new/pkg/tool
  find .tools/go.new -name _go.mod -execdir cp _go.mod go.mod \;
  rm -rf .tools/go && mv .tools/go.new .tools/go
  hash -r
fi

if [ "$1" = lint ] && ! golangci-lint version 2>/dev/null | grep -q "version ${lint_version#v}"; then
  GOBIN=$PWD/.tools/bin go install github.com/golangci/golangci-lint/v2/cmd/golangci-lint@$lint_version
fi
if [ "$1" = api ] && ! has apidiff; then
  GOBIN=$PWD/.tools/bin go install golang.org/x/exp/cmd/apidiff@$apidiff_version
fi

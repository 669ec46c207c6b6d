#!/bin/sh
# Cross-compiles the command and the library for arm64, and runs the Go tests of
# the normal form there, under qemu. Usage: test-arm64.sh BUILD-FOLDER
set -eu
root=$(mkdir -p "$1/arm64" && cd "$1/arm64" && pwd)

# An apt of our own, so that the machine's need not learn a second architecture.
mkdir -p "$root/apt/lists/partial"
touch "$root/apt/status"
apt() {
  apt-get -qq -o APT::Architecture=arm64 -o APT::Architectures::=arm64 -o APT::Sandbox::User="$(id -un)" \
    -o Dir::State="$root/apt" -o Dir::State::status="$root/apt/status" -o Dir::Cache="$root/apt" "$@"
}
if [ ! -f "$root/usr/include/expat.h" ]; then
  apt update || true # a source without arm64 does not matter
  (cd "$root" && apt download libexpat1 libexpat1-dev)
  for package in "$root"/*.deb; do dpkg -x "$package" "$root"; done
fi
library=$(find "$root" -name libexpat.so.1)
ln -sf "$library" "$root/usr/lib/aarch64-linux-gnu/libexpat.so"

export GOARCH=arm64 CGO_ENABLED=1 CC=aarch64-linux-gnu-gcc
export PKG_CONFIG_LIBDIR="$root/usr/lib/aarch64-linux-gnu/pkgconfig" PKG_CONFIG_SYSROOT_DIR="$root"
export CGO_CFLAGS="-O2 -I$root/usr/include" CGO_LDFLAGS="-L$root/usr/lib/aarch64-linux-gnu"
go build -o "$root/xoxa" ./cmd/xoxa
go build -buildmode=c-shared -o "$root/libxoxa.so" ./capi
go test -short -exec "qemu-aarch64-static -L /usr/aarch64-linux-gnu -E LD_LIBRARY_PATH=$(dirname "$library")" . ./internal/form ./internal/space

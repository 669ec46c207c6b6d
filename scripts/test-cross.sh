#!/bin/sh
# Cross-compiles the command and the library, and runs the Go tests of the normal
# form there, under qemu. Usage: test-cross.sh BUILD-FOLDER arm64|arm
set -eu
case $2 in
arm64) debian=arm64 triplet=aarch64-linux-gnu qemu=aarch64 ;;
arm) debian=armhf triplet=arm-linux-gnueabihf qemu=arm ;;
*) echo "test-cross.sh: unknown architecture $2" >&2 && exit 2 ;;
esac
root=$(mkdir -p "$1/$2" && cd "$1/$2" && pwd)

# An apt of our own, so that the machine's need not learn a second architecture.
mkdir -p "$root/apt/lists/partial"
touch "$root/apt/status"
apt() {
  apt-get -qq -o APT::Architecture="$debian" -o APT::Architectures::="$debian" -o APT::Sandbox::User="$(id -un)" \
    -o Dir::State="$root/apt" -o Dir::State::status="$root/apt/status" -o Dir::Cache="$root/apt" "$@"
}
if [ ! -f "$root/usr/include/expat.h" ]; then
  apt update || true # a source without this architecture does not matter
  (cd "$root" && apt download libexpat1 libexpat1-dev)
  for package in "$root"/*.deb; do dpkg -x "$package" "$root"; done
fi
library=$(find "$root" -name libexpat.so.1)
ln -sf "$library" "$root/usr/lib/$triplet/libexpat.so"

export GOARCH="$2" CGO_ENABLED=1 CC="$triplet-gcc"
export PKG_CONFIG_LIBDIR="$root/usr/lib/$triplet/pkgconfig" PKG_CONFIG_SYSROOT_DIR="$root"
export CGO_CFLAGS="-O2 -I$root/usr/include" CGO_LDFLAGS="-L$root/usr/lib/$triplet"
go build -o "$root/xoxa" ./cmd/xoxa
go build -buildmode=c-shared -o "$root/libxoxa.so" ./capi
run="qemu-$qemu-static -L /usr/$triplet -E LD_LIBRARY_PATH=$(dirname "$library")"
go test -short -exec "$run" . ./internal/form ./internal/space ./internal/split
if [ "$2" = arm ]; then # where Expat's own offsets have only 32 bits
  XOXA_SLOW=1 go test -timeout 30m -exec "$run" -run SlowErrorPastTwoGiB .
fi

#!/bin/sh
# Runs the tests beside each other build of libexpat that apt offers: what was
# built here runs beside the other, and what is built beside the other runs here.
# Usage, from the project's root: test-expats.sh BUILD-FOLDER
set -eu
build=$1
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
installed=$(dpkg-query -W -f '${Version}' libexpat1:"$(dpkg --print-architecture)")
triplet=$(cc -dumpmachine)

# The oldest and the newest differ the most.
versions=$(apt-cache madison libexpat1 | awk '{ print $3 }' | sort -V | sed -n '1p; $p' | uniq | grep -vxF "$installed" || true)
[ -n "$versions" ] || echo "skip  apt offers no libexpat but $installed"
for version in $versions; do
  echo "== libexpat $version, beside $installed"
  other=$work/$version
  mkdir "$other"
  (cd "$other" && apt-get -qq -o APT::Sandbox::User=root download "libexpat1=$version" "libexpat1-dev=$version")
  for package in "$other"/*.deb; do dpkg -x "$package" "$other"; done
  library=$(find "$other" -name libexpat.so.1)

  LD_LIBRARY_PATH=$(dirname "$library") go test -count 1 ./...
  LD_LIBRARY_PATH=$(dirname "$library") capi/tests/run.sh "$build" "$build/xoxa"

  ln -sf "$library" "$other/usr/lib/$triplet/libexpat.so"
  sed -i "s|^prefix=.*|prefix=$other/usr|" "$other/usr/lib/$triplet/pkgconfig/expat.pc"
  PKG_CONFIG_PATH=$other/usr/lib/$triplet/pkgconfig make -s BUILD="$other/build" "$other/build/libxoxa.so"
  ROUNDS=20 capi/tests/run.sh "$other/build" "$build/xoxa"
done

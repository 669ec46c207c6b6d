#!/bin/sh
# Makes a Debian package of what "make install" installs. Usage: deb.sh BUILD-FOLDER VERSION
set -eu
umask 022
build=$1 version=$2
architecture=$(dpkg --print-architecture)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
root=$work/debian/xoxa

"${MAKE:-make}" -s install BUILD="$build" DESTDIR="$root" PREFIX=/usr LIBDIR="/usr/lib/$(dpkg-architecture -qDEB_HOST_MULTIARCH)"
mv "$root/usr/share/zsh/site-functions" "$root/usr/share/zsh/vendor-completions"
mkdir -p "$root/usr/share/doc/xoxa" "$root/DEBIAN"
cp -R README.md docs "$root/usr/share/doc/xoxa"
gzip -9n "$root"/usr/share/man/man1/*.1
strip --strip-unneeded "$root/usr/bin/xoxa" "$root"/usr/lib/*/libxoxa.so."$version"

touch "$work/debian/control"
depends=$(cd "$work" && dpkg-shlibdeps -O "$root/usr/bin/xoxa" "$root"/usr/lib/*/libxoxa.so."$version")
cat >"$root/DEBIAN/control" <<END
Package: xoxa
Version: $version
Architecture: $architecture
Maintainer: The Xoxa developers
Section: text
Priority: optional
Depends: ${depends#*=}
Recommends: libexpat1-dev
Suggests: gnupg
Description: digests and signatures of XML that survive reformatting
 The xoxa command, and libxoxa: a drop-in for Expat that hashes, signs and
 verifies a document's normal form while it is being parsed.
END
echo "libxoxa 1 xoxa (>= $version)" >"$root/DEBIAN/shlibs"
echo 'activate-noawait ldconfig' >"$root/DEBIAN/triggers"
dpkg-deb --root-owner-group -Zgzip --build "$root" "$build/xoxa_${version}_$architecture.deb"

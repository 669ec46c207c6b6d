#!/bin/sh
# Shows what Xoxa does, and fails if it does not. Usage: demo.sh COMMAND
set -eu
PATH=$(cd "$(dirname "$1")" && pwd):$PATH
work=$(mktemp -d)
export GNUPGHOME="$work/gnupg"
trap 'gpgconf --kill all; rm -rf "$work"' EXIT
cp examples/documents/*.xml "$work"
cd "$work"

say() { printf '\n# %s\n' "$1"; }
show() { echo "\$ $1" && sh -c "$1" 2>&1; }
show_failing() { if show "$1"; then echo "That should have failed." >&2 && exit 1; fi; }

say "Two documents that are written differently have one digest."
show "xoxa digest feed.xml feed-rewritten.xml"
xoxa diff feed.xml feed-rewritten.xml

say "One real edit gives another, and diff finds it."
show "xoxa digest feed-edited.xml"
show_failing "xoxa diff feed-rewritten.xml feed-edited.xml"

mkdir -m 700 "$GNUPGHOME"
gpg --batch --passphrase '' --quick-generate-key demo@example.org ed25519 sign never 2>/dev/null
gpg --batch --armor --export >public.asc

say "A signature, here by a throwaway key, survives re-indenting and transcoding."
show "xoxa sign --gpg demo@example.org -o signed.xml feed-rewritten.xml"
show "xmllint --format --encode UTF-16 signed.xml > reformatted.xml"
show "xoxa verify --keyring public.asc reformatted.xml"

say "It does not survive an edit."
show "sed s/2.40/2.90/ signed.xml > forged.xml"
show_failing "xoxa verify --keyring public.asc forged.xml"

#!/bin/sh
# Fails if the Go API has changed so that a program written for the last release could break.
set -eu
release=bb6a617
git cat-file -e "$release^{commit}" || { echo "test-api.sh needs the release $release in git's history" >&2 && exit 1; }
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
git archive $release | tar -C "$scratch" -xf -

status=0
for package in . ./signature; do
  (cd "$scratch" && apidiff -w "$scratch/released.api" $package)
  apidiff -incompatible "$scratch/released.api" $package >"$scratch/changes"
  # To apidiff, a constant with a new value is incompatible. Version is meant to change.
  if grep -v '^- Version: value changed' "$scratch/changes" >&2; then
    echo "The package $package is no longer compatible with $release." >&2
    status=1
  fi
done
[ $status != 0 ] || echo "api: compatible with $release"
exit $status

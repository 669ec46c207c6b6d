#!/bin/sh
# Runs each fuzz target in turn. Usage: fuzz.sh TIME-FOR-EACH
set -eu
for package in $(go list ./...); do
  for target in $(go test -list '^Fuzz' "$package" | grep '^Fuzz' || true); do
    echo "== $target"
    go test -run '^$' -fuzz "^$target\$" -fuzztime "$1" "$package"
  done
done

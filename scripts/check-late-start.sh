#!/bin/sh
# Fails unless capi/late_start.ld has moved the start of the Go runtime aside.
# It runs nothing, so it works for a cross build too. Usage: check-late-start.sh LIBRARY
set -eu
size=$(readelf -SW "$1" | sed -n 's/.*] \.go_init //p' | awk '{ print $4 }')
if [ $((0x${size:-0})) -eq 0 ]; then
  echo "$1 would start the Go runtime as soon as it is loaded: capi/late_start.ld had no effect with this Go and linker" >&2
  exit 1
fi

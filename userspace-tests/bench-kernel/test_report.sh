#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# Runs the in-kernel benchmark, and checks what it reports. It checks no time.
# shellcheck disable=SC2317 # the tests are called by name
set -eu
cd "$(dirname -- "$0")/../.."
. scripts/lib/tap.sh

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

each_algorithm_has_a_row_on_each_route() {
	scripts/bench/kernel >"$work/report"
	for name in $(sed -n 's/^KCODEC(.*"\(.*\)")/\1/p' module/codecs/list.h | xargs); do
		[ "$(awk -v name="$name" '$1 == name && NF == 13 && $2 >= 3 && $3 > 0' \
			"$work/report" | wc -l)" = 3 ]
	done
	[ "$(grep -cE '^(lz4|lzo-rle|zstd) ' "$work/report")" = 9 ]
	# The default sample must be large enough not to draw a warning.
	fails grep 'too little data' "$work/report"
	grep -q logarithmic build/bench-kernel.svg
}

tap_traced each_algorithm_has_a_row_on_each_route
tap_finish

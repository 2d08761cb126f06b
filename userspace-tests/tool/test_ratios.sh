#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# Usage: userspace-tests/tool/test_ratios.sh KCODEC
#
# Round trips still pass when a tuned number goes wrong. So this measures each algorithm
# on a real program, and fails if it falls below its known multiple of its peer's ratio.
# shellcheck disable=SC2317 # the tests are called by name
set -eu
# shellcheck source=scripts/lib/common.sh
. "$(dirname -- "$0")/../../scripts/lib/common.sh"
. "$root/scripts/lib/tap.sh"

FLOORS=$root/userspace-tests/tool/ratio-floors
HEAP_PAGES=1024
FILE_BYTES=$((128 * 4096))

kcodec=$1

# measure DATA ARGUMENT...: leaves the figures in DATA.json.
measure() {
	data=$1
	shift
	"$kcodec" bench --engine native --passes 1 --json "$@" >"$work/$data.json"
}

measure_heap() {
	mkfifo "$work/ready"
	PERL_HASH_SEED=0 perl "$root/scripts/demo/demo-heap.pl" "$root/LICENSE" >"$work/ready" &
	program=$!
	read -r _ <"$work/ready"
	measure heap --pages $HEAP_PAGES --pid $program
	kill $program
	program=
}

# Perl's own modules are the text, and the middle of its executable is the machine code.
measure_files() {
	dpkg-query -L perl-base | grep '\.pm$' | LC_ALL=C sort | xargs cat >"$work/modules"
	head -c $FILE_BYTES "$work/modules" >"$work/text"
	dd if=/usr/bin/perl of="$work/code" bs=$FILE_BYTES skip=1 count=1 status=none
	measure text "$work/text"
	measure code "$work/code"
	measure sound "$root/userspace-tests/golden/data/sound"
}

# keeps_its_ratio ALGORITHM DATA
keeps_its_ratio() {
	floor=$(awk -v name="$1" -v data="$2" '
		$1 == "algorithm" { for (i = 2; i <= NF; i++) if ($i == data) column = i }
		$1 == name && column { print $column }' "$FLOORS")
	multiple=$(jq --arg name "$1" '.algorithms[] | select(.name == $name) | .peer.ratio' \
		"$work/$2.json")
	echo "$1 has $multiple of its peer's ratio on $2, and $FLOORS asks for ${floor:-a new row}"
	[ -n "$floor" ]
	jq -en "$multiple >= $floor"
}

need perl-base jq
work=$(mktemp -d)
program=
trap '[ -z "$program" ] || kill $program; rm -rf "$work"' EXIT
measure_heap
measure_files
for algorithm in $("$kcodec" list 2>/dev/null | awk 'NR > 1 { print $1 }'); do
	for data in heap text code sound; do
		tap_traced keeps_its_ratio "$algorithm" $data
	done
done
tap_finish

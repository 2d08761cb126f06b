#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# What auto promises, in a few rows of "make bench-pressure". Only counts are judged, no time.
# shellcheck disable=SC2317 # the tests are called by name
set -eu
# shellcheck source=scripts/lib/common.sh
. "$(dirname -- "$0")/../../scripts/lib/common.sh"
. "$root/scripts/lib/tap.sh"

LABEL_WIDTH=36

# measure TABLE LABELS: sets $rows to the figures of the rows that match.
measure() {
	report=$(ROUNDS=1 "$root/scripts/bench/run-pressure" "^$1 [|] ($2) [|]")
	rows=$(echo "$report" | grep -E '^(zram|auto)' | cut -c $((LABEL_WIDTH + 1))-)
}

# The columns are swap, idle cost, programs, data held, gain and the share of swap in use.
auto_holds_far_more_and_its_device_is_not_full() {
	measure machine 'zram zstd, twice the RAM|auto, (our driver|stock driver|beside .*)'
	echo "$rows" | awk 'NR > 1 && ($5 < 1.55 || $6 + 0 > 97) { exit 1 } END { if (NR != 5) exit 1 }'
}

a_limited_group_keeps_its_programs() {
	measure limited 'zram zstd, twice the RAM|auto, stock driver'
	echo "$rows" | awk 'NR == 1 { before = $3 } END { exit NR != 2 || $3 < before }'
}

tap_traced auto_holds_far_more_and_its_device_is_not_full
tap_traced a_limited_group_keeps_its_programs
tap_finish

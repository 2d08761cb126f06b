# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# TAP for the scripts that check the tree.

tap_count=0
tap_failures=0

# tap_silent NAME COMMAND...: passes if the command succeeds and prints nothing.
tap_silent() {
	tap_name=$1
	shift
	tap_count=$((tap_count + 1))
	if tap_output=$("$@" 2>&1) && [ -z "$tap_output" ]; then
		echo "ok $tap_count $tap_name"
	else
		printf '%s\n' "$tap_output" | sed 's/^/# /'
		echo "not ok $tap_count $tap_name"
		tap_failures=$((tap_failures + 1))
	fi
}

tap_finish() {
	echo "1..$tap_count"
	[ $tap_failures = 0 ]
}

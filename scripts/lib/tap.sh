# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# TAP for the test scripts.

tap_count=0
tap_failures=0

# tap_report STATUS NAME [OUTPUT]: one test. Only a failure shows its output.
tap_report() {
	tap_count=$((tap_count + 1))
	if [ "$1" = 0 ]; then
		echo "ok $tap_count $2"
		return
	fi
	echo "not ok $tap_count $2"
	tap_failures=$((tap_failures + 1))
	printf '%s\n' "${3:-}" | tail -n 60 | sed 's/^/# | /'
}

# tap_silent NAME COMMAND...: passes if the command succeeds and prints nothing.
tap_silent() {
	tap_name=$1 tap_status=0
	shift
	tap_output=$("$@" 2>&1) && [ -z "$tap_output" ] || tap_status=1
	tap_report $tap_status "$tap_name" "$tap_output"
}

# tap_logged NAME LOG COMMAND...: passes if the command succeeds.
tap_logged() {
	tap_name=$1 tap_log=$2 tap_status=0
	shift 2
	"$@" >"$tap_log" 2>&1 || tap_status=1
	tap_report $tap_status "$tap_name" "$(tr -d '\0' <"$tap_log")"
}

# tap_traced FUNCTION [ARGUMENT...]: fails at the function's first failing command.
tap_traced() {
	set +e
	tap_output=$(
		exec 2>&1
		set -ex
		"$@"
	)
	tap_status=$?
	set -e
	tap_report $tap_status "$*" "$tap_output"
}

# Use this in place of "! COMMAND" under tap_traced, because "set -e" ignores that form.
fails() {
	if "$@"; then
		return 1
	fi
}

tap_finish() {
	echo "1..$tap_count"
	[ $tap_failures = 0 ] && [ $tap_count != 0 ]
}

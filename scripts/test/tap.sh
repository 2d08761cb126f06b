# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# TAP for the suites in this directory, which run from the top of the tree.

tests=0 failures=0

# check NAME LOG COMMAND...: one test, which passes if COMMAND does.
check() {
	check_name=$1 check_log=$2
	shift 2
	tests=$((tests + 1))
	if "$@" >"$check_log" 2>&1; then
		echo "ok $tests - $check_name"
		return
	fi
	echo "not ok $tests - $check_name"
	failures=$((failures + 1))
	tail -n 60 "$check_log" | sed 's/^/# | /'
}

finish() {
	echo "1..$tests"
	[ $failures = 0 ] && [ $tests != 0 ]
}

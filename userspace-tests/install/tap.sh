# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# TAP for the installation tests, on the host and in their guest.

tests=0
failures=0

# report STATUS NAME
report() {
	tests=$((tests + 1))
	if [ "$1" = 0 ]; then
		echo "ok $tests $2"
	else
		echo "not ok $tests $2"
		failures=$((failures + 1))
	fi
}

# check FUNCTION: it fails at its first failing command, and only then shows a trace.
check() {
	set +e
	trace=$(
		exec 2>&1
		set -ex
		"$1"
	)
	status=$?
	set -e
	[ $status = 0 ] || echo "$trace" | tail -n 40 | sed 's/^/# | /'
	report $status "$1"
}

# "set -e" overlooks a failing "! COMMAND".
fails() {
	if "$@"; then
		return 1
	fi
}

finish() {
	echo "1..$tests"
	[ $failures = 0 ]
}

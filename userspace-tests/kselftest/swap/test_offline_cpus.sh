#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# shellcheck disable=SC2016,SC2317 # mocks are expanded later, and tests are called by name
# A virtual machine with many CPUs, of which all but two are offline.
# shellcheck source=userspace-tests/kselftest/swap/command.sh
. ./command.sh

the_cpus_that_are_missing_take_no_swap_away() {
	is "$(cat /sys/devices/system/cpu/possible) $(nproc)" '0-47 2'
	# A compressor for each of them would take over half of what this leaves.
	must dd if=/dev/zero of=/mnt/taken bs=1M count=$(($(meminfo MemAvailable) / 1024 - 80)) \
		status=none
	before=$(meminfo VmallocUsed)
	run 0 auto
	holds "$(size_kib zram1) >= 4 * $(meminfo MemTotal)"
	holds "($(meminfo VmallocUsed) - $before) * 25 <= $(meminfo MemTotal)"
	case $takes_our_names:$(uname -r) in
	false:6.12.*) says "$NAME is not in use*for CPUs that are offline*insist" ;;
	*) does_not_say warning ;;
	esac
	swap_out
	comes_back
}

run_tests the_cpus_that_are_missing_take_no_swap_away

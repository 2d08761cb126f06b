#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# shellcheck disable=SC2016,SC2317 # mocks are expanded later, and tests are called by name
# Reclaim into zram, and then CPU hotplug. It is for a kernel with lockdep, and a small guest.
# shellcheck source=userspace-tests/kselftest/swap/command.sh
. ./command.sh

CPU=/sys/devices/system/cpu/cpu1/online

# Only reclaim for want of memory shows lockdep that zram's locks are taken within it.
fill_the_ram() {
	must dd if=/dev/zero of=/mnt/pinned bs=1M count=$(($(meminfo MemFree) / 1024 - 24)) status=none
	until [ "$(counter pswpout)" -gt $DATA_PAGES ]; do
		cat $DATA >>/tmp/data || fail "nothing is swapped"
	done
	rm /mnt/pinned
}

no_lock_is_taken_out_of_order() {
	run 0 zram "$NAME" 64M arith-max
	fill_the_ram
	must sh -c "echo 0 >$CPU && echo 1 >$CPU"
	repeat $(($(stat -c %s /tmp/data) / (DATA_PAGES * PAGE))) $DATA | cmp - /tmp/data ||
		fail "the data has changed"
	rm /tmp/data
	swap_out
	run 0 recompress
	comes_back
	run 0 off
	# lockdep switches itself off at its first report, and when its tables are full.
	is "$(awk '$1 == "debug_locks:" { print $2 }' /proc/lockdep_stats)" 1
}

run_tests no_lock_is_taken_out_of_order

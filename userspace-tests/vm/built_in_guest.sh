#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# Usage: built_in_guest.sh NAME...
#
# Runs in a kernel that has the algorithms NAME... built in, and was booted with
# zswap.compressor=lzhuff.
# shellcheck disable=SC2317 # the tests are called by name
set -eu
# shellcheck source=scripts/lib/tap.sh
. ./tap.sh
# shellcheck source=userspace-tests/vm/swaps.sh
. ./swaps.sh

SAMPLE=/bin/busybox
names=$*

zswap_uses_lzhuff_from_boot() {
	dmesg | grep 'zswap: loaded using pool lzhuff'
	mkswap /dev/ram0
	swapon /dev/ram0
	swaps_through_zswap
	swapoff /dev/ram0
	echo N >$ZSWAP/enabled
}

zram_takes_every_algorithm() {
	head -c 65536 $SAMPLE >/tmp/pages
	for name in $names; do
		echo "$name" >/sys/block/zram0/comp_algorithm
		echo 1M >/sys/block/zram0/disksize
		dd if=/tmp/pages of=/dev/zram0 bs=64k oflag=direct
		dd if=/dev/zram0 bs=64k count=1 iflag=direct | cmp - /tmp/pages
		echo 1 >/sys/block/zram0/reset
	done
}

kcodec_swap_sets_up_zram() {
	kcodec-swap zram lzhuff 16M
	swaps_through_zram "$(grep -o '^/dev/zram[0-9]*' /proc/swaps)"
	kcodec-swap off
}

no_module_was_loaded() {
	[ -z "$(cat /proc/modules)" ]
}

echo +memory >/sys/fs/cgroup/cgroup.subtree_control
tap_traced zswap_uses_lzhuff_from_boot
tap_traced zram_takes_every_algorithm
tap_traced kcodec_swap_sets_up_zram
tap_traced no_module_was_loaded
tap_finish

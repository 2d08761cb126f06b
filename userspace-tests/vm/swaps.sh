# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh disable=SC2154 # the caller names a file of some 100 KiB in $SAMPLE
# For a guest's tests under "set -e": proof that pages pass through lzhuff.

ZSWAP=/sys/module/zswap/parameters
LEAST_PAGES=50

counter() {
	sed -n "s/^$1 //p" /proc/vmstat
}

# Copies the sample to /dev/shm/sample, and has the kernel swap that out.
page_out_sample() {
	group=$(mktemp -d /sys/fs/cgroup/proof.XXXXXX)
	(echo 0 >"$group/cgroup.procs" && exec cp "$SAMPLE" /dev/shm/sample)
	echo 1G >"$group/memory.reclaim" || true
}

# swaps COUNTER: a file in RAM goes out to swap and comes back equal, as COUNTER confirms.
swaps() {
	before=$(counter "$1")
	page_out_sample
	cmp "$SAMPLE" /dev/shm/sample
	rm /dev/shm/sample
	[ $(($(counter "$1") - before)) -ge $LEAST_PAGES ]
}

swaps_through_zswap() {
	[ "$(cat $ZSWAP/enabled $ZSWAP/compressor $ZSWAP/zpool | xargs)" = "Y lzhuff zsmalloc" ]
	swaps zswpin
}

# swaps_through_zram DEVICE
swaps_through_zram() {
	grep -F '[lzhuff]' "/sys/block/${1#/dev/}/comp_algorithm"
	swaps pswpin
	read -r reads _ <"/sys/block/${1#/dev/}/stat"
	[ "$reads" -ge $LEAST_PAGES ]
}

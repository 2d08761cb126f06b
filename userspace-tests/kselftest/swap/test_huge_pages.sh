#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# shellcheck disable=SC2016,SC2317 # mocks are expanded later, and tests are called by name
# Huge pages reach the algorithm on every route. The kernel has them only from 512 MiB of RAM.
# shellcheck source=userspace-tests/kselftest/swap/command.sh
. ./command.sh

HEAP_MIB=8

# dd keeps its buffer while it waits for a reader. That one compares it in the end.
swap_out_huge_pages() {
	mkfifo /mnt/full /mnt/go
	in_group dd if=/run/heap bs=${HEAP_MIB}M count=1 status=none | {
		dd bs=1 count=1 status=none && echo >/mnt/full && read -r _ </mnt/go && cat
	} | cmp - /run/heap &
	reader=$!
	read -r _ </mnt/full
	holds "$(sed -n 's/^anon_thp //p' $CGROUPS/test/memory.stat) >= HEAP_MIB << 19"
	reclaim
	holds "$(cat $CGROUPS/test/memory.swap.current) >= HEAP_MIB * 15 << 16"
}

data_comes_back() {
	echo >/mnt/go
	wait "$reader" || fail "the data has changed"
}

# The kernel's own counters are the witness, and status must agree with them.
they_reach_the_algorithm() {
	run 0 auto
	does_not_say warning
	swap_out_huge_pages
	reached=$(($(meminfo Zswapped) * 1024))
	if grep -qsF "[$NAME]" /sys/block/zram1/comp_algorithm; then
		read -r bytes _ </sys/block/zram1/mm_stat
		reached=$((reached + bytes))
	fi
	bypassed=$(json .bypassed_bytes)
	data_comes_back
	holds "$reached >= HEAP_MIB * 15 << 16 && $bypassed < 1 << 20"
}

without_other_swap() {
	they_reach_the_algorithm
}

beside_a_distributions_zram_however_large() {
	must modprobe zram
	echo $((9 * $(meminfo MemTotal)))K >/sys/block/zram0/disksize
	add_swap /dev/zram0 -p 100
	they_reach_the_algorithm
}

beside_a_small_ssd() {
	add_disk 10
	they_reach_the_algorithm
}

beside_a_large_ssd() {
	add_disk 110
	they_reach_the_algorithm
	[ -z "$(zram_swaps)" ] || holds "$(size_kib zram1) * 2 <= $(meminfo MemTotal)"
}

beside_a_rotating_disk_zswap_is_enough() {
	echo 1 >/sys/block/ram0/queue/rotational
	trap 'echo 0 >/sys/block/ram0/queue/rotational' EXIT
	add_disk 110
	they_reach_the_algorithm
	is "$(zram_swaps)" ''
}

# The warning is there exactly where the kernel lets them past.
the_command_zswap_says_whether_they_go_past() {
	add_disk 110
	run 0 zswap "$NAME"
	swap_out_huge_pages
	in_zswap=$(meminfo Zswapped)
	data_comes_back
	if [ "$in_zswap" -lt $((HEAP_MIB << 9)) ]; then
		says "huge pages go past zswap, to $DISK"
	else
		does_not_say 'huge pages'
	fi
}

repeat $(((HEAP_MIB << 20) / (DATA_PAGES * PAGE))) $DATA >/run/heap
run_tests without_other_swap beside_a_distributions_zram_however_large beside_a_small_ssd \
	beside_a_large_ssd beside_a_rotating_disk_zswap_is_enough \
	the_command_zswap_says_whether_they_go_past

#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# shellcheck disable=SC2016,SC2317 # mocks are expanded later, and tests are called by name
# The routes of kcodec-swap auto, and how a set-up gets on with what is already there.
# shellcheck source=userspace-tests/kselftest/swap/command.sh
. ./command.sh

tuning() {
	cat /proc/sys/vm/swappiness /proc/sys/vm/page-cluster $ZSWAP/max_pool_percent | xargs
}

# goes_through_zswap NAME
goes_through_zswap() {
	is "$(cat $ZSWAP/compressor)" "$1"
	out=$(counter zswpout)
	swap_out
	holds "$(counter zswpout) - $out >= $DATA_PAGES"
	comes_back
	rm /tmp/copy
}

# goes_to DEVICE NAME
goes_to() {
	grep -qF "[$2]" "/sys/block/$1/comp_algorithm" || fail "$1 does not use $2"
	swap_out
	read -r bytes _ <"/sys/block/$1/mm_stat"
	holds "$bytes >= $DATA_PAGES * PAGE"
	comes_back
	rm /tmp/copy
}

with_a_disk_it_takes_zswap() {
	add_disk 110
	before=$(machine)
	run 0 auto
	says "auto: zswap, because there is swap on a disk: $DISK"
	does_not_say warning
	is "$(tuning) $(zram_swaps) $(json .route)" '100 0 20  zswap'
	goes_through_zswap "$NAME"
	run 0 off
	is "$(machine)" "$before"
}

a_swap_file_counts_as_a_disk() {
	must ./mke2fs -qF -t ext4 $DISK 16M
	mkdir /mnt/disk && must mount -t ext4 $DISK /mnt/disk
	trap 'swapoff "/mnt/disk/my \"swap\" 1"; umount /mnt/disk' EXIT
	(umask 077 && head -c 1048576 /dev/zero >'/mnt/disk/my "swap" 1')
	add_swap '/mnt/disk/my "swap" 1'
	run 0 auto
	says 'because the swap on a disk is small: /mnt/disk/my'
	is "$(json '.swap[] | select(.medium != "zram") | .path, .medium' |
		tr '\n' ,)" '/mnt/disk/my "swap" 1,ramdisk,'
}

swap_on_a_loop_over_zram_is_no_disk() {
	modprobe loop && modprobe zram && echo 8M >/sys/block/zram0/disksize
	must losetup /dev/loop0 /dev/zram0
	trap 'swapoff /dev/loop0; losetup -d /dev/loop0' EXIT
	add_swap /dev/loop0
	run 0 auto
	says 'because there is no swap on a disk*/dev/loop0'
}

without_a_disk_it_takes_zram() {
	echo Y >$ZSWAP/enabled
	before=$(machine)
	run 0 auto
	says "auto: zram, because there is no swap on a disk, and this kernel's zram takes $NAME"
	says 'zswap is switched off'
	does_not_say warning
	is "$(tuning) $(json .route)" '180 0 20 zram'
	recompressors='[]'
	! $can_recompress || recompressors='["arith-max"]'
	is "$(json '.zram[0].recompressors')" "$recompressors"
	goes_to zram1 "$NAME"
	run 0 off
	is "$(machine)" "$before"
}

with_a_stock_zram_it_puts_zswap_in_front() {
	echo Y >$ZSWAP/shrinker_enabled
	before=$(machine)
	run 0 auto
	says "auto: zswap in front of zram, because*zram does not take $NAME*/dev/zram1:*zstd"
	does_not_say warning
	run 0 status
	does_not_say warning
	is "$(tuning) $(cat $ZSWAP/shrinker_enabled) $(json .route)" '180 0 80 N zswap+zram'
	goes_through_zswap "$NAME"
	run 0 off
	is "$(machine)" "$before"
}

zswap_goes_in_front_of_a_distributions_zram_that_is_large() {
	must modprobe zram
	echo $((9 * $(meminfo MemTotal)))K >/sys/block/zram0/disksize
	add_swap /dev/zram0 -p 100
	before=$(machine)
	run 0 auto
	says 'zswap in front of zram*the existing /dev/zram0'
	does_not_say warning
	is "$(echo /sys/block/zram*)" /sys/block/zram0
	goes_through_zswap "$NAME"
	run 0 off
	is "$(machine)" "$before"
}

every_algorithm_has_a_route() {
	for name in $(kcodec list | awk 'NR > 1 { print $1 }'); do
		run 0 auto "$name" --size 8M
		if $takes_our_names; then
			goes_to "$(zram_swaps | cut -d / -f 3)" "$name"
		else
			goes_through_zswap "$name"
		fi
		is "$(zram_swaps | wc -w)" 1
	done
}

a_module_without_the_default_still_serves() {
	must modprobe kcodec
	pretend /proc/crypto "$(sed "s/: $NAME/: other/" /proc/crypto)"
	run 0 auto
	says "has no $NAME, so this takes lzhuff"
	is "$(json 'if .zswap.enabled then .zswap else .zram[0] end | .algorithm')" lzhuff
}

# No guest has pages of 64 KiB.
very_large_pages_take_lzhuff() {
	mocks='awk() { case $* in */self/smaps) echo 64 ;; *) command awk "$@" ;; esac; }'
	run 0 auto
	is "$(json 'if .zswap.enabled then .zswap else .zram[0] end | .algorithm')" lzhuff
}

an_unknown_name_changes_nothing() {
	refused "no compressor named 'bogus'" auto bogus
}

# A directory of other files hides zswap's.
without_zswap_it_takes_zram_beside_the_disk() {
	add_disk 110
	cover /mnt /sys/module/zswap
	run 0 auto "$ZRAM_ALGORITHM"
	says 'auto: zram, because this kernel has no zswap'
	goes_to zram1 "$ZRAM_ALGORITHM"
}

a_second_run_changes_nothing() {
	run 0 auto
	once=$(machine)
	run 0 auto
	is "$(machine)" "$once"
	run 0 off
	run 0 zram lz4 8M
	once=$(machine)
	run 0 zram lz4 8M
	says '/dev/zram1: 8M of swap, lz4 (set up already)'
	must swapoff /dev/zram1
	run 0 zram lz4 8M
	is "$(machine)" "$once"
}

a_disk_that_comes_later_replaces_the_device() {
	run 0 auto
	swap_out
	add_disk 110
	run 0 auto
	says 'auto: zswap, because*/dev/zram1: removed'
	is "$(tuning) $(zram_swaps)" '100 0 20 '
	comes_back
	run 0 off
	is "$(tuning) $(cat $ZSWAP/enabled)" '60 3 20 N'
}

our_device_gets_the_pages() {
	add_distribution_zram 1000
	run 0 zram "$ZRAM_ALGORITHM" 8M
	says "/dev/zram0 (lz4, another tool's) is swap too"
	run 0 zram lz4 16M
	says "/dev/zram1 ($ZRAM_ALGORITHM, from an earlier run) is swap too"
	does_not_say warning
	goes_to zram2 lz4
	is "$(used zram0) $(used zram1) $(priority zram1) $(priority zram2)" '0 0 1001 1002'
}

a_device_that_cannot_be_outranked_is_named() {
	add_distribution_zram 32767
	run 0 zram lz4 8M
	says 'warning: /dev/zram1 has priority 32767, so it does not get the pages before /dev/zram0'
}

zram0_stays_free_for_a_later_tool() {
	run 0 zram "$ZRAM_ALGORITHM" 8M
	add_distribution_zram 100
	goes_to zram1 "$ZRAM_ALGORITHM"
	run 0 off
	is "$(zram_swaps) $(used zram0)" '/dev/zram0 0'
}

zram0_stays_free_where_the_driver_has_no_devices() {
	modprobe zram num_devices=0
	before=$(machine)
	run 0 zram lz4 8M
	is "$(zram_swaps) $(cat /sys/block/zram0/disksize)" '/dev/zram1 0'
	run 0 off
	is "$(machine)" "$before"
}

off_keeps_a_sysctl_that_someone_has_changed() {
	run 0 auto
	echo 10 >/proc/sys/vm/swappiness
	run 0 off
	says 'vm.swappiness stays 10'
	is "$(tuning)" '10 3 20'
	run 0 auto
	echo 2 >/proc/sys/vm/page-cluster
	run 0 auto
	run 0 off
	is "$(tuning)" '10 2 20'
}

a_read_only_sysctl_is_only_a_warning() {
	pretend /proc/sys/vm/swappiness 60
	must mount -o remount,bind,ro /proc/sys/vm/swappiness
	run 0 auto
	says 'cannot set vm.swappiness to 180, so it stays 60*Read-only'
	run 0 off
}

if $takes_our_names; then
	set -- without_a_disk_it_takes_zram
else
	set -- with_a_stock_zram_it_puts_zswap_in_front \
		zswap_goes_in_front_of_a_distributions_zram_that_is_large
fi
run_tests "$@" with_a_disk_it_takes_zswap a_swap_file_counts_as_a_disk \
	swap_on_a_loop_over_zram_is_no_disk every_algorithm_has_a_route \
	a_module_without_the_default_still_serves very_large_pages_take_lzhuff \
	an_unknown_name_changes_nothing without_zswap_it_takes_zram_beside_the_disk \
	a_second_run_changes_nothing a_disk_that_comes_later_replaces_the_device \
	our_device_gets_the_pages a_device_that_cannot_be_outranked_is_named \
	zram0_stays_free_for_a_later_tool zram0_stays_free_where_the_driver_has_no_devices \
	off_keeps_a_sysctl_that_someone_has_changed a_read_only_sysctl_is_only_a_warning

#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# shellcheck disable=SC2016,SC2317 # mocks are expanded later, and tests are called by name
# The commands zswap, zram, recompress and off under busybox, with whichever zram the guest has.
# shellcheck source=userspace-tests/kselftest/swap/command.sh
. ./command.sh

misuse_is_told_apart() {
	for arguments in '' bogus zswap 'zswap a/b' 'zram lzw' 'zram lzw 1.5X' 'zram lzw 0' \
		'zram lzw 8M a=b' 'recompress -1' 'off now' 'auto a b' 'auto --size' 'auto a/b' \
		'status --xml' 'zswap lzw --writeback x' 'zram lzw 8M --writeback' 'auto 4G' \
		'zram lzw 4096'; do
		# shellcheck disable=SC2086 # a list of words
		run 2 $arguments
	done
	run 0 --help
	says 'auto*zram NAME SIZE'
}

only_root_changes_anything() {
	output=$(su nobody -c "$SWAP zswap lzw" 2>&1) && fail "it ran"
	says 'only root'
	output=$(su nobody -c "$SWAP status" 2>&1) || fail "status failed"
	says 'zswap: off*zram: off'
}

# Linux 6.12 would take the name, and start with lzo.
zswap_refuses_an_unknown_name() {
	refused "no compressor named 'bogus'*Loaded now:*lzw" zswap bogus
}

zswap_loads_the_module_and_off_restores() {
	must rmmod kcodec
	before=$(machine)
	run 0 zswap lzw
	says 'there is no swap device'
	is "$(cat $ZSWAP/enabled $ZSWAP/compressor | xargs)" 'Y lzw'
	[ ! -e $ZSWAP/zpool ] || is "$(cat $ZSWAP/zpool)" zsmalloc
	run 0 zswap canhuff
	run 0 status
	says 'zswap: on, canhuff, pool zsmalloc*data*memory used'
	run 0 off
	is "$(machine)" "$before"
}

zswap_reports_both_sizes_and_lets_go() {
	add_swap $DISK
	run 0 zswap lzw
	swap_out
	# The kernel sums its per-CPU counts every two seconds.
	sleep 3
	run 0 status
	compressed=$(($(cat $CGROUPS/test/memory.zswap.current) / 1024))
	says "compressed $compressed KiB*memory used $(meminfo Zswap) KiB"

	# The manual's recipe for "module in use".
	run 0 off
	! rmmod kcodec 2>/dev/null || fail "zswap's pages do not hold the module"
	swapoff $DISK && sleep 1
	rmmod kcodec || fail "the module is still in use"
	comes_back
}

off_leaves_someone_elses_zswap_on() {
	echo lz4 >$ZSWAP/compressor && echo Y >$ZSWAP/enabled
	before=$(machine)
	run 0 off
	run 0 zswap lzw
	run 0 off
	is "$(machine)" "$before"
}

# /dev/null stands for a zswap that takes a name and then has another.
zswap_reads_the_name_back() {
	cover /dev/null $ZSWAP/compressor
	refused "fell back from 'lzw'" zswap lzw
}

zram_reports_both_sizes_and_off_removes_it() {
	before=$(machine)
	run 0 zram "$ZRAM_ALGORITHM" 8M
	is "$(zram_swaps) $(priority zram1)" '/dev/zram1 200'
	grep -qF "[$ZRAM_ALGORITHM]" /sys/block/zram1/comp_algorithm || fail "another algorithm"
	fill zram1
	swapon /dev/zram1
	run 0 status
	says "/dev/zram1: 8192 KiB, $ZRAM_ALGORITHM*$(sizes zram1)"
	refused 'has a recompressor' recompress
	run 0 off
	is "$(machine)" "$before"
}

a_priority_that_cannot_be_set_is_named() {
	add_distribution_zram 100
	cover /mnt /usr/libexec
	run 0 zram lz4 8M
	says 'cannot give /dev/zram1 priority 200, so it has -*not get the pages before /dev/zram0'
}

zram_undoes_a_half_finished_set_up() {
	refused "no compressor named 'bogus'" zram bogus 8M
	refused 'cannot swap to a device of 4K' zram lz4 4K
}

zswap_in_front_of_zram_gets_a_warning() {
	run 0 zram lz4 8M
	run 0 zswap lzw
	says 'warning: zswap is on in front of zram'
	run 0 zram lz4 8M
	says 'warning: zswap is on in front of zram'
	run 0 status
	says 'warning: zswap is on in front of zram'
}

other_devices_are_left_alone() {
	modprobe zram num_devices=2
	add_distribution_zram 100
	before=$(machine)
	run 0 zram lz4 8M
	says '/dev/zram2: 8M*/dev/zram0 (lz4, another tool*is swap too'
	run 0 status
	says 'zram0*(not made by kcodec-swap)'
	run 0 off
	is "$(machine)" "$before"

	# The same number, size and algorithm, but another device.
	run 0 zram lz4 8M
	swapoff /dev/zram2 && echo 2 >$CONTROL/hot_remove && cat $CONTROL/hot_add >/dev/null
	echo lz4 >/sys/block/zram2/comp_algorithm && echo 8M >/sys/block/zram2/disksize
	run 0 off
	is "$(cat /sys/block/zram2/initstate)" 1
}

off_keeps_a_busy_device_for_later() {
	run 0 zram lz4 8M
	run 1 off 3</dev/zram1
	says 'zram1 is in use'
	run 0 off
	[ ! -e /sys/block/zram1 ] || fail "zram1 is still there"
}

# The package may be upgraded while swap is set up. Release 1.0 left these records.
off_undoes_what_release_1_0_set_up() {
	before=$(machine)
	mkdir $STATE
	for setting in enabled compressor zpool; do
		[ ! -e $ZSWAP/$setting ] || echo "$setting $(cat $ZSWAP/$setting)"
	done >$STATE/zswap
	echo Y >$ZSWAP/enabled && echo lzw >$ZSWAP/compressor
	modprobe zram num_devices=0 && : >$STATE/loaded-zram && cat $CONTROL/hot_add >/dev/null
	add_distribution_zram 100
	echo "lz4 $(cat /sys/block/zram0/diskseq) $((64 << 20))" >$STATE/zram0
	run 0 zswap canhuff
	run 0 off
	is "$(machine)" "$before"
}

stock_zram_refusal_is_explained() {
	refused "zram refuses 'lzw'*Since Linux 6.12*zstd*make zram*kcodec-swap zswap lzw" zram lzw 8M
}

missing_recompression_is_explained() {
	refused 'cannot recompress*make zram' zram lz4 8M lzw
}

recompress_shows_before_and_after() {
	refused "no compressor named 'bogus'" zram lzhuff 8M bogus
	run 0 zram lzhuff 8M arith-max
	fill zram1
	compressed_before=$(compressed zram1) before=$(sizes zram1)
	sleep 2
	run 0 recompress 1
	says "arith-max*before: $before*after:  $(sizes zram1)"
	holds "$(compressed zram1) < $compressed_before"
	is_filled zram1
}

set -- misuse_is_told_apart only_root_changes_anything zswap_refuses_an_unknown_name \
	zswap_loads_the_module_and_off_restores off_leaves_someone_elses_zswap_on \
	zswap_reads_the_name_back zram_reports_both_sizes_and_off_removes_it \
	zram_undoes_a_half_finished_set_up zswap_in_front_of_zram_gets_a_warning \
	a_priority_that_cannot_be_set_is_named other_devices_are_left_alone \
	off_keeps_a_busy_device_for_later \
	off_undoes_what_release_1_0_set_up zswap_reports_both_sizes_and_lets_go
$takes_our_names || set -- "$@" stock_zram_refusal_is_explained
if $can_recompress; then
	set -- "$@" recompress_shows_before_and_after
else
	set -- "$@" missing_recompression_is_explained
fi
use_busybox
run_tests "$@"

#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# The tool where it needs a kernel of its own: the kernel engine, swap, a full disk.
set -eu
# shellcheck source=scripts/lib/tap.sh
. ./tap.sh
# shellcheck source=userspace-tests/tool/lib.sh
. ./lib.sh
PATH=$PWD:$PATH

LIMIT=131072

both_engines_write_the_same_frames() {
	{ sample heap 65536; sample noise 3000; } >data
	for name in $(algorithms); do
		kcodec compress --engine kernel -a "$name" data >frame
		kcodec compress --engine native -a "$name" data | cmp - frame
		[ "$(size frame)" -lt 60000 ]
		kcodec decompress --engine kernel frame >back
		cmp data back
	done
	[ "$(kcodec list 2>&1 | grep -vc 'kernel, native')" = 1 ]
}

frames_carry_the_kernels_own_algorithms() {
	{ sample noise 65536; sample text 20000; } >data
	for name in lz4 lzo deflate zstd; do
		kcodec compress -a $name data >frame
		[ "$(size frame)" -lt 82000 ]
		kcodec decompress frame >back
		cmp data back
	done
	refused 'needs the algorithm zstd' kcodec decompress --engine native frame
	misused "unknown algorithm 'rot13'" kcodec compress --engine kernel -a rot13 data
}

bare_streams_and_z_files_work() {
	sample text $LIMIT >data
	kcodec compress --engine kernel --raw -a lzw data >data.Z
	kcodec decompress --engine kernel data.Z | cmp - data
	kcodec compress --engine kernel --raw -a lz4 data >stream
	kcodec decompress --engine kernel --raw -a lz4 stream | cmp - data
	head -c 100 stream >short
	refused 'not a valid lz4 stream' kcodec decompress --engine kernel --raw -a lz4 short
}

streams_above_the_kernels_limit_fall_back_by_default_only() {
	sample noise $LIMIT >data
	kcodec compress --raw -a canhuff data >stream
	kcodec decompress --raw -a canhuff stream | cmp - data
	set -- --engine kernel --raw -a canhuff
	case $(uname -r) in
	6.[0-9].* | 6.1[0-4].*)
		refused 'no space.*128 KiB' kcodec compress "$@" data
		refused 'too large for the kernel' kcodec decompress "$@" stream
		;;
	*)
		kcodec compress "$@" data | cmp - stream
		;;
	esac
}

other_tables_are_named() {
	sample heap 5000 >data
	kcodec-retrained compress --engine native -a canhuff data >frame
	refused 'unknown tables' kcodec decompress --engine kernel frame
	refused "kernel's canhuff has other tables" kcodec-retrained decompress --engine kernel frame
}

unprivileged() {
	unshare -U "$@"
}

a_missing_privilege_is_named() {
	sample text 5000 >data
	refused 'CAP_SYS_ADMIN.*as root' unprivileged kcodec compress --engine kernel data
	unprivileged kcodec compress data | kcodec decompress --engine kernel | cmp - data
}

missing_modules_are_named() {
	sample text 5000 >data
	kcodec compress --engine kernel data >frame
	loader=$(cat /proc/sys/kernel/modprobe)
	trap 'echo "$loader" >/proc/sys/kernel/modprobe' EXIT
	echo /bin/false >/proc/sys/kernel/modprobe

	rmmod kcodec
	refused 'missing.*modprobe kcodec' kcodec compress --engine kernel data
	rmmod algif_compression
	refused 'modprobe algif_compression' kcodec decompress --engine kernel frame
	kcodec decompress frame | cmp - data
}

bench_runs_through_the_kernel() {
	sample heap 16384 >data
	kcodec bench --json data >kernel
	kcodec bench --json --engine native -a "$(algorithms | xargs | tr ' ' ,)" data >library
	grep -q '"engine": "kernel"' kernel
	grep -q '"name": "zstd"' kernel
	grep -o '"name": "[a-z-]*", "ratio": [0-9.]*, "compressed_bytes": [0-9]*' library >sizes
	[ "$(grep -cFf sizes kernel)" = $((2 * $(algorithms | wc -l))) ]

	sample noise $LIMIT >data
	kcodec bench --json --block $LIMIT -a canhuff,lz4 data >json
	[ "$(grep -c '"unshrunk_blocks": 1' json)" = 4 ]
}

bench_marks_emulated_times() {
	sample heap 4096 >data
	kcodec bench -a lzo-rle data >table
	if grep -qx 'kvm-clock .*' /sys/devices/system/clocksource/*/available_clocksource; then
		[ "$(grep -c emulated table)" = 0 ]
	else
		grep -q 'compress, emulated' table
	fi
}

bench_leaves_swapped_pages_in_swap() {
	modprobe brd rd_nr=1 rd_size=16384
	mkswap /dev/ram0
	swapon /dev/ram0
	sample noise 32768 1 >resident
	sample noise 32768 2 >swapped
	(
		start_holder private resident swapped swapped
		grep -q '^VmSwap:.* 32 kB' "/proc/$holder/status"
		kcodec bench -a lz4 --pid "$holder" --save saved
		grep -q '^VmSwap:.* 32 kB' "/proc/$holder/status"
	)
	swapoff /dev/ram0
	rmmod brd
	[ "$(common_pages saved resident)" = 8 ]
	[ "$(common_pages saved swapped)" = 0 ]
}

a_full_disk_loses_nothing() {
	sample noise 300000 >data
	mkdir small
	mount -t tmpfs -o size=128k small small
	trap 'cd .. && umount small' EXIT
	cd small
	echo precious >old
	refused 'old: No space left' kcodec compress -a lz4 -f -o old ../data
	[ "$(cat old)" = precious ]
	only old
}

# Without /proc, as without O_TMPFILE, the output needs a name from the start.
named_drafts_are_removed() {
	mount -t tmpfs hidden /proc
	trap 'umount /proc' EXIT
	echo precious >old
	kcodec compress -o new old
	refused 'not a kcodec frame' kcodec decompress -f -o new old
	interrupt TERM -f -o new
	kcodec decompress -f -o old new
	[ "$(cat old)" = precious ]
	only new old
}

run_tests both_engines_write_the_same_frames frames_carry_the_kernels_own_algorithms \
	bare_streams_and_z_files_work streams_above_the_kernels_limit_fall_back_by_default_only \
	other_tables_are_named a_missing_privilege_is_named missing_modules_are_named \
	bench_runs_through_the_kernel bench_marks_emulated_times bench_leaves_swapped_pages_in_swap \
	a_full_disk_loses_nothing named_drafts_are_removed

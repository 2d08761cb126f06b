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

z_files_beyond_the_kernels_lzw_are_explained() {
	sample text $((LIMIT + 1)) >data
	refused 'too large.*--engine native' kcodec --engine kernel -a lzw -o data.Z data
	kcodec -a lzw -o data.Z data
	refused "too large.*kernel's lzw.*--engine native" kcodec -t --engine kernel data.Z
	head -c 4 data.Z >short.Z
	refused truncated kcodec -t --engine kernel short.Z
}

# The kernel engine would load the modules again.
our_decoders_stay_out_of_the_kernel_by_default() {
	sample heap 5000 >data
	kcodec -c --engine kernel -a canhuff data >data.kc
	kcodec -c --engine kernel -a canhuff-scomp data >>data.kc
	kcodec --raw -a lzw data
	rmmod kcodec algif_compression
	kcodec -t data.kc data.Z
	kcodec -c --raw -a canhuff data | kcodec -t --raw -a canhuff
	[ ! -e /sys/module/kcodec ]
	[ ! -e /sys/module/algif_compression ]
	kcodec -t --engine kernel data.kc
	[ -e /sys/module/kcodec ]
}

only_the_kernel_engine_limits_a_streams_size() {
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

bench_samples_the_whole_system_by_size() {
	sample noise 131072 1 >small
	sample noise 1048576 2 >large
	start_holder private small
	start_holder private large
	kcodec bench -a lz4 --system --pages 256 --json --save saved >json
	grep -Eq '"name": "([3-9]|[0-9][0-9]+) processes"' json
	[ "$(common_pages saved small)" -gt 0 ]
	[ "$(common_pages saved large)" -gt $((3 * $(common_pages saved small))) ]

	# From another user namespace, only the processes in that one may be read.
	unprivileged sh -c 'kcodec bench -a canhuff --system; exit' >table 2>said
	grep -q '^1 process: ' table
	grep -q 'no permission to read [0-9]* processes' said
}

# The guest's user is root, which the host's need not be.
ownership_carries_over_where_it_is_safe() {
	echo secret >data
	chown 1000:42 data
	chmod 640 data
	kcodec data
	kcodec -o named data
	[ "$(stat -c '%a %u:%g' data.kc named | xargs)" = "640 1000:42 640 0:42" ]

	# In a user namespace that lacks the group, the output cannot have it.
	chown 0 data
	exits 0 'cannot have the group' unshare -r kcodec -o closed data
	[ "$(stat -c '%a %g' closed)" = "600 0" ]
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
	refused 'not a kcodec frame' kcodec -d -o other old
	interrupt TERM -f -o new
	kcodec decompress -f -o old new
	[ "$(cat old)" = precious ]
	only new old
}

run_tests both_engines_write_the_same_frames frames_carry_the_kernels_own_algorithms \
	bare_streams_and_z_files_work z_files_beyond_the_kernels_lzw_are_explained \
	our_decoders_stay_out_of_the_kernel_by_default only_the_kernel_engine_limits_a_streams_size \
	other_tables_are_named a_missing_privilege_is_named missing_modules_are_named \
	bench_runs_through_the_kernel bench_marks_emulated_times bench_leaves_swapped_pages_in_swap \
	bench_samples_the_whole_system_by_size ownership_carries_over_where_it_is_safe \
	a_full_disk_loses_nothing named_drafts_are_removed

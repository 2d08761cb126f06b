#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# kcodec-swap, with whichever zram driver the guest has.
# shellcheck disable=SC2317 # the tests are called by name
# shellcheck source=/dev/null
. ../kselftest/ktap_helpers.sh

ZSWAP=/sys/module/zswap/parameters
CONTROL=/sys/class/zram-control
CGROUPS=/sys/fs/cgroup
SWAP=$(command -v kcodec-swap)

# A test runs in a subshell, and ends at its first failure.
fail() {
	printf '%s\n' "$@" "last output:" "$output" | sed 's/^/# /'
	exit 1
}

# run STATUS ARGUMENT...: runs kcodec-swap, which must exit so.
run() {
	expected=$1
	shift
	output=$("$SWAP" "$@" 2>&1)
	status=$?
	[ $status = "$expected" ] || fail "kcodec-swap $*: status $status, not $expected"
}

# says GLOB
says() {
	# shellcheck disable=SC2254 # a pattern
	case $output in *$1*) ;; *) fail "it does not say: $1" ;; esac
}

is() {
	[ "$1" = "$2" ] || fail "found:" "$1" "expected:" "$2"
}

# All that kcodec-swap may change.
machine() {
	grep -s . $ZSWAP/enabled $ZSWAP/compressor $ZSWAP/zpool /sys/block/zram*/disksize
	cut -d ' ' -f 1 /proc/swaps
	echo /sys/module/zram* /run/kcodec-swap* /run/kcodec-swap/*
}

# refused GLOB ARGUMENT...: it fails, says why, and leaves nothing behind.
refused() {
	reason=$1 untouched=$(machine)
	shift
	run 1 "$@"
	says "$reason"
	is "$(machine)" "$untouched"
}

# fill DEVICE: with data behind the swap header, in place of swapping to it.
fill() {
	if ! swapoff "$1" || ! dd if=/tmp/data of="$1" bs=4096 seek=1 conv=fsync 2>/dev/null; then
		fail "cannot fill $1"
	fi
}

# sizes DEVICE: a pattern for what the kernel itself says of it.
sizes() {
	read -r data compressed memory _ <"/sys/block/$1/mm_stat"
	echo "data $((data / 1024)) KiB, compressed $((compressed / 1024)) KiB*," \
		"memory used $((memory / 1024)) KiB"
}

misuse_is_told_apart() {
	for arguments in '' bogus zswap 'zswap a/b' 'zram lzw' 'zram lzw 1.5G' 'zram lzw 0' \
		'zram lzw 8M a=b' 'recompress -1' 'off now'; do
		# shellcheck disable=SC2086 # a list of words
		run 2 $arguments
	done
	run 0 --help
	says 'zram NAME SIZE'
}

only_root_changes_anything() {
	echo 'nobody:x:65534:65534::/:/bin/sh' >>/etc/passwd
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
	rmmod kcodec || fail "cannot unload the module"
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
	[ -e /dev/ram0 ] || modprobe brd rd_nr=1
	mkswap /dev/ram0 >/dev/null && swapon /dev/ram0
	trap 'rm /tmp/copy; swapoff /dev/ram0 2>/dev/null' EXIT
	run 0 zswap lzw
	echo +memory >$CGROUPS/cgroup.subtree_control && mkdir $CGROUPS/status
	(echo 0 >$CGROUPS/status/cgroup.procs && exec cp /bin/busybox /tmp/copy)
	echo 1G 2>/dev/null >$CGROUPS/status/memory.reclaim
	# The kernel sums its per-CPU counts every two seconds.
	sleep 3
	run 0 status
	compressed=$(($(cat $CGROUPS/status/memory.zswap.current) / 1024))
	memory=$(awk '/^Zswap:/ { print $2 }' /proc/meminfo)
	says "compressed $compressed KiB*memory used $memory KiB"

	# The manual's recipe for "module in use".
	run 0 off
	! rmmod kcodec 2>/dev/null || fail "zswap's pages do not hold the module"
	swapoff /dev/ram0 && sleep 1
	rmmod kcodec || fail "the module is still in use"
	cmp /bin/busybox /tmp/copy || fail "the data has changed"
}

off_leaves_someone_elses_zswap_on() {
	echo lz4 >$ZSWAP/compressor && echo Y >$ZSWAP/enabled
	before=$(machine)
	run 0 off
	run 0 zswap lzw
	run 0 off
	is "$(machine)" "$before"
	echo N >$ZSWAP/enabled
}

# /dev/null stands for a zswap that takes a name and then has another.
zswap_reads_the_name_back() {
	mount -o bind /dev/null $ZSWAP/compressor
	trap 'umount $ZSWAP/compressor' EXIT
	refused "fell back from 'lzw'" zswap lzw
}

a_module_that_does_not_load_is_explained() {
	output=$(sh -c 'modprobe() { echo "Key was rejected by service"; return 1; }; . "$0"' \
		"$SWAP" zswap bogus 2>&1)
	says 'does not load*Key was rejected*Secure Boot*mokutil'
}

zram_reports_both_sizes_and_off_removes_it() {
	before=$(machine)
	run 0 zram "$ZRAM_ALGORITHM" 8M
	grep -q '^/dev/zram0 ' /proc/swaps || fail "zram0 is not swap"
	grep -qF "[$ZRAM_ALGORITHM]" /sys/block/zram0/comp_algorithm || fail "another algorithm"
	fill /dev/zram0
	swapon /dev/zram0
	run 0 status
	says "/dev/zram0: 8192 KiB, $ZRAM_ALGORITHM*$(sizes zram0)"
	refused 'has a recompressor' recompress
	run 0 off
	is "$(machine)" "$before"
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
	trap 'swapoff /dev/zram0; rmmod zram' EXIT
	echo 4M >/sys/block/zram0/disksize && mkswap /dev/zram0 >/dev/null && swapon /dev/zram0
	before=$(machine)
	run 0 zram lz4 8M
	says /dev/zram2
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
	run 1 off 3</dev/zram0
	says 'zram0 is in use'
	run 0 off
	[ ! -e /sys/block/zram0 ] || fail "zram0 is still there"
}

stock_zram_refusal_is_explained() {
	refused "zram refuses 'lzw'*Since Linux 6.12*make zram*kcodec-swap zswap lzw" zram lzw 8M
}

missing_recompression_is_explained() {
	refused 'cannot recompress*make zram' zram lz4 8M lzw
}

recompress_shows_before_and_after() {
	refused "no compressor named 'bogus'" zram lzhuff 8M bogus
	run 0 zram lzhuff 8M arith-max
	fill /dev/zram0
	read -r _ compressed_before _ </sys/block/zram0/mm_stat
	run 0 recompress 100000
	read -r _ compressed _ </sys/block/zram0/mm_stat
	is "$compressed" "$compressed_before"

	before=$(sizes zram0)
	sleep 2
	run 0 recompress 1
	says "arith-max*before: $before*after:  $(sizes zram0)"
	read -r _ compressed _ </sys/block/zram0/mm_stat
	[ "$compressed" -lt "$compressed_before" ] || fail "nothing shrank"
	run 0 recompress
	dd if=/dev/zram0 bs=4096 skip=1 count=32 iflag=direct 2>/dev/null | cmp - /tmp/data ||
		fail "the data has changed"
}

head -c $((32 * 4096)) /bin/busybox >/tmp/data
set -- misuse_is_told_apart only_root_changes_anything zswap_refuses_an_unknown_name \
	zswap_loads_the_module_and_off_restores off_leaves_someone_elses_zswap_on \
	zswap_reads_the_name_back a_module_that_does_not_load_is_explained \
	zram_reports_both_sizes_and_off_removes_it zram_undoes_a_half_finished_set_up \
	zswap_in_front_of_zram_gets_a_warning other_devices_are_left_alone \
	off_keeps_a_busy_device_for_later zswap_reports_both_sizes_and_lets_go

# Which driver is this? Only one from outside the kernel's tree taints it.
ZRAM_ALGORITHM=lzw
modprobe zram
if grep -q O /sys/module/zram/taint; then
	set -- "$@" recompress_shows_before_and_after
else
	[ -e /sys/block/zram0/recomp_algorithm ] || set -- "$@" missing_recompression_is_explained
	if [ -e /sys/block/zram0/algorithm_params ]; then
		ZRAM_ALGORITHM=zstd
		set -- "$@" stock_zram_refusal_is_explained
	fi
fi
rmmod zram

ktap_print_header
ktap_set_plan $#
for test; do
	if ("$test"); then
		ktap_test_pass "$test"
	else
		ktap_test_fail "$test"
	fi
	[ ! -e /run/kcodec-swap ] || "$SWAP" off >/dev/null
done
ktap_finished

# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh disable=SC2034 # for the tests that include this
# What the tests of kcodec-swap share. Each test is a function. It runs in a subshell, ends at
# its first failure, and leaves the cleaning up to run_tests.

# shellcheck source=/dev/null
. ../kselftest/ktap_helpers.sh

ZSWAP=/sys/module/zswap/parameters
CONTROL=/sys/class/zram-control
CGROUPS=/sys/fs/cgroup
STATE=/run/kcodec-swap
SWAP=$(command -v kcodec-swap)
# A RAM disk stands for a real one. It takes memory only for what is written to it.
DISK=/dev/ram0
SPARE_DISK=/dev/ram1
PAGE=$(awk '$1 == "KernelPageSize:" { print $2 * 1024; exit }' /proc/self/smaps)
DATA=/run/data
DATA_PAGES=64
NOISE=/run/noise
NOISE_PAGES=16
# The programs that the file "programs" lists.
DEBIAN=$PWD

fail() {
	printf '%s\n' "$@" "last output:" "${output-}" | sed 's/^/# /'
	exit 1
}

must() {
	"$@" >/dev/null || fail "failed: $*"
}

# Later runs of kcodec-swap use busybox for everything. Its swapon has no -p.
use_busybox() {
	shell=sh search=$PATH
}

# Later runs use dash, mawk, util-linux and coreutils.
use_debian() {
	shell=$DEBIAN/dash search=$DEBIAN:$PATH
}

# start ARGUMENT...: becomes kcodec-swap. Shell functions in $mocks stand in for programs.
start() {
	# shellcheck disable=SC2016 # for that shell to expand
	PATH=$search exec "$shell" -c "${mocks-:}"'; . "$0"' "$SWAP" "$@"
}

# run STATUS ARGUMENT...: runs kcodec-swap, which must exit so.
run() {
	expected=$1
	shift
	output=$(start "$@" 2>&1)
	status=$?
	[ $status = "$expected" ] || fail "kcodec-swap $*: status $status, not $expected"
}

# says GLOB
says() {
	# shellcheck disable=SC2254 # a pattern
	case $output in *$1*) ;; *) fail "it does not say: $1" ;; esac
}

does_not_say() {
	# shellcheck disable=SC2254 # a pattern
	case $output in *$1*) fail "it says: $1" ;; esac
}

is() {
	[ "$1" = "$2" ] || fail "found:" "$1" "expected:" "$2"
}

# holds EXPRESSION: in arithmetic.
holds() {
	[ $(($1)) = 1 ] || fail "not true: $1"
}

# json FILTER: what jq finds in the output of "status --json".
json() {
	(start status --json 2>&1) | "$DEBIAN/jq" -cr "$1"
}

# All that kcodec-swap may change.
machine() {
	grep -s . $ZSWAP/enabled $ZSWAP/compressor $ZSWAP/zpool $ZSWAP/max_pool_percent \
		$ZSWAP/shrinker_enabled /proc/sys/vm/swappiness /proc/sys/vm/page-cluster \
		/sys/block/zram*/disksize
	cut -d ' ' -f 1 /proc/swaps
	echo /sys/module/zram* $STATE* $STATE/*
	grep -sx kcodec-watch /proc/[0-9]*/comm | cut -d : -f 2
}

# refused GLOB ARGUMENT...: it fails, says why, and leaves nothing behind.
refused() {
	reason=$1 untouched=$(machine)
	shift
	run 1 "$@"
	says "$reason"
	is "$(machine)" "$untouched"
}

meminfo() {
	awk -v name="$1:" '$1 == name { print $2 }' /proc/meminfo
}

counter() {
	sed -n "s/^$1 //p" /proc/vmstat
}

# used DEVICE, priority DEVICE: its columns in /proc/swaps.
used() {
	awk -v path="/dev/$1" '$1 == path { print $4 }' /proc/swaps
}

priority() {
	awk -v path="/dev/$1" '$1 == path { print $5 }' /proc/swaps
}

zram_swaps() {
	grep -o '^/dev/zram[0-9]*' /proc/swaps | sort | xargs
}

compressed() {
	awk '{ print $2 }' "/sys/block/$1/mm_stat"
}

# sizes DEVICE: a pattern for what the kernel itself says of it.
sizes() {
	read -r data compressed memory _ <"/sys/block/$1/mm_stat"
	echo "data $((data / 1024)) KiB, compressed $((compressed / 1024)) KiB*," \
		"memory used $((memory / 1024)) KiB"
}

# add_swap PATH [OPTION...]
add_swap() {
	path=$1
	shift
	must mkswap "$path"
	must "$DEBIAN/swapon" "$@" "$path"
}

# add_disk PERCENT_OF_RAM
add_disk() {
	must "$DEBIAN/mkswap" -q $DISK $(($(meminfo MemTotal) * $1 / 100))
	must "$DEBIAN/swapon" $DISK
}

# size_kib DEVICE
size_kib() {
	echo $(($(cat "/sys/block/$1/disksize") / 1024))
}

# add_distribution_zram PRIORITY: as zram-generator and zram-tools do it, at 100 by default.
add_distribution_zram() {
	must modprobe zram
	echo lz4 >/sys/block/zram0/comp_algorithm && echo 64M >/sys/block/zram0/disksize
	add_swap /dev/zram0 -p "$1"
}

# in_group COMMAND...: its memory is charged to the control group "test".
in_group() (
	mkdir -p $CGROUPS/test && echo 0 >$CGROUPS/test/cgroup.procs && exec "$@"
)

reclaim() {
	# This fails once there is nothing left to reclaim.
	echo 1G 2>/dev/null >$CGROUPS/test/memory.reclaim
}

# Sends a copy of the data to swap, as /tmp/copy. On one CPU, because a new page
# waits in a list of its CPU, where reclaim may miss it.
swap_out() {
	must in_group taskset 1 cp $DATA /tmp/copy
	taskset 1 sh -c "echo 1G >$CGROUPS/test/memory.reclaim" 2>/dev/null
	return 0
}

comes_back() {
	cmp /tmp/copy $DATA || fail "the data has changed"
}

# repeat COUNT FILE
repeat() {
	yes "$2" | head -n "$1" | xargs cat
}

# fill DEVICE [FILE]: with data behind the swap header, in place of swapping to it.
fill() {
	[ -z "$(used "$1")" ] || must swapoff "/dev/$1"
	must dd if="${2:-$DATA}" of="/dev/$1" bs="$PAGE" seek=1 conv=fsync status=none
}

# is_filled DEVICE [FILE]
is_filled() {
	dd if="/dev/$1" bs="$PAGE" skip=1 count=$(($(stat -c %s "${2:-$DATA}") / PAGE)) iflag=direct \
		status=none | cmp - "${2:-$DATA}" || fail "the data has changed"
}

# cover FILE PATH: until the test ends, the file or directory hides that path.
cover() {
	must mount -o bind "$1" "$2"
	echo "$2" >>/mnt/mounts
}

# pretend PATH TEXT
pretend() {
	printf '%s\n' "$2" >"/mnt/pretend.${1##*/}"
	cover "/mnt/pretend.${1##*/}" "$1"
}

clean_up() {
	[ ! -e /mnt/mounts ] || tac /mnt/mounts | xargs -n 1 umount
	find /mnt /tmp -mindepth 1 -maxdepth 1 -exec rm -rf {} +
	[ ! -e $STATE ] || "$SWAP" off >/dev/null
	swapoff -a 2>/dev/null
	rm -rf $STATE*
	[ ! -e $CGROUPS/test ] || find $CGROUPS/test -depth -type d -exec rmdir {} +
	[ ! -e /sys/module/zram ] || rmmod zram
	echo N >$ZSWAP/enabled
	[ ! -e $ZSWAP/shrinker_enabled ] || echo N >$ZSWAP/shrinker_enabled
	echo 60 >/proc/sys/vm/swappiness
	echo 3 >/proc/sys/vm/page-cluster
}

# Sets what this guest's driver can do, and $ZRAM_ALGORITHM to a name that it takes.
probe_driver() {
	modprobe zram
	takes_our_names=false can_recompress=false ZRAM_ALGORITHM=zstd
	if echo lzw 2>/dev/null >/sys/block/zram0/comp_algorithm; then
		takes_our_names=true ZRAM_ALGORITHM=lzw
	fi
	[ ! -e /sys/block/zram0/recomp_algorithm ] || can_recompress=true
	rmmod zram
}

# Sets $NAME to the algorithm that auto takes by default.
probe_default() {
	NAME=$("$SWAP" --help | sed -n 's/.*auto takes \([a-z-]*\) .*/\1/p')
}

# run_tests FUNCTION...
run_tests() {
	ktap_print_header
	ktap_set_plan $#
	for test; do
		if ("$test"); then
			ktap_test_pass "$test"
		else
			ktap_test_fail "$test"
		fi
		clean_up
	done
	rmmod brd
	ktap_finished
}

# An emulated CPU translates a program again for each address that it is loaded at.
echo 0 >/proc/sys/kernel/randomize_va_space
[ ! -e /sys/module/brd ] || rmmod brd
modprobe brd rd_nr=2 rd_size=$((2 * $(meminfo MemTotal)))
echo +memory >$CGROUPS/cgroup.subtree_control
seq 1000000 1600000 | head -c $((DATA_PAGES * PAGE)) >$DATA
head -c $((NOISE_PAGES * PAGE)) /dev/urandom >$NOISE
probe_driver
probe_default
use_debian

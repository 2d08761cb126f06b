#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# shellcheck disable=SC2016,SC2317 # mocks are expanded later, and tests are called by name
# kcodec-swap tells the truth: about sizes, about costs, and about why something failed.
# shellcheck source=userspace-tests/kselftest/swap/command.sh
. ./command.sh

# bytes_of SIZE: what the command makes of it, without the cost of making a device.
bytes_of() {
	PATH=$search "$shell" -c 'for part in messages system arguments; do
		. /usr/share/kcodec-swap/$part.sh; done
		read_size "$0"; echo $((size_kib * 1024))' "$1" 2>&1
}

sizes_come_in_every_form() {
	pages=$(($(meminfo MemTotal) / 4))
	for tools in use_busybox use_debian; do
		$tools
		for pair in 4097=2 64k=16 512M=131072 1.5G=393216 1GB=262144 1GiB=262144 1gib=262144 \
			'0.5 G=131072' 2T=536870912 50%=$(((pages + 1) / 2)) 150%=$(((3 * pages + 1) / 2)) \
			ram=$pages ram/2=$(((pages + 1) / 2)) 'ram / 4'=$(((pages + 3) / 4)) \
			'ram*2'=$((2 * pages)); do
			# The sizes above count 4 KiB, and a device has whole pages.
			bytes=$(((${pair#*=} * 4096 + PAGE - 1) / PAGE * PAGE))
			is "$pair $(bytes_of "${pair%=*}")" "$pair $bytes"
		done
		for size in '' 0 0% 0.0G 010 1.5 1..5G 1,5G 1GG 1iB ram/0 ram/ ram2 %; do
			run 2 zram lz4 "$size"
			says 'is not a size'
		done
	done
	run 0 zram lz4 ram/2
	is "$(cat /sys/block/zram1/disksize)" "$(bytes_of 50%)"
}

# The kernel's list of allocations is the witness, since free memory moves in batches.
allocated_kib() {
	awk -v page="$PAGE" '{ for (i = 1; i <= NF; i++) if (sub(/^pages=/, "", $i)) pages += $i }
		END { print pages * page / 1024 }' /proc/vmallocinfo
}

an_empty_device_shows_its_table() {
	modprobe zram
	before=$(allocated_kib)
	run 0 zram lz4 4G
	taken=$(($(allocated_kib) - before))
	table=$(($(json '.zram[0].table_bytes') / 1024))
	holds "$table * 10 > $taken * 9 && $table * 10 < $taken * 11"
	run 0 status
	read -r _ _ memory _ </sys/block/zram1/mm_stat
	says "table about $table KiB, so in all $((table + memory / 1024)) KiB"
}

json_has_the_kernels_numbers() {
	is "$(json '[.route, .zswap.enabled, .zram, .swap, .warnings]')" '[null,false,[],[],[]]'
	add_distribution_zram 100
	run 0 zram "$ZRAM_ALGORITHM" 8M
	swap_out
	read -r data compressed memory _ </sys/block/zram1/mm_stat
	for tools in use_busybox use_debian; do
		$tools
		is "$(json '.zram[] | [.device, .ours, .algorithm, .size_bytes, .priority] | join(" ")')" \
			"/dev/zram0 false lz4 67108864 100
/dev/zram1 true $ZRAM_ALGORITHM 8388608 200"
		is "$(json '.zram[1] | [.data_bytes, .compressed_bytes, .memory_used_bytes]')" \
			"[$data,$compressed,$memory]"
	done
	run 0 zswap lzw
	is "$(json '[.route, .zswap.algorithm, .swappiness, .page_cluster]')" '["zswap+zram","lzw",60,3]'
	output=$(json '.warnings[]')
	says 'zswap is on in front of zram'
}

status_says_what_is_not_in_effect() {
	run 0 zram lz4 8M
	add_distribution_zram 300
	run 0 status
	says 'warning: /dev/zram1 has priority 200, so it does not get the pages before /dev/zram0'
	must swapoff /dev/zram0 /dev/zram1
	run 0 zswap lzw
	run 0 status
	says '/dev/zram1*not in use as swap*zswap does nothing without one'
	is "$(json .route)" null
}

only_linux_6_1_is_told_of_zsmalloc() {
	add_disk 110
	for command in 'zswap lzw' auto status; do
		# shellcheck disable=SC2086 # a list of words
		run 0 $command
		case $(uname -r) in
		6.1.*) says "zsmalloc ends zswap's writeback" ;;
		*) does_not_say writeback ;;
		esac
	done
}

errors_carry_the_kernels_reason() {
	pretend $ZSWAP/enabled N
	must mount -o remount,bind,ro $ZSWAP/enabled
	refused 'zswap does not start*Read-only file system' zswap lzw
	mocks='swapon() { return 7; }'
	refused 'cannot swap to*swapon failed with status 7' zram lz4 8M
	mocks='swapoff() { echo "Operation not permitted"; return 1; }'
	run 0 zram lz4 8M
	refused 'cannot empty*Operation not permitted' off
	does_not_say memory
}

status_shows_every_limit() {
	add_disk 110
	run 0 zram lz4 8M
	run 0 zswap lzw
	echo 3M >/sys/block/zram1/mem_limit
	mkdir $CGROUPS/test && echo 5M >$CGROUPS/test/memory.swap.max
	echo 2M >$CGROUPS/test/memory.zswap.max
	run 0 status
	says "limit: $(($(meminfo SwapTotal) / 1024)) MiB of data in all swap areas"
	says "limit: $(($(meminfo MemTotal) / 5120)) MiB of memory for zswap"
	says 'limit: 3072 KiB of memory for /dev/zram1'
	says "limit: 5120 KiB of swap for $CGROUPS/test*limit: 2048 KiB of memory in zswap for"
	is "$(json '.limits[2:][] | join(" ")')" "mem_limit /dev/zram1 $((3 << 20))
memory.swap.max $CGROUPS/test $((5 << 20))
memory.zswap.max $CGROUPS/test $((2 << 20))"
}

# bypassed PAGES: the copying program swaps a few pages of its own.
bypassed() {
	pages=$(($(json .bypassed_bytes) / PAGE))
	holds "$pages >= $1 && $pages < $1 + 8"
}

status_counts_what_went_past_the_algorithm() {
	is "$(json .bypassed_bytes)" null
	for add in 'add_distribution_zram 100' 'add_disk 110'; do
		$add
		run 0 zswap lzw
		swap_out
		bypassed 0
		echo N >$ZSWAP/enabled
		mv /tmp/copy /tmp/first
		swap_out
		bypassed $DATA_PAGES
		run 0 status
		says "past the set-up's algorithm: about $((pages * PAGE / 1024)) KiB of the"
		rm /tmp/copy /tmp/first
		must "$DEBIAN/swapoff" -a
	done
}

# undone GLOB: status names that, and another auto mends it.
undone() {
	run 0 status
	says "warning: the set-up has been undone: $1"
	output=$(json '.undone[]')
	says "$1"
	run 0 auto --size 8M
	is "$(json .undone)" '[]'
}

status_names_what_has_been_undone() {
	add_disk 110
	run 0 auto --size 8M
	is "$(json .undone)" '[]'
	echo N >$ZSWAP/enabled
	undone 'zswap has been switched off'
	echo lz4 >$ZSWAP/compressor
	undone "zswap has been switched from $NAME to lz4"
	must swapoff /dev/zram1
	undone '/dev/zram1 is no longer swap'
	echo 10 >/proc/sys/vm/swappiness
	undone 'vm.swappiness has been changed from 100 to 10'
	must killall kcodec-watch
	undone 'kcodec-watch has ended'
}

a_udev_rule_against_zswap_is_named() {
	mkdir -p /usr/lib/udev/rules.d /etc/udev/rules.d
	trap 'rm -r /usr/lib/udev /etc/udev' EXIT
	echo "KERNEL==\"zram0\", RUN+=\"/bin/sh -c 'echo N >$ZSWAP/enabled'\"" \
		>/usr/lib/udev/rules.d/30-zram.rules
	add_disk 110
	for command in auto status; do
		run 0 $command
		says 'udev rule /usr/lib/udev/rules.d/30-zram.rules may switch zswap off'
	done
	: >/etc/udev/rules.d/30-zram.rules
	run 0 status
	does_not_say udev
}

run_tests sizes_come_in_every_form an_empty_device_shows_its_table json_has_the_kernels_numbers \
	status_says_what_is_not_in_effect only_linux_6_1_is_told_of_zsmalloc \
	errors_carry_the_kernels_reason status_shows_every_limit \
	status_counts_what_went_past_the_algorithm status_names_what_has_been_undone \
	a_udev_rule_against_zswap_is_named

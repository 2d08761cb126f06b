# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash disable=SC2034,SC2154 # the parts share their variables
# What is in effect and what it costs. The read_ functions set these:
#
#   data_kib          what was swapped out
#   written_back_kib  the part of it that is on a backing device
#   compressed_bytes  what the algorithm made of the rest; empty if that is not known
#   memory_kib        what that takes in the allocator
#   table_kib         an estimate of what the kernel needs to find the pages again

# zswap keeps an entry of about this size for each page.
ZSWAP_ENTRY_BYTES=64

# Only control groups count zswap's compressed bytes, and they miss the root group's pages.
zswap_compressed() {
	awk -v data="$1" '$1 == "zswap" { bytes = $2 } $1 == "zswapped" { counted = $2 / 1024 }
	END { if (counted && counted >= 0.99 * data) printf "%.0f\n", bytes * data / counted }
	' "$CGROUPS/memory.stat" 2>/dev/null
}

read_zswap() {
	read_page_size
	data_kib=$(meminfo Zswapped) memory_kib=$(meminfo Zswap) written_back_kib=0
	compressed_bytes=$(zswap_compressed "$data_kib")
	table_kib=$((data_kib * ZSWAP_ENTRY_BYTES / page_kib / 1024))
	pool=$(setting zswap.zpool || echo zsmalloc)
}

# read_device_from DEVICE DIRECTORY
read_device_from() {
	local bytes data memory limit written_back=0

	reads_as 1 "$2/initstate" && read -r bytes <"$2/disksize" || return 1
	algorithm=$(selected "$2/comp_algorithm") recompressor=$(selected "$2/recomp_algorithm")
	backing=$(backing_device "$2") description=$(describe_algorithms "$2")
	is_ours "$1" "$2" && ours=true || ours=false
	[ ! -e "$2/bd_stat" ] || read -r written_back _ <"$2/bd_stat"
	read -r data compressed_bytes memory limit _ <"$2/mm_stat" || return 1
	capacity_kib=$((bytes / 1024)) data_kib=$((data / 1024))
	memory_kib=$((memory / 1024)) written_back_kib=$((written_back * 4))
	table_kib=$(table_kib $capacity_kib) limit_kib=$((limit / 1024))
} 2>/dev/null

# read_device DEVICE: fails unless it has a size. See publish() for the copies.
read_device() {
	recompressing=true
	is_locked recompress && read_device_from "$1" "$holder/$1" && return
	recompressing=false
	read_device_from "$1" "/sys/block/$1"
}

# with_ratio KIB: against the data that is still in memory.
with_ratio() {
	local data=$((data_kib - written_back_kib)) hundredths

	printf '%s KiB' "$1"
	[ "$1" != 0 ] && [ $data -gt 0 ] || return 0
	hundredths=$(((200 * data / $1 + 1) / 2))
	[ $hundredths = 0 ] || printf ' (%d.%02d:1)' $((hundredths / 100)) $((hundredths % 100))
}

# show_sizes LABEL
show_sizes() {
	printf '  %sdata %s KiB, ' "$1" "$data_kib"
	[ -z "$compressed_bytes" ] ||
		printf 'compressed %s, ' "$(with_ratio $((compressed_bytes / 1024)))"
	echo "memory used $(with_ratio "$memory_kib")"
}

show_cost() {
	echo "  table about $table_kib KiB, so in all $(with_ratio $((memory_kib + table_kib)))"
}

show_written_back() {
	[ -z "$backing" ] ||
		printf '%s\n' "  written back: $written_back_kib KiB of the data are on $backing"
}

show_zswap() {
	read_zswap
	if zswap_is_on; then
		echo "zswap: on, $(setting zswap.compressor), pool $pool," \
			"up to $(setting zswap.max_pool_percent)% of the RAM"
	else
		echo "zswap: off"
		[ "$data_kib" != 0 ] || return 0
	fi
	show_sizes ""
	show_cost
}

show_device() {
	local owner='' use="not in use as swap"

	$ours || owner=" (not made by kcodec-swap)"
	! is_swap "$1" || use="swap at priority $swap_priority"
	! $recompressing || use="$use, being recompressed"
	printf '%s\n' "/dev/$1: $capacity_kib KiB, $description$owner" "  $use"
	show_sizes ""
	show_cost
	show_written_back
}

# each_device FUNCTION: calls it for each zram device that has a size, after read_device.
# Sets $device_count, and $devices_of_ours to those of ours.
each_device() {
	local sys

	device_count=0 devices_of_ours=
	for sys in /sys/block/zram*; do
		read_device "${sys##*/}" || continue
		"$1" "${sys##*/}"
		device_count=$((device_count + 1))
		! $ours || devices_of_ours="$devices_of_ours ${sys##*/}"
	done
}

# shellcheck disable=SC2016 # for awk
show_status() {
	local others

	show_zswap
	each_device show_device
	[ $device_count != 0 ] || echo "zram: off"
	others=$(describe_swaps '$5 !~ /^\/dev\/zram/')
	[ -z "$others" ] || printf '%s\n' "other swap: $others"
	show_bypassed
	show_limits
	echo "vm.swappiness $(setting vm.swappiness), vm.page-cluster $(setting vm.page-cluster)"
	warn_about_set_up
}

cmd_status() {
	recover_if_possible
	read_swaps
	if $json; then
		show_json
	else
		show_status
	fi
}

# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash disable=SC2034,SC2154 # the parts share their variables
# The machine's swap areas, and what they are stored on.

# block_directory PATH: the sysfs directory of a block device, or of the one that holds a file.
block_directory() {
	local number minor

	if [ -b "$1" ]; then
		number=$(stat -L -c %t:%T "$1")
		echo "/sys/dev/block/$((0x${number%:*})):$((0x${number#*:}))"
	elif number=$(stat -L -c %d "$1" 2>/dev/null); then
		# The minor number is split around the 12 bits of the major one.
		minor=$((number & 0xff | number >> 12 & 0xfff00))
		echo "/sys/dev/block/$((number >> 8 & 0xfff)):$minor"
	fi
}

# medium_of_file PATH: prints zram, ramdisk or disk.
medium_of_file() {
	if [ -f "$1" ]; then
		case $(stat -f -c %T "$1") in
		tmpfs | ramfs) echo ramdisk && return ;;
		esac
	fi
	medium_of_device "$(block_directory "$1")"
}

# medium_of_device DIRECTORY: the same, looking through loop, device-mapper and RAID devices.
medium_of_device() {
	local below medium

	case $(readlink -f "$1") in
	*/block/zram[0-9]*) echo zram && return ;;
	*/block/ram[0-9]*) echo ramdisk && return ;;
	esac
	if [ -e "$1/loop/backing_file" ]; then
		medium_of_file "$(cat "$1/loop/backing_file")"
		return
	fi
	for below in "$1"/slaves/*; do
		[ -e "$below" ] || continue
		medium=$(medium_of_device "$below")
		[ "$medium" = disk ] || { echo "$medium" && return; }
	done
	echo disk
}

# The kernel writes a space in a path as \040.
unescape() {
	printf '%b' "$(printf '%s' "$1" | sed 's/\\/\\0/g')"
}

# Prints "MEDIUM PRIORITY SIZE_KIB USED_KIB PATH" for each swap area. PATH stays escaped.
list_swaps() {
	local path type size used priority name medium

	while read -r path type size used priority; do
		name=${path##*/}
		name=${name%%\\*}
		case $type:$name in
		Type:*) ;;
		# A device that was opened in another mount namespace may lack its /dev/.
		partition:zram[0-9]*) echo "zram $priority $size $used /dev/$name" ;;
		*)
			medium=$(medium_of_file "$(unescape "$path")")
			printf '%s\n' "$medium $priority $size $used $path"
			;;
		esac
	done </proc/swaps
}

# Sets $swaps to that list, for the functions below.
read_swaps() {
	swaps=$(list_swaps)
}

# query_swaps AWK_ARGUMENT...
query_swaps() {
	[ -z "$swaps" ] || printf '%s\n' "$swaps" | awk "$@"
}

# is_swap DEVICE: sets $swap_priority and $swap_used_kib.
# shellcheck disable=SC2016 # for awk
is_swap() {
	local found

	found=$(query_swaps -v path="/dev/$1" '$5 == path { print $2, $4 }')
	swap_priority=${found% *} swap_used_kib=${found#* }
	[ -n "$found" ]
}

# describe_swaps CONDITION: names the areas for which awk finds the condition true.
# shellcheck disable=SC2016 # for awk
describe_swaps() {
	query_swaps "$1"' { printf "%s%s (%.0f MiB, priority %d)", comma, $5, $3 / 1024, $2
		comma = ", " }'
}

# sum_swaps CONDITION EXPRESSION: adds up an awk expression over those areas.
sum_swaps() {
	echo $((0$(query_swaps "$1 { kib += $2 }"' END { if (kib) printf "+%.0f", kib }')))
}

# These three take a CONDITION, and print the size of those areas, or a part of it.
# shellcheck disable=SC2016 # for awk
swap_kib() {
	sum_swaps "$1" '$3'
}

# shellcheck disable=SC2016 # for awk
used_swap_kib() {
	sum_swaps "$1" '$4'
}

# shellcheck disable=SC2016 # for awk
free_swap_kib() {
	sum_swaps "$1" '$3 - $4'
}

# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash disable=SC2034,SC2154 # the parts share their variables
# How large auto makes a device. RAM should run out before the device does, but the
# device's table costs memory even while it is empty.

# On a machine that swaps nothing, the whole set-up takes at most 1/25 of the RAM, or 4%.
IDLE_COST_SHARE=25
# The table alone stays below 1/30, which leaves room for what the estimates miss.
LARGEST_TABLE_SHARE=30
# It gets at least 1/40. Below about 340 MiB of RAM, the fixed costs would leave it next to
# nothing, and the machine would have less room than with a stock device.
SMALLEST_TABLE_SHARE=40
# An allowance for kcodec.ko, the zram driver, their slab caches and kcodec-watch.
MODULES_KIB=3072

# ram_multiple ALGORITHM: how much data fills the RAM, if it shrinks as well as large heaps do.
ram_multiple() {
	case $1 in
	lz4* | lzo* | lzw | 842) echo 4 ;;
	canhuff | zstd | deflate) echo 5 ;;
	*) echo 8 ;;
	esac
}

# What the set-up costs whatever the size. Two compressors fit in one allowance.
fixed_cost_kib() {
	local kib

	kib=$((MODULES_KIB + $(compressors_kib 1)))
	! route_has_zswap || kib=$((kib + $(offline_scratch_kib)))
	echo $kib
}

# zswap alone would take more than half of what the whole set-up may cost.
zswap_is_too_dear() {
	[ "$(offline_scratch_kib)" -gt $(($(meminfo MemTotal) / IDLE_COST_SHARE / 2)) ]
}

# read_full_size ALGORITHM: sets $size_kib, in whole MiB.
read_full_size() {
	local ram table most

	ram=$(meminfo MemTotal)
	table=$((ram / IDLE_COST_SHARE - $(fixed_cost_kib)))
	table=$((table < ram / LARGEST_TABLE_SHARE ? table : ram / LARGEST_TABLE_SHARE))
	table=$((table > ram / SMALLEST_TABLE_SHARE ? table : ram / SMALLEST_TABLE_SHARE))
	size_kib=$((table * 1048576 / $(table_kib 1048576)))
	most=$((ram * $(ram_multiple "$1")))
	size_kib=$((size_kib < most ? size_kib : most))
	size_kib=$((size_kib - size_kib % 1024))
}

# A device in front of a large disk holds half the RAM. Data that does not compress can then
# never fill the RAM while the disk is still empty.
front_size_kib() {
	echo $(($(meminfo MemTotal) / 2048 << 10))
}

# read_auto_size ALGORITHM PLACE: sets $size_kib for a device in that place. See auto.sh.
read_auto_size() {
	if [ -n "$size_option" ]; then
		read_device_size "$size_option"
	elif [ "$2" = front ]; then
		size_kib=$(front_size_kib)
	else
		read_full_size "$1"
		[ -z "$device" ] || size_kib=$((size_kib - $(front_size_kib)))
	fi
}

# Halves a size that nobody has asked for, if the memory for its table is not to be had now.
# It fails if the size fits, or is to be refused.
halve_size_to_fit() {
	[ -z "$size_option" ] && [ "$size_kib" -ge "$(front_size_kib)" ] &&
		! can_spare "$(device_kib 1)" || return 1
	size_kib=$((size_kib / 2048 << 10))
}

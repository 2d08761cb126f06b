# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash disable=SC2034,SC2154 # the parts share their variables
# The zram devices of auto. Each has one of three places among the swap areas:
#
#   main     ahead of all others, and large enough to fill the RAM
#   front    ahead of a large disk, and small enough for that disk to be reached
#   reserve  behind a large disk, for when that is full

AUTO_RECOMPRESSOR=arith-max
# For a zram device that does not take the user's algorithm, smallest output first.
STOCK_ALGORITHMS="zstd lzo-rle lzo lz4"

auto_devices() {
	local candidate

	for candidate in $(our_devices); do
		! made_by_auto "$candidate" || echo "$candidate"
	done
}

is_reserve() {
	grep -qsx reserve "$STATE/$1"
}

# Whether the driver loads. Only a route that cannot do without it has to say why not.
has_zram() {
	try load_zram || return 1
	[ -z "$reason" ] || printf '%s\n' "$reason" >&2
}

# find_auto_device PLACE [ALGORITHM]: reuses the device of an earlier auto, if it has $size_kib.
find_auto_device() {
	local candidate algorithm

	for candidate in $(auto_devices); do
		algorithm=$(selected "/sys/block/$candidate/comp_algorithm")
		[ "$algorithm" = "${2:-$algorithm}" ] || continue
		if [ "$1" = reserve ]; then
			is_reserve "$candidate" || continue
		else
			! is_reserve "$candidate" || continue
		fi
		! route_has_zswap || ! takes_huge_pages "/sys/block/$candidate" || continue
		reuse_device "$candidate" "$1" && return
	done
	return 1
}

# size_or_reuse PLACE NAME [ALGORITHM]: settles $size_kib for pages that NAME compresses.
# It succeeds if an earlier auto has made that device already.
size_or_reuse() {
	local wanted

	read_auto_size "$2" "$1"
	wanted=$size_kib
	until find_auto_device "$1" "${3-}"; do
		halve_size_to_fit && continue
		[ "$size_kib" = "$wanted" ] || short_of_kib=$wanted
		return 1
	done
}

# start_auto_device PLACE
start_auto_device() {
	# The kernel splits a huge page for a rotating disk, and zswap then takes the parts.
	if route_has_zswap && takes_huge_pages "/sys/block/$device"; then
		put 1 "/sys/block/$device/queue/rotational" ||
			warn "huge pages will go past zswap, to /dev/$device" "$reason"
	fi
	start_device "$(amount "$size_kib")" auto "$1"
}

# try_zram PLACE NAME: fails if the driver refuses the name, and then leaves no device.
try_zram() {
	local earlier="$device"

	size_or_reuse "$1" "$2" "$2" && return
	need_memory "$(compressors_kib 1)" "starting $2" "Free some memory and try again."
	add_device
	if ! takes_algorithm "$2"; then
		need_algorithm "$2"
		if ! takes_algorithm "$2"; then
			remove_device "$PENDING" "$device" || exit 1
			device=$earlier
			return 1
		fi
	fi
	need_memory_for_device "$(amount "$size_kib")" 1
	[ "$2" = $AUTO_RECOMPRESSOR ] || takes_recompressor $AUTO_RECOMPRESSOR
	start_auto_device "$1"
}

# add_stock_device PLACE NAME: with the driver's best algorithm, and sized for NAME.
add_stock_device() {
	local algorithm

	size_or_reuse "$1" "$2" && return
	need_memory_for_device "$(amount "$size_kib")" 1
	add_device
	for algorithm in $STOCK_ALGORITHMS; do
		! takes_algorithm "$algorithm" || break
	done
	start_auto_device "$1"
}

# add_reserve NAME: sets $reserve, and leaves $device as it is.
add_reserve() {
	local first="$device"

	try_zram reserve "$1" || add_stock_device reserve "${STOCK_ALGORITHMS%% *}"
	reserve=$device device=$first
}

# A device of an earlier auto that this route does not use goes, if its pages fit in memory.
retire_devices() {
	local old

	for old in $(auto_devices); do
		case $old in "$device" | "$reserve") continue ;; esac
		remove_device "$STATE" "$old" || continue
		echo "/dev/$old: removed, as this set-up replaces it"
	done
}

# report_device DEVICE [REMARK]
report_device() {
	local bytes

	read -r bytes <"/sys/block/$1/disksize"
	echo "/dev/$1: $(amount $((bytes / 1024))) of swap${2-}, $(describe_algorithms "/sys/block/$1")"
}

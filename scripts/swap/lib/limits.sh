# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash disable=SC2034,SC2154 # the parts share their variables
# For "status": what caps the swap, and how much of it has missed the set-up's algorithm.

# The text names this many limits of control groups. The JSON has all.
SHOWN_GROUP_LIMITS=8

print_device_limits() {
	! is_swap "$1" || [ "$limit_kib" = 0 ] || echo "mem_limit $((limit_kib * 1024)) /dev/$1"
}

# Prints "NAME BYTES PLACE" for each limit. Only a control group's NAME has a dot.
list_limits() {
	local name

	echo "swap_size $(($(swap_kib 1) * 1024)) all"
	! zswap_is_on || echo "max_pool_percent" \
		"$(($(meminfo MemTotal) * 1024 * $(setting zswap.max_pool_percent) / 100)) zswap"
	each_device print_device_limits
	group_settings memory.swap.max max | sed 's/^/memory.swap.max /'
	group_settings memory.swap.high max | sed 's/^/memory.swap.high /'
	zswap_is_on || return 0
	group_settings memory.zswap.max max | sed 's/^/memory.zswap.max /'
	group_settings memory.zswap.writeback 1 | sed 's/^/memory.zswap.writeback /'
}

# describe_limit NAME BYTES PLACE
describe_limit() {
	local size

	size=$(amount $(($2 / 1024)))
	case $1:$2 in
	swap_size:*) echo "$size of data in all swap areas, which zswap's pages count against too" ;;
	max_pool_percent:*) echo "$size of memory for zswap (max_pool_percent)" ;;
	mem_limit:*) echo "$size of memory for $3 (mem_limit)" ;;
	memory.zswap.max:0) printf '%s\n' "no zswap for $3 ($1)" ;;
	memory.zswap.max:*) printf '%s\n' "$size of memory in zswap for $3 ($1)" ;;
	memory.zswap.writeback:*) printf '%s\n' "nothing but zswap for $3 ($1)" ;;
	*) printf '%s\n' "$size of swap for $3 ($1)" ;;
	esac
}

show_limits() {
	local name bytes place groups=0

	[ -n "$swaps" ] || return 0
	list_limits | {
		while read -r name bytes place; do
			case $name in *.*) groups=$((groups + 1)) ;; esac
			[ $groups -gt $SHOWN_GROUP_LIMITS ] ||
				printf 'limit: %s\n' "$(describe_limit "$name" "$bytes" "$place")"
		done
		[ $groups -le $SHOWN_GROUP_LIMITS ] ||
			echo "limit: $((groups - SHOWN_GROUP_LIMITS)) more of control groups, in --json"
	}
}

# Adds a device's data to $in_zram_kib, and to $bypassed_kib unless it has the algorithm.
count_device() {
	is_swap "$1" || return 0
	# The first page is the swap area's header.
	data_kib=$((data_kib > page_kib ? data_kib - page_kib : 0))
	in_zram_kib=$((in_zram_kib + data_kib))
	$ours && [ "$algorithm" = "${compressor:-$algorithm}" ] ||
		bypassed_kib=$((bypassed_kib + data_kib))
}

# Sets $bypassed_kib to the swapped data that is elsewhere than the set-up meant it to be,
# or to nothing without a set-up. The kernel does not say whose slots zswap's pages have,
# so the disks' share is what remains of the swap in use.
# shellcheck disable=SC2016 # for awk
read_bypassed() {
	local compressor in_zram_kib=0 in_zswap on_disk rest

	bypassed_kib=
	compressor=$(expected_compressor)
	[ -n "$compressor$(our_devices)" ] || return 0
	bypassed_kib=0 in_zswap=$(meminfo Zswapped)
	read_page_size
	each_device count_device
	[ -n "$compressor" ] || bypassed_kib=$((bypassed_kib + in_zswap))
	on_disk=$(used_swap_kib '$1 != "zram"')
	if [ "$in_zswap" != 0 ]; then
		rest=$(($(used_swap_kib 1) - in_zswap - in_zram_kib - $(meminfo SwapCached)))
		on_disk=$((rest < 0 ? 0 : rest < on_disk ? rest : on_disk))
	fi
	bypassed_kib=$((bypassed_kib + on_disk))
}

show_bypassed() {
	read_bypassed
	[ -z "$bypassed_kib" ] || echo "past the set-up's algorithm: about $bypassed_kib KiB" \
		"of the $(used_swap_kib 1) KiB in swap"
}

# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash disable=SC2034,SC2154 # the parts share their variables
# Choosing the best route that the running kernel allows, and taking it.

DEFAULT_ALGORITHM=lzhuff
AUTO_RECOMPRESSOR=arith-max
# For a zram device that does not take the user's algorithm, smallest output first.
STOCK_ALGORITHMS="zstd lzo-rle lzo lz4"

# A device holds twice the RAM. Its table costs memory even while it is empty, hence the limit.
AUTO_SIZE='ram*2'
AUTO_SIZE_LIMIT_KIB=$((32 * 1024 * 1024))

# In front of zram, a page that leaves the pool stays in RAM, and only gets larger.
STACKED_POOL_PERCENT=80

# vm.swappiness weighs swapping against dropping file pages; 100 means that they cost the same.
RAM_SWAPPINESS=180
DISK_SWAPPINESS=100

read_auto_size() {
	read_size "${size_option:-$AUTO_SIZE}"
	[ -n "$size_option" ] || [ "$size_kib" -le $AUTO_SIZE_LIMIT_KIB ] ||
		size_kib=$AUTO_SIZE_LIMIT_KIB
}

auto_devices() {
	local candidate

	for candidate in $(our_devices); do
		! made_by_auto "$candidate" || echo "$candidate"
	done
}

# find_auto_device [ALGORITHM]: reuses the device of an earlier auto.
find_auto_device() {
	local candidate algorithm

	for candidate in $(auto_devices); do
		algorithm=$(selected "/sys/block/$candidate/comp_algorithm")
		[ "$algorithm" = "${1:-$algorithm}" ] && reuse_device "$candidate" && return
	done
	return 1
}

# Describes the zram swap that auto did not make, such as the distribution's.
existing_zram() {
	local candidate condition="\$1 == \"zram\""

	for candidate in $(auto_devices); do
		condition="$condition && \$5 != \"/dev/$candidate\""
	done
	describe_swaps "$condition"
}

# try_zram NAME: fails if the driver refuses the name, and then leaves no device.
try_zram() {
	find_auto_device "$1" && return
	need_memory "$(compressors_kib 1)" "starting $1" "Free some memory and try again."
	add_device
	if ! takes_algorithm "$1"; then
		need_algorithm "$1"
		if ! takes_algorithm "$1"; then
			remove_device "$PENDING" "$device" || exit 1
			device=
			return 1
		fi
	fi
	need_memory_for_device "$(amount "$size_kib")" 2
	[ "$1" = $AUTO_RECOMPRESSOR ] || takes_recompressor $AUTO_RECOMPRESSOR
	start_device "$(amount "$size_kib")" auto
}

add_stock_device() {
	local algorithm

	need_memory_for_device "$(amount "$size_kib")" 2
	add_device
	for algorithm in $STOCK_ALGORITHMS; do
		! takes_algorithm "$algorithm" || break
	done
	start_device "$(amount "$size_kib")" auto
}

# Each route_ function sets $route, $why, and $device if the route has a device of ours.

# route_zswap NAME DISKS
route_zswap() {
	route=zswap why="there is swap on a disk: $2"
	start_zswap "$1"
	untune zswap.max_pool_percent
	untune zswap.shrinker_enabled
	tune vm.swappiness $DISK_SWAPPINESS
}

# route_zram NAME, once try_zram has succeeded.
route_zram() {
	route=zram why="$why, and this kernel's zram takes $1"
	if zswap_is_on; then
		stop_zswap
		note "zswap is switched off, so that zram gets the pages"
	fi
	untune zswap.max_pool_percent
	untune zswap.shrinker_enabled
	tune vm.swappiness $RAM_SWAPPINESS
	[ -z "$(selected "/sys/block/$device/recomp_algorithm")" ] || start_timer
}

# route_stacked NAME
route_stacked() {
	route=zswap+zram
	start_zswap "$1"
	read_swaps
	[ -n "$(existing_zram)" ] || find_auto_device || add_stock_device
	[ "$(setting zswap.max_pool_percent)" -ge $STACKED_POOL_PERCENT ] ||
		tune zswap.max_pool_percent $STACKED_POOL_PERCENT
	# The shrinker would move pages from the pool to zram before the pool is full.
	tune zswap.shrinker_enabled N
	tune vm.swappiness $RAM_SWAPPINESS
}

# shellcheck disable=SC2016 # for awk
choose_route() {
	local disks

	read_swaps
	disks=$(describe_swaps '$1 != "zram"')
	if [ -n "$disks" ] && [ -d "$ZSWAP" ]; then
		route_zswap "$1" "$disks"
		return
	fi
	why="there is no swap on a disk"
	[ -z "$disks" ] || why="this kernel has no zswap"
	if try_zram "$1"; then
		route_zram "$1"
	elif [ -d "$ZSWAP" ]; then
		why="$why, and this kernel's zram does not take $1"
		route_stacked "$1"
	else
		die "this kernel has no zswap, and its zram does not take '$1'" "$(driver_remedy)" \
			"or name one of zram's own algorithms, such as zstd."
	fi
}

# A device of an earlier auto that this route does not use goes, if its pages fit in memory.
retire_devices() {
	local old

	for old in $(auto_devices); do
		[ "$old" != "$device" ] || continue
		remove_device "$STATE" "$old" || continue
		echo "/dev/$old: removed, as this set-up replaces it"
	done
}

report_route() {
	local limit

	case $route in
	zswap+zram) printf '%s\n' "auto: zswap in front of zram, because $why" ;;
	*) printf '%s\n' "auto: $route, because $why" ;;
	esac
	limit="pool up to $(setting zswap.max_pool_percent)% of the RAM"
	[ "$route" = zram ] || echo "zswap: on, $1, $limit"
	if [ -n "$device" ]; then
		echo "/dev/$device: $(amount "$size_kib") of swap," \
			"$(describe_algorithms "/sys/block/$device")"
	elif [ "$route" = zswap+zram ]; then
		printf '%s\n' "zram: the existing $(existing_zram), whose size also limits zswap"
	fi
	echo "vm.swappiness $(setting vm.swappiness), vm.page-cluster $(setting vm.page-cluster)"
}

# run_auto FUNCTION NAME: a whole set-up, along the route that the function takes.
run_auto() {
	read_auto_size
	begin_set_up
	device=
	"$1" "$2"
	# Reading ahead would decompress neighbouring pages that nobody has asked for.
	tune vm.page-cluster 0
	record route "$route"
	commit
	rm -f "$STATE/fallback"

	read_swaps
	report_route "$2"
	retire_devices
	read_swaps
	# The report has named the devices that zswap was put in front of.
	[ "$route:$device" = zswap+zram: ] || name_other_devices "$device"
	[ -z "$device" ] || warn_if_outranked "$device"
	warn_about_zswap
}

cmd_auto() {
	expect_name "$1"
	run_auto choose_route "$1"
}

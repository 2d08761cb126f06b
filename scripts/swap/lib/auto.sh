# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash disable=SC2034,SC2154 # the parts share their variables
# Choosing the best route that the running kernel allows, and taking it. A run sets these:
#
#   route, why   the route, and the reason for it
#   disk_kib     the size of all swap that is not in zram
#   place        where a device ahead of the others belongs; see auto_devices.sh
#   device       that device, if the route has one
#   reserve      the device behind the disks, if there is one
#   short_of_kib the size that a device would have had, with more memory available

DEFAULT_ALGORITHM=tans
# Above this size of page, the default is slower than zstd.
DEFAULT_PAGE_LIMIT_KIB=16
# This serves there, and where the module of an earlier release has stayed loaded.
SECOND_ALGORITHM=lzhuff

# zswap can hold no more than the swap behind it, so a disk below 1/4 of the RAM is no route.
SMALL_DISK_SHARE=4

# In front of zram, a page that leaves the pool stays in RAM, and only gets larger.
STACKED_POOL_PERCENT=80

# vm.swappiness weighs swapping against dropping file pages; 100 means that they cost the same.
RAM_SWAPPINESS=180
DISK_SWAPPINESS=100

# Sets $obstacle to the reason for which auto cannot use zswap, if there is one.
find_zswap_obstacle() {
	local group

	obstacle=
	group=$(unprotected_group)
	if [ ! -d "$ZSWAP" ]; then
		obstacle="this kernel has no zswap"
	elif zswap_is_on; then
		:
	elif zswap_is_too_dear; then
		obstacle="zswap would take $(amount "$(offline_scratch_kib)") for CPUs that are offline"
	elif [ -n "$group" ]; then
		obstacle="zswap would count against the memory limit of $group"
	fi
}

# Whether the route that is being set up has zswap. A device that is only tried has no route yet.
route_has_zswap() {
	[ "$route" = zswap ] || [ "$route" = zswap+zram ]
}

keep_zswap_defaults() {
	untune zswap.max_pool_percent
	untune zswap.shrinker_enabled
}

# route_zswap NAME
route_zswap() {
	route=zswap
	start_zswap "$1"
	keep_zswap_defaults
	# Where zswap was on before, the limited groups have been living with it.
	zswap_was_on || start_watcher
}

# Takes the route once a device has been made that the pages should reach directly.
route_zram() {
	route=zram
	if zswap_is_on; then
		stop_zswap
		note "zswap is switched off, so that zram gets the pages"
	fi
	record compressor
	keep_zswap_defaults
}

# Whether another tool's zram is as large as ours would be, and lets zswap have every page.
# shellcheck disable=SC2016 # for awk
existing_zram_suffices() {
	[ -z "$size_option$(auto_devices)" ] && [ -z "$(swap_that_takes_huge_pages)" ] || return 1
	read_auto_size "$1" "$place"
	[ "$(swap_kib '$1 == "zram"')" -ge "$size_kib" ]
}

# route_stacked NAME
route_stacked() {
	route=zswap+zram
	start_zswap "$1"
	read_swaps
	existing_zram_suffices "$1" || add_stock_device "$place" "$1"
	if [ "$place" = main ]; then
		[ "$(setting zswap.max_pool_percent)" -ge $STACKED_POOL_PERCENT ] ||
			tune zswap.max_pool_percent $STACKED_POOL_PERCENT
		# The shrinker would move pages from the pool to zram before the pool is full.
		tune zswap.shrinker_enabled N
	else
		keep_zswap_defaults
	fi
	start_watcher
}

# route_in_ram NAME
route_in_ram() {
	if try_zram "$place" "$1"; then
		why="$why, and this kernel's zram takes $1"
		route_zram
	elif [ -z "$obstacle" ]; then
		why="$why, and this kernel's zram does not take $1"
		route_stacked "$1"
	elif [ -d "$ZSWAP" ]; then
		add_stock_device "$place" "${STOCK_ALGORITHMS%% *}"
		route_zram
		warn "$1 is not in use: this kernel's zram does not take it, and $obstacle" \
			"$(driver_remedy)" "or insist on zswap: kcodec-swap zswap $1"
	else
		die "this kernel has no zswap, and its zram does not take '$1'" "$(driver_remedy)" \
			"or name one of zram's own algorithms, such as zstd."
	fi
}

# shellcheck disable=SC2016 # for awk
choose_route() {
	local disks huge

	disks=$(describe_swaps '$1 != "zram"') huge=$(swap_that_takes_huge_pages)
	find_zswap_obstacle
	if [ -z "$disks" ]; then
		why="there is no swap on a disk"
	elif [ -n "$obstacle" ]; then
		why=$obstacle
	elif [ "$place" = main ] && has_zram; then
		why="the swap on a disk is small: $disks"
	elif [ -n "$huge" ] && has_zram; then
		why="huge pages would go past zswap to $huge"
	else
		why="there is swap on a disk: $disks"
		route_zswap "$1"
		return
	fi
	route_in_ram "$1"
}

# A disk as large as the RAM is room enough. On Linux 7.3 a reserve would also take
# every other page from it, because areas without a priority of their own take turns.
wants_reserve() {
	if [ -n "$size_option" ]; then
		[ "$route" = zswap ]
	else
		[ "$place" = front ] && [ "$disk_kib" -lt "$(meminfo MemTotal)" ] && has_zram
	fi
}

# shellcheck disable=SC2016 # for awk
report_route() {
	case $route in
	zswap+zram) printf '%s\n' "auto: zswap in front of zram, because $why" ;;
	*) printf '%s\n' "auto: $route, because $why" ;;
	esac
	! route_has_zswap ||
		echo "zswap: on, $1, pool up to $(setting zswap.max_pool_percent)% of the RAM"
	if [ -n "$device" ]; then
		report_device "$device"
	elif [ "$route" = zswap+zram ]; then
		printf '%s\n' \
			"zram: the existing $(describe_swaps '$1 == "zram"'), whose size also limits zswap"
	fi
	[ -z "$reserve" ] || report_device "$reserve" " in reserve"
	[ -z "$(watcher_pids)" ] || echo "control groups with a memory limit: they swap past zswap"
	echo "vm.swappiness $(setting vm.swappiness), vm.page-cluster $(setting vm.page-cluster)"
}

warn_after_auto() {
	[ -z "$short_of_kib" ] ||
		warn "too little memory is available for a device of $(amount "$short_of_kib")" \
			"For the full size, run 'auto' again when more is free."
	[ "$route:$place:$reserve" != zswap:main: ] ||
		warn "zswap can hold no more than the $(amount "$disk_kib") of swap behind it" \
			"The zram driver, which would add room, does not load."
	# The report has named the devices that zswap was put in front of.
	[ "$route:$device" = zswap+zram: ] || name_other_devices "$device" "$reserve"
	[ -z "$device" ] || warn_if_outranked "$device"
	warn_about_zswap
	warn_about_udev_rules
	warn_about_oom_daemons
	warn_if_outdated
}

# run_auto FUNCTION NAME: a whole set-up, along the route that the function takes.
# shellcheck disable=SC2016 # for awk
run_auto() {
	local made swappiness=$RAM_SWAPPINESS

	[ -z "$size_option" ] || read_device_size "$size_option"
	begin_set_up
	read_swaps
	route='' device='' reserve='' short_of_kib=''
	place=main disk_kib=$(swap_kib '$1 != "zram"')
	[ $((disk_kib * SMALL_DISK_SHARE)) -lt "$(meminfo MemTotal)" ] || place=front
	"$1" "$2"
	! wants_reserve || add_reserve "$2"

	for made in $device $reserve; do
		[ -z "$(selected "/sys/block/$made/recomp_algorithm")" ] || start_timer
	done
	[ $place = main ] && [ "$route" != zswap ] || swappiness=$DISK_SWAPPINESS
	tune vm.swappiness $swappiness
	# Reading ahead would decompress neighbouring pages that nobody has asked for.
	tune vm.page-cluster 0
	record route "$route"
	commit
	rm -f "$STATE/fallback"
	route_has_zswap || stop_watcher "$STATE"

	read_swaps
	report_route "$2"
	retire_devices
	read_swaps
	warn_after_auto
}

# cmd_auto [NAME]
cmd_auto() {
	local name="${1-$DEFAULT_ALGORITHM}"

	expect_name "$name"
	read_page_size
	if [ $# != 0 ]; then
		:
	elif [ "$page_kib" -gt $DEFAULT_PAGE_LIMIT_KIB ]; then
		name=$SECOND_ALGORITHM
	elif ! is_compressor "$name" && is_compressor $SECOND_ALGORITHM; then
		name=$SECOND_ALGORITHM
		note "the kcodec that is loaded has no $DEFAULT_ALGORITHM, so this takes $name"
	fi
	run_auto choose_route "$name"
}

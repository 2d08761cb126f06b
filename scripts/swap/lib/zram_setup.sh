# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash disable=SC2034,SC2154 # the parts share their variables
# Making a zram device, and swapping to it. $device is the one being made.

# zram-generator and zram-tools take 100, and may start after us. Disks come below 0.
LEAST_PRIORITY=200
MOST_PRIORITY=32767

hot_add() {
	local number=0

	# The driver will take the lowest free number, and we may be killed before we hear of it.
	while [ -e /sys/block/zram$number ]; do
		number=$((number + 1))
	done
	record adding zram$number
	number=$(cat "$ZRAM_CONTROL/hot_add" 2>&1) ||
		die "cannot add a zram device" "${number:-cat gave no reason}"
	device=zram$number
}

# record_device ALGORITHM BYTES [MAKER PLACE]
record_device() {
	local diskseq

	read -r diskseq <"/sys/block/$device/diskseq"
	record "$device" "$1 $diskseq $2" "${3-}" "${4-}"
}

add_device() {
	load_zram
	hot_add
	if [ "$device" = zram0 ]; then
		record spare-zram0
		hot_add
	fi
	record_device - 0
	rm "$PENDING/adding"
}

# takes FILE NAME [VALUE]: selects the algorithm, if the driver lets us.
takes() {
	put "${3:-$2}" "/sys/block/$device/$1" && [ "$(selected "/sys/block/$device/$1")" = "$2" ]
}

takes_algorithm() {
	takes comp_algorithm "$1"
}

takes_recompressor() {
	[ -e "/sys/block/$device/recomp_algorithm" ] &&
		takes recomp_algorithm "$1" "algo=$1 priority=1"
}

driver_remedy() {
	if ! grep -qs O /sys/module/zram/taint && has_added_zram; then
		echo "The patched driver is installed, but the stock one is loaded. Reboot,"
	else
		echo "Install the patched driver (kcodec-zram-dkms and kcodec-zram-setup, or 'make zram'),"
	fi
}

# select_with FUNCTION NAME
select_with() {
	"$1" "$2" && return
	need_algorithm "$2"
	"$1" "$2" && return
	if kernel_is_before 6 12 || grep -qs O /sys/module/zram/taint; then
		die "this kernel's zram refuses '$2'" "${reason:-It chose another algorithm.}"
	fi
	die "this kernel's zram refuses '$2'" \
		"Since Linux 6.12 zram takes only its own algorithms, not the crypto API's." \
		"It has: $(tr -d '[]' <"/sys/block/$device/comp_algorithm" | xargs)" \
		"$(driver_remedy)" \
		"or use zswap, which needs no patch: kcodec-swap zswap $2, or kcodec-swap auto $2"
}

select_recompressor() {
	if [ -e "/sys/block/$device/recomp_algorithm" ]; then
		select_with takes_recompressor "$1"
	elif kernel_is_before 6 12; then
		die "this kernel's zram cannot recompress" \
			"That takes Linux 6.12 or later with the patched driver ('make zram')." \
			"Without it, leave out '$1'."
	else
		die "this kernel's zram cannot recompress" "$(driver_remedy)" "or leave out '$1'."
	fi
}

# need_memory_for_device SIZE COMPRESSORS, with $size_kib.
need_memory_for_device() {
	need_memory "$(device_kib "$2")" "an empty device of $1" "Try a smaller size."
}

# swapon_without_option PRIORITY REFUSAL: for a swapon that has refused -p with those words.
swapon_without_option() {
	case $2 in
	*option*) find_helper kcodec-swapon && try "$helper" "$1" "/dev/$device" && return ;;
	esac
	try swapon "/dev/$device"
}

# start_swapping [PLACE]: to the device, ahead of every other unless it is a reserve. If it
# fails, $reason says why.
# shellcheck disable=SC2016 # for awk
start_swapping() {
	local priority refusal=''

	if [ "${1-}" = reserve ]; then
		try swapon "/dev/$device"
		return
	fi
	read_swaps
	priority=$(query_swaps -v least=$LEAST_PRIORITY -v most=$MOST_PRIORITY '
		$2 >= least { least = $2 + 1 } END { print least < most ? least : most }')
	: "${priority:=$LEAST_PRIORITY}"
	if ! try swapon -p "$priority" "/dev/$device"; then
		refusal=$(printf '%s\n' "$reason" | head -n 1)
		swapon_without_option "$priority" "$refusal" || return 1
	fi
	read_swaps
	reason="swapon succeeded, but /proc/swaps lacks the device"
	is_swap "$device" || return 1
	[ "$swap_priority" = "$priority" ] ||
		warn "cannot give /dev/$device priority $priority, so it has $swap_priority" \
			"${refusal:-swapon ignored it.}" "The swapon of util-linux takes one."
}

# start_device SIZE [MAKER PLACE], with $size_kib.
start_device() {
	local bytes=$((size_kib * 1024))

	record_device "$(selected "/sys/block/$device/comp_algorithm")" $bytes "${2-}" "${3-}"
	put $bytes "/sys/block/$device/disksize" ||
		die "zram cannot make a device of $1" "$reason" "dmesg may say more."
	# Without devtmpfs, udev or mdev makes the node a moment later.
	[ -b "/dev/$device" ] || sleep 2
	[ -b "/dev/$device" ] || die "/dev/$device is missing, or is not a block device" \
		"Remove whatever has that name, and see that devtmpfs is mounted on /dev."
	try mkswap "/dev/$device" && start_swapping "${3-}" && return
	die "cannot swap to a device of $1" "$reason"
}

# Prints "ALGORITHM[, recompressor NAME][, writeback to DEVICE]" for a directory in sysfs.
describe_algorithms() {
	local recompressor backing

	recompressor=$(selected "$1/recomp_algorithm")
	backing=$(backing_device "$1")
	printf '%s%s%s\n' "$(selected "$1/comp_algorithm")" \
		"${recompressor:+, recompressor $recompressor}" "${backing:+, writeback to $backing}"
}

# reuse_device DEVICE [PLACE]: takes a device of an earlier run, if it has $size_kib and can
# be swap.
reuse_device() {
	reads_as $((size_kib * 1024)) "/sys/block/$1/disksize" || return 1
	device=$1
	read_swaps
	is_swap "$device" || start_swapping "${2-}"
}

# find_device DESCRIPTION: reuses a device of ours that describe_algorithms describes so.
find_device() {
	local candidate

	for candidate in $(our_devices); do
		[ "$(describe_algorithms "/sys/block/$candidate")" = "$1" ] &&
			reuse_device "$candidate" && return
	done
	return 1
}

# cmd_zram NAME SIZE [RECOMPRESSOR]
cmd_zram() {
	local description earlier=''

	expect_name "$1"
	read_device_size "$2"
	[ $# = 2 ] || expect_name "$3"
	begin_set_up
	[ -z "$writeback" ] || resolve_backing_device
	description="$1${3:+, recompressor $3}${writeback:+, writeback to $writeback}"

	if find_device "$description"; then
		earlier=" (set up already)"
	else
		need_memory_for_device "$2" $(($# - 1))
		[ -z "$writeback" ] || check_backing_device
		add_device
		select_with takes_algorithm "$1"
		[ $# = 2 ] || select_recompressor "$3"
		[ -z "$writeback" ] || attach_backing_device
		start_device "$2"
	fi
	[ -z "${3-}$writeback" ] || start_timer
	commit
	rm -f "$STATE/route" "$STATE/fallback"

	printf '%s\n' "/dev/$device: $2 of swap, $description$earlier"
	read_swaps
	name_other_devices "$device" ""
	warn_if_outranked "$device"
	warn_if_stacked
	warn_about_oom_daemons
}

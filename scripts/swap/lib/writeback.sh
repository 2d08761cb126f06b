# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash disable=SC2034,SC2154 # the parts share their variables
# The backing device of a zram device. $writeback is its path.

# Every file system and partition table leaves a mark within this much of the start.
MARKED_KIB=1024
# A step of writeback, in units of 4 KiB.
WRITEBACK_STEP=1024

resolve_backing_device() {
	[ -e "$writeback" ] || die "cannot write back to $writeback: there is no such device"
	[ -b "$writeback" ] || die "cannot write back to $writeback: it is not a block device" \
		"For a file, make a device with losetup."
	writeback=$(readlink -f -- "$writeback")
}

is_backing_device() {
	[ -b "$1" ] && [ "$(block_directory "$1")" = "$backing_directory" ]
}

# Prints what has the device. The kernel's own check misses every user that is not exclusive.
# shellcheck disable=SC2016 # for awk
user_of_backing_device() {
	local file path number="${backing_directory##*/}"

	awk -v number="$number" -v path="$writeback" '
		$3 == number || index($0, " " path " ") { print "it is mounted on " $5; exit }
		' /proc/self/mountinfo
	read_swaps
	for path in $(query_swaps '{ print $5 }'); do
		! is_backing_device "$(unescape "$path")" || echo "it is swap"
	done
	for file in "$backing_directory"/holders/*; do
		[ ! -e "$file" ] || echo "it is part of /dev/${file##*/}"
	done
	for file in /sys/block/zram*/backing_dev /sys/block/loop*/loop/backing_file; do
		if [ ! -e "$file" ] || ! is_backing_device "$(cat "$file")"; then
			continue
		fi
		file=${file#/sys/block/}
		echo "it is behind /dev/${file%%/*}"
	done
	! grep -qsx "$number" /sys/power/resume || echo "the machine hibernates to it"
	for file in /proc/[0-9]*/fd/*; do
		if [ ! -b "$file" ] || ! is_backing_device "$file"; then
			continue
		fi
		file=${file#/proc/}
		echo "process ${file%%/*} has it open"
	done
}

# An error message is not zeros either, so a device that cannot be read is not blank.
is_blank() {
	[ "$(head -c $((MARKED_KIB * 1024)) "$writeback" 2>&1 | tr -d '\0' | wc -c)" = 0 ]
}

# Prints what the device holds, if anything.
contents_of_backing_device() {
	local file found

	for file in "$backing_directory"/*/partition; do
		[ ! -e "$file" ] || { echo "it has partitions" && return; }
	done
	if blkid -V 2>/dev/null | grep -q util-linux; then
		found=$(blkid -p -s TYPE -s PTTYPE -o value "$writeback" 2>&1)
		case $?:$found in
		[02]:) ;;
		0:*) echo "it holds a file system or other data ($(echo "$found" | xargs))" ;;
		*) echo "it may hold a file system: ${found:-blkid finds several signatures}" ;;
		esac
	elif ! is_blank; then
		echo "it is not blank, so it may hold a file system (util-linux's blkid could tell)"
	fi
}

check_backing_device() {
	local found sectors refusal="cannot write back to $writeback"

	backing_directory=$(block_directory "$writeback")
	[ -e "$backing_directory" ] || die "$refusal: there is no such device"
	read -r sectors <"$backing_directory/size"
	[ "$sectors" -ge $((MARKED_KIB * 2)) ] || die "$refusal: it is smaller than $MARKED_KIB KiB"
	[ "$(medium_of_device "$backing_directory")" != zram ] ||
		die "$refusal: it is in zram itself"
	! reads_as 1 "$backing_directory/ro" || die "$refusal: it is read-only"
	found=$(user_of_backing_device | head -n 1)
	[ -z "$found" ] || die "$refusal, which is in use: $found" "Choose an unused device."
	found=$(contents_of_backing_device)
	[ -z "$found" ] || die "$refusal: $found" \
		"If nothing on it is needed, erase it: wipefs -a, or zeros over its first MiB."
	# zram keeps a bit for each page of the device.
	need_memory $((sectors / 8 / 8 / 1024)) "writeback to $writeback" "Try a smaller device."
}

attach_backing_device() {
	[ -e "/sys/block/$device/backing_dev" ] || die "this kernel's zram cannot write back" \
		"That takes CONFIG_ZRAM_WRITEBACK. Without it, leave out --writeback."
	put "$writeback" "/sys/block/$device/backing_dev" ||
		die "zram cannot write back to $writeback" "$reason"
}

# written_backing_device DEVICE: prints its backing device, if a page ever went there.
written_backing_device() {
	local writes=0

	[ ! -e "/sys/block/$1/bd_stat" ] || read -r _ _ writes <"/sys/block/$1/bd_stat"
	[ "$writes" = 0 ] || backing_device "/sys/block/$1"
}

# The next set-up would take the pages that are left there for someone's data.
blank_backing_device() {
	[ -b "$1" ] || return 0
	try dd if=/dev/zero of="$1" bs=${MARKED_KIB}k count=1 conv=fsync ||
		warn "cannot blank the start of $1" "$reason"
}

lift_writeback_limit() {
	[ -e "$STATE/limited.$1" ] || return 0
	put 0 "/sys/block/$1/writeback_limit_enable"
	rm -f "$STATE/limited.$1"
}

# write_back DEVICE: moves the idle pages that did not compress to the backing device.
# zram's limit on writes cuts that into steps, unless someone has set the limit against wear.
write_back() {
	local sys="/sys/block/$1" left=0

	if reads_as 1 "$sys/writeback_limit_enable" && [ ! -e "$STATE/limited.$1" ]; then
		put huge_idle "$sys/writeback" || reads_as 0 "$sys/writeback_limit" ||
			warn "writeback stopped early; no data is lost" "$reason"
		return 0
	fi
	: >"$STATE/limited.$1"
	put 1 "$sys/writeback_limit_enable"
	while [ "$left" = 0 ] && put $WRITEBACK_STEP "$sys/writeback_limit"; do
		put huge_idle "$sys/writeback" && break
		read -r left <"$sys/writeback_limit" || break
		[ "$left" = 0 ] || warn "writeback stopped early; no data is lost" "$reason"
		publish_counters "$1"
	done
	lift_writeback_limit "$1"
}

# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash disable=SC2034,SC2154 # the parts share their variables
# Telling our zram devices from other tools', and removing ours.

# selected FILE: the names in brackets in one of zram's lists of algorithms.
selected() {
	local line names=''

	[ -e "$1" ] || return 0
	while read -r line; do
		case $line in
		*\[*\]*) line=${line#*\[} && names="$names ${line%%\]*}" ;;
		esac
	done <"$1"
	echo "${names# }"
}

# backing_device DIRECTORY: where the device writes back to, if anywhere.
backing_device() {
	local path=none

	[ ! -e "$1/backing_dev" ] || read -r path <"$1/backing_dev"
	[ "$path" = none ] || printf '%s\n' "$path"
}

is_unused() {
	reads_as 0 "/sys/block/$1/disksize"
}

# is_recorded RECORDS DEVICE [DIRECTORY]: whether the device is still the one in our record.
# Its number may have been used again, but not its diskseq. Its algorithm or size changes if
# someone resets it and takes it over. DIRECTORY stands in for the one in sysfs.
is_recorded() {
	local sys="${3:-/sys/block/$2}" algorithm diskseq bytes found_diskseq found_bytes

	[ -e "$1/$2" ] && [ -e "$sys/diskseq" ] || return 1
	read -r algorithm diskseq bytes <"$1/$2"
	read -r found_diskseq <"$sys/diskseq"
	read -r found_bytes <"$sys/disksize"
	[ "$found_diskseq" = "$diskseq" ] || return 1
	[ "$found_bytes" = 0 ] ||
		[ "$(selected "$sys/comp_algorithm") $found_bytes" = "$algorithm $bytes" ]
}

is_ours() {
	is_recorded "$STATE" "$@"
}

our_devices() {
	local file

	for file in "$STATE"/zram*; do
		! is_ours "${file##*/}" || echo "${file##*/}"
	done
}

made_by_auto() {
	grep -qsx auto "$STATE/$1"
}

hot_remove() {
	local pause

	# udev opens a device for a moment after each change.
	for pause in 0.1 0.4 1.5; do
		put "${1#zram}" "$ZRAM_CONTROL/hot_remove" && return
		sleep $pause
	done
	put "${1#zram}" "$ZRAM_CONTROL/hot_remove"
}

# remove_device RECORDS DEVICE
remove_device() {
	local written_to remedy

	read_swaps
	if is_swap "$2" && ! stop_swapping "$2" "$swap_used_kib"; then
		case $reason in
		*'its limit'*) remedy="Raise that group's memory.max or add other swap, and try again." ;;
		*memory*) remedy="Free some memory or add swap on a disk, and try again." ;;
		*) remedy="Nothing is lost. dmesg may say more." ;;
		esac
		say "cannot empty /dev/$2, so it stays" "$reason" "$remedy"
		return 1
	fi
	written_to=$(written_backing_device "$2")
	if ! hot_remove "$2"; then
		case $reason in
		*busy*) say "/dev/$2 is in use, so it stays" "Unmount or close it and try again." ;;
		*) say "cannot remove /dev/$2" "$reason" ;;
		esac
		return 1
	fi
	rm -f "$1/$2" "$STATE/limited.$2"
	[ -z "$written_to" ] || blank_backing_device "$written_to"
}

# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash disable=SC2034,SC2154 # the parts share their variables
# Undoing the changes that a directory of records lists: all of them for "off", or those of
# one set-up that has failed.

# forget_lost_devices RECORDS: those that someone else has removed, or taken over.
forget_lost_devices() {
	local file

	for file in "$1"/zram*; do
		is_recorded "$1" "${file##*/}" || rm -f "$file"
	done
}

# remove_devices RECORDS
remove_devices() {
	local file name status=0

	forget_lost_devices "$1"
	for file in "$1"/zram*; do
		[ -e "$file" ] || continue
		name=${file##*/}
		if remove_device "$1" "$name"; then
			echo "/dev/$name: removed"
		else
			status=1
		fi
	done
	if [ -e "$1/adding" ]; then
		read -r name <"$1/adding"
		! is_unused "$name" || hot_remove "$name"
		rm "$1/adding"
	fi
	return $status
}

# release_driver RECORDS
release_driver() {
	if [ -e "$1/spare-zram0" ] && is_unused zram0; then
		hot_remove zram0
	fi
	[ ! -e "$1/loaded-zram" ] || unload_zram
	rm -f "$1/spare-zram0" "$1/loaded-zram"
}

# undo RECORDS: removes each record whose change it has undone.
undo() {
	local status=0

	if remove_devices "$1"; then
		release_driver "$1"
		stop_timer "$1"
	elif [ -e "$1/route" ]; then
		# The device that stays still needs the settings that auto chose for it.
		return 1
	else
		status=1
	fi
	restore_zswap "$1" || status=1
	stop_watcher "$1"
	restore_tuning "$1" || status=1
	rm -f "$1/route"
	return $status
}

cmd_off() {
	local had_zswap=false status=0

	need_root
	[ -e "$STATE" ] || [ -e "$LOCKS" ] || return 0
	lock_state
	[ ! -e "$STATE/zswap" ] || had_zswap=true
	undo "$STATE" || status=1
	! $had_zswap || show_zswap
	[ $status != 0 ] || rm -rf "$STATE"
	return $status
}

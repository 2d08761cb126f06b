# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash disable=SC2034,SC2154 # the parts share their variables
# What "off" has to undo, kept so that a set-up can be killed at any point.
#
# $STATE holds one record, a small file, for each change:
#
#   zramN        a device of ours: "ALGORITHM DISKSEQ BYTES", and "auto" and its place if auto made it
#   adding       the device that the driver is about to add
#   spare-zram0  we added zram0, only to leave it to other tools
#   loaded-zram  we loaded the driver
#   zswap        zswap's earlier settings
#   compressor   the algorithm that zswap should have, or nothing if it should be off
#   watcher      we started kcodec-watch
#   tuned.NAME   a setting: its value before this set-up, ours, and the one before any set-up
#   timer        we started the timer
#   route        the route that auto chose
#   fallback     the arguments that failed at boot
#   boot         the boot that the records belong to, for a /run that outlives it
#
# A set-up writes each record into $PENDING before it makes the change. When it has succeeded,
# it renames $PENDING to $COMMITTED, and then moves the records into $STATE. So the next
# command undoes a $PENDING that it finds, and finishes moving a $COMMITTED.

STATE=/run/kcodec-swap
PENDING=$STATE/pending
COMMITTED=$STATE/committed
BOOT_ID=/proc/sys/kernel/random/boot_id

state_is_locked=false

# write_record DIRECTORY NAME LINE...: the record appears whole, or not at all.
write_record() {
	local directory="$1" name="$2"

	shift 2
	put "$(printf '%s\n' "$@")" "$directory/.new" &&
		try mv "$directory/.new" "$directory/$name" && return
	die "cannot write to $directory, so 'off' would not know what to undo" "$reason"
}

# record NAME [LINE...]
record() {
	write_record $PENDING "$@"
}

move_committed_records() {
	local file

	for file in "$COMMITTED"/*; do
		[ -e "$file" ] || continue
		# "off" goes back to the settings that zswap had before the first set-up.
		[ "${file##*/}" = zswap ] && [ -e $STATE/zswap ] && continue
		mv -f "$file" $STATE || return
	done
	rm -rf $COMMITTED
}

commit() {
	try mv $PENDING $COMMITTED && try move_committed_records && return
	die "cannot write to $STATE, so 'off' would not know what to undo" "$reason"
}

# Whatever cannot be undone yet is left for "off".
roll_back() {
	if undo $PENDING >/dev/null; then
		rm -rf $PENDING
	else
		commit
	fi
}

is_from_an_earlier_boot() {
	[ -e $STATE/boot ] && [ "$(cat $STATE/boot)" != "$(cat $BOOT_ID)" ]
}

needs_recovery() {
	[ -d $PENDING ] || [ -d $COMMITTED ] || is_from_an_earlier_boot
}

recover() {
	! is_from_an_earlier_boot || rm -rf $STATE
	[ ! -d $COMMITTED ] || move_committed_records
	if [ -d $PENDING ]; then
		note "cleaning up after a set-up that was killed halfway"
		roll_back
	fi
}

release_state() {
	rm -f $STATE/.new
	set -- $STATE/*
	[ "$*" != $STATE/boot ] || rm -f $STATE/boot
	rmdir $STATE 2>/dev/null
	# Asking removes the claim of a recompression that was killed.
	is_locked recompress
	unlock state
}

finish() {
	trap '' HUP INT PIPE TERM
	abort_swapoff
	if $state_is_locked; then
		[ ! -d $PENDING ] || roll_back
		release_state
	else
		unlock state
	fi
}

# Until the script ends, no other run changes anything.
lock_state() {
	need_root
	trap finish EXIT
	trap 'exit 1' HUP INT PIPE TERM
	lock state
	state_is_locked=true
	recover
}

# If the script ends before "commit", all changes from here on are undone.
begin_set_up() {
	lock_state
	try mkdir -p $PENDING || die "cannot keep notes in $STATE, so nothing was changed" "$reason"
	[ -e $STATE/boot ] || write_record $STATE boot "$(cat $BOOT_ID)"
	forget_lost_devices "$STATE"
}

# For the commands that set nothing up, and so must not wait for a run that does.
recover_if_possible() {
	if needs_recovery && [ "$(id -u)" = 0 ] && [ -w $STATE ] && try_lock state; then
		recover
		release_state
	fi
}

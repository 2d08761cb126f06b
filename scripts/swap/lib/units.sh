# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash disable=SC2034,SC2154 # the parts share their variables
# What the systemd units run, and starting the timer.

TIMER=kcodec-swap-recompress.timer

# The kernel never recompresses or writes back by itself.
start_timer() {
	if [ ! -d /run/systemd/system ]; then
		note "there is no systemd, so run 'kcodec-swap recompress 3600' hourly from cron"
	elif ! systemctl -q is-active $TIMER 2>/dev/null; then
		record timer
		# At boot, the timer may have to wait for the very unit that runs us.
		try systemctl --no-block start $TIMER && return
		rm "$PENDING/timer"
		warn "cannot start $TIMER, so run 'kcodec-swap recompress' yourself" "$reason"
	fi
}

# stop_timer RECORDS: unless someone has enabled it since.
stop_timer() {
	[ -e "$1/timer" ] || return 0
	systemctl -q is-enabled $TIMER 2>/dev/null || systemctl --no-block stop $TIMER 2>/dev/null
	rm "$1/timer"
}

# The timer's run, for which it is no failure to find nothing to do.
cmd_unit_recompress() {
	local device stepped=''

	if [ $# = 0 ]; then
		read_config KCODEC_IDLE_SECONDS "${KCODEC_IDLE_SECONDS-}"
		set -- "${value:-$DEFAULT_IDLE_SECONDS}"
	fi
	begin_recompression "$1"
	for device in $devices; do
		if has_steps || [ -z "$(recompressors "$device")" ]; then
			stepped="$stepped $device"
		else
			note "/dev/$device is left alone: this kernel may not work in short steps"
		fi
	done
	devices=$stepped
	[ -z "$devices" ] || recompress_devices "$1"
}

# fall_back ARGUMENT...: ends the script if that set-up succeeds. $configured is what failed.
fall_back() {
	[ "$*" != "$configured" ] || return 0
	attempt=$("$self" "$@" 2>&1) || return 0
	warn "'kcodec-swap $configured' failed, so this falls back to 'kcodec-swap $*'"
	printf '%s\n' "$attempt"
	put "$configured" "$STATE/fallback"
	exit 0
}

# The unit's condition. A file that cannot be read meets it, so that the start fails and says why.
cmd_unit_wanted() {
	value=$(read_boot_arguments 2>/dev/null && echo "$value") && [ -z "$value" ] || return 0
	read_boot_arguments
	note "KCODEC_SWAP in $CONFIG asks for no swap, so nothing is set up"
	return 1
}

# On the way to a soft reboot, systemd switches the swap off itself once the programs have
# ended. Doing it here would decompress their pages first. The next start takes the device again.
cmd_unit_stop() {
	[ "$(systemctl is-system-running 2>/dev/null)" = stopping ] || cmd_off
}

# The boot unit's run, with the arguments in the file unless it is given some.
cmd_unit_start() {
	if [ $# = 0 ]; then
		read_boot_arguments
		[ -n "$value" ] || return 0
		set -f
		# shellcheck disable=SC2086 # a list of words
		set -- $value
		set +f
	fi
	case $1 in
	auto | zswap | zram) start_or_fall_back "$@" ;;
	off) cmd_off ;;
	*) misuse "'$*' is no set-up: KCODEC_SWAP starts with auto, zswap or zram, or is \"no\"" ;;
	esac
}

# After a kernel upgrade, the modules or the patched driver may be gone. The fallbacks give up
# as little of the configured set-up as they can. Arguments that make no sense get none,
# because any would be a guess at what was meant.
start_or_fall_back() {
	local name size

	configured=$* attempt=''
	need_root
	"$self" "$@"
	case $? in
	0)
		read_swaps
		[ "$1" = zswap ] && [ -z "$swaps" ] || return 0
		warn "zswap has no swap device, so this falls back to one in RAM"
		size_option='' why="there is no swap on a disk, and the unit asks for zswap"
		run_auto route_stacked "$2"
		return
		;;
	2) say "cannot use KCODEC_SWAP=\"$*\"; correct it in $CONFIG" && exit 2 ;;
	esac

	read_arguments "$@"
	name=${first:-$DEFAULT_ALGORITHM} size=$size_option
	if [ "$command" = zram ] && [ "$count" -ge 2 ]; then
		size=$second
		[ -z "$writeback" ] || fall_back zram "$name" "$size" --writeback "$writeback"
		[ "$count" = 2 ] || fall_back zram "$name" "$size" "$third"
		fall_back zram "$name" "$size"
	fi
	for name in "$name" $DEFAULT_ALGORITHM $SECOND_ALGORITHM $STOCK_ALGORITHMS; do
		[ -z "$size" ] || fall_back auto "$name" --size "$size"
		fall_back auto "$name"
	done
	printf '%s\n' "$attempt" >&2
	die "no fallback works either"
}

# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash disable=SC2034,SC2154 # the parts share their variables
# earlyoom and systemd-oomd's swap rule act only when the swap is nearly full. A device that
# is larger than the RAM can fill never gets there, so they need another threshold.

# Data that shrinks 2:1 has filled the RAM when zram holds this percentage of it.
REACHABLE_PERCENT=160
# Both daemons act at this percentage of free swap by default.
DEFAULT_FREE_PERCENT=10

# Prints the percentage of the swap that is still free when such data has filled the RAM.
# shellcheck disable=SC2016 # for awk
unreachable_percent() {
	local total unreachable

	total=$(swap_kib 1)
	unreachable=$(($(swap_kib '$1 == "zram"') - $(meminfo MemTotal) * REACHABLE_PERCENT / 100))
	echo $((unreachable > 0 ? (100 * unreachable + total - 1) / total : 0))
}

# earlyoom_percent PID: its -s, or 100 if it has -S, which is no percentage.
earlyoom_percent() {
	tr '\0' ' ' <"/proc/$1/cmdline" | sed -n 's/.* -S.*/100/p; t; s/.* -s *\([0-9]*\).*/\1/p'
}

# The rest of the last SwapUsedLimit= in the daemon's files.
oomd_percent() {
	cat /etc/systemd/oomd.conf /usr/lib/systemd/oomd.conf.d/*.conf \
		/etc/systemd/oomd.conf.d/*.conf 2>/dev/null |
		awk -F = '$1 ~ /^ *SwapUsedLimit *$/ && $2 ~ /%/ { free = 100 - int($2) } END { print free }'
}

# warn_if_blind DAEMON PERCENT REMEDY, with $needed.
warn_if_blind() {
	local percent="${2:-$DEFAULT_FREE_PERCENT}"

	# Whoever has raised the threshold has chosen it for their own data.
	[ "$percent" -le $DEFAULT_FREE_PERCENT ] && [ "$percent" -lt "$needed" ] || return 0
	warn "$1 waits until only $percent% of the swap is free, but the RAM may run out at $needed%" \
		"$3" "That is for data that shrinks 2:1. See \"Out-of-memory daemons\" in kcodec-swap(8)."
}

warn_about_oom_daemons() {
	local needed pid

	needed=$(unreachable_percent)
	[ "$needed" -gt $DEFAULT_FREE_PERCENT ] || return 0
	pid=$(processes_named earlyoom | head -n 1)
	[ -z "$pid" ] || warn_if_blind earlyoom "$(earlyoom_percent "$pid")" \
		"Add '-s $needed' to EARLYOOM_ARGS in /etc/default/earlyoom, and restart it."
	[ -z "$(processes_named systemd-oomd)" ] ||
		warn_if_blind "systemd-oomd's swap rule" "$(oomd_percent)" \
			"Set SwapUsedLimit=$((100 - needed))% in /etc/systemd/oomd.conf, and restart it."
}

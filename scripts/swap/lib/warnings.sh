# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash disable=SC2034,SC2154 # the parts share their variables
# What the user should know about a set-up that works, but not as they may think. All of these
# need $swaps.

# shellcheck disable=SC2016 # for awk
warn_if_stacked() {
	zswap_is_on && [ -n "$(describe_swaps '$1 == "zram"')" ] || return 0
	# On these two routes, auto has put zswap there on purpose.
	! grep -qsxE 'zswap|zswap\+zram' "$STATE/route" || return 0
	warn "zswap is on in front of zram, and takes the pages before zram sees them" \
		"The zram swap is $(describe_swaps '$1 == "zram"')." \
		"Use one of the two. To keep zram: echo N >$ZSWAP/enabled"
}

warn_about_zswap() {
	zswap_is_on || return 0
	[ -n "$swaps" ] || warn "there is no swap device, and zswap does nothing without one" \
		"Add one with swapon, or let 'kcodec-swap auto' make one in RAM."
	if kernel_is_before 6 2 && reads_as zsmalloc "$ZSWAP/zpool"; then
		note "on Linux 6.1, zsmalloc ends zswap's writeback" \
			"A full pool keeps its oldest pages, and sends newer ones to the swap device."
	fi
	warn_if_stacked
	warn_about_huge_pages
}

# warn_if_outranked DEVICE
warn_if_outranked() {
	local rivals

	is_swap "$1" && ! is_reserve "$1" || return 0
	rivals=$(describe_swaps "\$5 != \"/dev/$1\" && \$2 >= $swap_priority")
	[ -n "$rivals" ] || return 0
	warn "/dev/$1 has priority $swap_priority, so it does not get the pages before $rivals" \
		"To change that, swapoff one of them, and swapon it with another priority (-p)."
}

# name_other_devices DEVICE RESERVE: the other zram devices that are swap.
# shellcheck disable=SC2016 # for awk
name_other_devices() {
	local path maker algorithm

	for path in $(query_swaps '$1 == "zram" { print $5 }'); do
		case $path in "/dev/$1" | "/dev/$2") continue ;; esac
		maker="another tool's"
		! is_ours "${path##*/}" || maker="from an earlier run"
		algorithm=$(selected "/sys/block/${path##*/}/comp_algorithm")
		note "$path (${algorithm:+$algorithm, }$maker) is swap too, and keeps its pages"
	done
}

# Everything that "status" has to warn of.
warn_about_set_up() {
	local device

	if [ -e "$STATE/fallback" ]; then
		warn "this is a fallback, because 'kcodec-swap $(cat "$STATE/fallback")' failed" \
			"The reason is in: journalctl -b -u kcodec-swap"
	fi
	if [ -d "$PENDING" ] && ! is_locked state; then
		warn "a set-up was killed halfway" "Any command that root runs cleans it up."
	fi
	warn_if_undone
	warn_if_outdated
	warn_about_zswap
	warn_about_oom_daemons
	for device in $devices_of_ours; do
		warn_if_outranked "$device"
	done
}

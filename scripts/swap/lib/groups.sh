# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash disable=SC2034,SC2154 # the parts share their variables
# Control groups that have a memory limit. zswap would count against it, so kcodec-watch
# sends their pages past zswap. The head of ../watch.c says how.

CGROUPS=/sys/fs/cgroup
WATCHER=kcodec-watch

# group_settings FILE DEFAULT: prints "VALUE GROUP" for each group whose file says otherwise.
group_settings() {
	find $CGROUPS -name "$1" -exec grep -Hsvx "$2" {} + 2>/dev/null |
		sed 's|^\(.*\)/[^/]*:\([^:]*\)$|\2 \1|'
}

# Only the second version of control groups charges for zswap.
groups_pay_for_zswap() {
	grep -qsw memory $CGROUPS/cgroup.controllers
}

# Prints one group that zswap would harm for want of the watcher, if there is any.
unprotected_group() {
	find_helper $WATCHER || group_settings memory.max max | sed 's/^[^ ]* //; q'
}

# Anyone can give a process that name, so only root's count.
watcher_pids() {
	local pid

	for pid in $(processes_named $WATCHER); do
		[ "$(stat -c %u "/proc/$pid" 2>/dev/null)" != 0 ] || echo "$pid"
	done
}

start_watcher() {
	groups_pay_for_zswap && [ -z "$(watcher_pids)" ] || return 0
	reason="$WATCHER is not installed"
	if find_helper $WATCHER; then
		record watcher
		try "$helper" start && return
		rm "$PENDING/watcher"
	fi
	warn "zswap will count against the memory limit of a control group, such as a container's" \
		"$reason" "Write 0 to the memory.zswap.max of each group that has a limit."
}

# stop_watcher RECORDS
stop_watcher() {
	local pid

	[ -e "$1/watcher" ] || return 0
	for pid in $(watcher_pids); do
		kill -KILL "$pid"
		# While it lives, it would set each group again.
		while read_process "$pid"; do
			sleep 0.05
		done
	done
	! find_helper $WATCHER || "$helper" undo
	rm "$1/watcher"
}

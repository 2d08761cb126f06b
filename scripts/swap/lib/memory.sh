# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash disable=SC2034,SC2154 # the parts share their variables
# Whether a step fits in memory. The kernel does not refuse one that does not: it calls the
# OOM killer.

# An allowance for one compressor on one CPU: its workspace, the crypto API's two buffers of
# 128 KiB, and the buffer of zswap or zram.
COMPRESSOR_KIB=1024
SCRATCH_KIB=256
# Emptying a device must leave this share of the RAM available, but no more than the limit.
RESERVE_SHARE=32
RESERVE_LIMIT_KIB=262144

swapoff_pid=

# table_kib SIZE_KIB: what an empty device takes. For each page, zram has a table entry of
# 24 bytes and swap has 3 bytes. From Linux 7.0 it is 16 bytes in all.
table_kib() {
	local bytes=16

	! kernel_is_before 7 0 || bytes=27
	read_page_size
	echo $(($1 * bytes / page_kib / 1024))
}

# compressors_kib COUNT. A virtual machine may have hundreds of possible CPUs, but the kernel
# makes workspaces only for those that are online.
compressors_kib() {
	echo $(($1 * COMPRESSOR_KIB * $(count_cpus online)))
}

# Before Linux 6.15, zswap's two buffers are the exception: each possible CPU gets them.
offline_scratch_kib() {
	local cpus=0

	! kernel_is_before 6 15 || cpus=$(($(count_cpus possible) - $(count_cpus online)))
	echo $((cpus * SCRATCH_KIB))
}

# device_kib COMPRESSORS: what an empty device of $size_kib takes.
device_kib() {
	echo $(($(table_kib "$size_kib") + $(compressors_kib "$1")))
}

# can_spare KIB: programs keep at least half of the available memory. Sets $available_kib.
can_spare() {
	available_kib=$(meminfo MemAvailable)
	[ "$1" -le $((available_kib / 2)) ]
}

# need_memory KIB SUBJECT REMEDY
need_memory() {
	can_spare "$1" && return
	set -- "$(amount "$1")" "$2" "$3" "$(amount "$available_kib")"
	die "$2 needs $1 of memory at once, and $4 are available" \
		"kcodec-swap takes at most half of what is available." "$3"
}

reserve_kib() {
	local kib=$(($(meminfo MemTotal) / RESERVE_SHARE))

	echo $((kib < RESERVE_LIMIT_KIB ? kib : RESERVE_LIMIT_KIB))
}

# Where a device's pages can go: to memory, and on to swap that is not in memory itself.
# shellcheck disable=SC2016 # for awk
room_kib() {
	echo $(($(meminfo MemAvailable) + $(free_swap_kib '$1 == "disk"')))
}

# overfull_group SWAPPED_KIB OTHER_SWAP_KIB: prints "NEEDED_KIB ROOM_KIB NAME" for a control
# group that its own pages would push over its limit, however much memory the machine has.
overfull_group() {
	find "$CGROUPS" -name memory.max 2>/dev/null | awk -v most="$1" -v other="$2" '
	function first_line(file, line) {
		getline line <file
		close(file)
		return line
	}
	{
		group = substr($0, 1, length($0) - length("/memory.max"))
		limit = first_line($0)
		if (limit !~ /^[0-9]/)
			next
		needed = first_line(group "/memory.swap.current") / 1024
		room = (limit - first_line(group "/memory.current")) / 1024 + other
		counters = group "/memory.stat"
		while ((getline line <counters) > 0) {
			split(line, field, " ")
			if (field[1] ~ /^(active_file|inactive_file|swapcached)$/)
				room += field[2] / 1024
		}
		close(counters)
		if (needed > most)
			needed = most
		if (room < 0)
			room = 0
		if (needed > room) {
			printf "%.0f %.0f %s\n", needed, room, group
			exit
		}
	}'
}

# pages_fit DEVICE USED_KIB: whether the swap device can be emptied. If not, $reason says why.
pages_fit() {
	local held needed reserve room group others="\$5 != \"/dev/$1\""

	[ "$2" != 0 ] || return 0
	read -r _ _ held _ <"/sys/block/$1/mm_stat"
	held=$((held / 1024))
	[ -n "$(describe_swaps "$others")" ] || held=$((held + $(meminfo Zswap)))
	# The compressed copies free their memory late, so only half of it is counted on.
	needed=$(($2 > held / 2 ? $2 - held / 2 : 0))
	reserve=$(reserve_kib)
	needed=$((needed + (needed < reserve ? needed : reserve)))
	room=$(room_kib)
	reason="Its pages need $(amount $needed) of memory, and $(amount "$room") are available."
	[ $needed -le "$room" ] || return 1

	read -r needed room group <<-EOF
		$(overfull_group "$2" "$(free_swap_kib "$others")")
	EOF
	[ -n "$group" ] || return 0
	needed=$(amount "$needed")
	reason="The pages of $group need $needed, and its limit leaves $(amount "$room")."
	return 1
}

abort_swapoff() {
	[ -n "$swapoff_pid" ] || return 0
	kill "$swapoff_pid" 2>/dev/null
	wait "$swapoff_pid" 2>/dev/null
	swapoff_pid=
}

# stop_swapping DEVICE USED_KIB: if it fails, $reason says why. Programs go on allocating
# while a large device is emptied, so swapoff is stopped if the reserve runs low.
stop_swapping() {
	local reserve room status errors="$LOCKS/state.$identity/errors"

	pages_fit "$1" "$2" || return 1
	reserve=$(reserve_kib)
	if [ "$2" -le "$reserve" ]; then
		try swapoff "/dev/$1"
		return
	fi
	swapoff "/dev/$1" >"$errors" 2>&1 &
	swapoff_pid=$!
	while sleep 0.1 && read_process $swapoff_pid; do
		room=$(room_kib)
		if [ "$room" -lt $((reserve / 2)) ]; then
			abort_swapoff
			reason="Only $(amount "$room") of memory were left,"
			reason="$reason and $(amount "$reserve") should stay free."
			return 1
		fi
		read_swaps
	done
	wait $swapoff_pid
	status=$? swapoff_pid=
	reason=$(cat "$errors")
	: "${reason:=swapoff failed with status $status, and gave no reason}"
	[ $status = 0 ]
}

# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash disable=SC2034,SC2154 # the parts share their variables
# Recompressing idle pages, in steps.
#
# A write to zram's "recompress" ignores signals and holds up suspend, so each write is limited
# with max_pages. The driver does not say how many pages it found. But it tries a page only once
# for each marking as idle, so the work is done when the limits add up to the pages stored.

# A step should take this many hundredths of a second, beyond the driver's scan of its table.
STEP_TICKS=20
LEAST_STEP_PAGES=16
# Steps grow beyond this only while they gain nothing, which ends a finished job quickly.
MOST_STEP_PAGES=4096
# From Linux 6.13, each write first builds a list of all the idle pages.
LIST_BYTES_PER_PAGE=32
# While other programs want our CPU, a pause is this many times as long as the step before it.
PAUSE_FACTOR=9

# From Linux 6.15 a step can be preempted while it holds locks that page faults need. At a low
# priority, a busy CPU would keep it there for many seconds. So the steps run at normal
# priority, whatever the caller's, and give way between them.
become_normal_priority() {
	chrt --other -p 0 $$
	renice 0 -p $$
	ionice -c 3 -p $$
} >/dev/null 2>&1

# Sets $now_ticks, in hundredths of a second.
read_clock() {
	read -r now_ticks _ </proc/uptime
	now_ticks=$((${now_ticks%.*} * 100 + 1${now_ticks#*.} - 100))
}

# Pauses if the last step had to share its CPU. Either clock may be a tick off.
give_way() {
	local ticks=$((spent * PAUSE_FACTOR))

	[ $((elapsed - spent)) -gt $((spent / 4 + 2)) ] || return 0
	# A signal is handled at once only during "wait".
	sleep "$((ticks / 100)).$((ticks / 10 % 10))" >/dev/null 2>&1 &
	wait $!
}

# Sets the device's counters in pages, and $compressed in bytes.
read_counters() {
	local data same

	read -r data compressed _ _ _ same _ huge _ <"/sys/block/$1/mm_stat" || return 1
	stored=$((data / 1024 / page_kib - same))
} 2>/dev/null

# From Linux 7.2, reading most of a device's files waits for the running step. So "status"
# reads the copies that we keep in our claim on the lock.
publish() {
	local name copies="$LOCKS/recompress.$identity/copies"

	mkdir "$copies"
	for name in initstate disksize diskseq comp_algorithm recomp_algorithm \
		backing_dev mm_stat bd_stat; do
		[ ! -e "/sys/block/$1/$name" ] || cat "/sys/block/$1/$name" >"$copies/$name"
	done
	mv "$copies" "${copies%/*}/$1"
} 2>/dev/null

publish_counters() {
	local name line copies="$LOCKS/recompress.$identity/$1"

	for name in mm_stat bd_stat; do
		read -r line <"/sys/block/$1/$name" && echo "$line" >"$copies/.new" &&
			mv "$copies/.new" "$copies/$name"
	done
} 2>/dev/null

# to_terminal FORMAT [ARGUMENT...]: prints nothing unless one of the outputs is a terminal.
# shellcheck disable=SC2059 # the caller's format
to_terminal() {
	if [ -t 2 ]; then
		printf "$@" >&2
	elif [ -t 1 ]; then
		printf "$@"
	fi
}

clear_progress() {
	to_terminal '\r      \r'
}

# stop_early DEVICE DETAIL...
stop_early() {
	local device="$1"

	shift
	clear_progress
	[ -e "/sys/block/$device" ] || set -- "The device was removed."
	say "recompression of /dev/$device stopped early; no data is lost" "$@"
	return 1
}

# step_fits DEVICE PAGES. The old copies leave holes, which only compaction gives back.
step_fits() {
	local needed=$((($2 < MOST_STEP_PAGES ? $2 : MOST_STEP_PAGES) * page_kib))

	kernel_is_before 6 13 || needed=$((needed + stored * LIST_BYTES_PER_PAGE / 1024))
	can_spare $needed && return
	put 1 "/sys/block/$1/compact"
	can_spare $needed && return
	needed=$(amount $needed)
	stop_early "$1" \
		"A step needs $needed of memory, and $(amount "$available_kib") are available."
}

# timed_put VALUE FILE: sets $spent to its CPU time, and $elapsed to the time on the clock.
timed_put() {
	read_process $$
	read_clock
	spent=$process_ticks elapsed=$now_ticks
	put "$@" || return 1
	read_process $$
	read_clock
	spent=$((process_ticks - spent)) elapsed=$((now_ticks - elapsed))
}

# run_steps DEVICE TYPE PAGES ALGORITHM_ARGUMENTS: covers that many pages of that type.
run_steps() {
	local left="$3" pages=1 budget='' before

	while [ "$left" -gt 0 ]; do
		pages=$((pages < left ? pages : left))
		step_fits "$1" $pages || return 1
		before=$compressed
		timed_put "type=$2 $4 max_pages=$pages" "/sys/block/$1/recompress" ||
			stop_early "$1" "$reason" || return 1
		left=$((left - pages)) covered=$((covered + pages))
		read_counters "$1" || stop_early "$1" "Its counters cannot be read." || return 1
		[ "$compressed" = "$before" ] || publish_counters "$1"
		to_terminal '\r  %3d%%' $((100 * covered / total))
		give_way

		# The first step is of one page, and so shows what the scan costs.
		: "${budget:=$((STEP_TICKS + 2 * (marking_ticks + spent)))}"
		if [ "$spent" -gt "$budget" ]; then
			pages=$((pages * budget / spent))
		elif [ $((2 * spent)) -gt "$budget" ]; then
			:
		elif [ $pages -lt $MOST_STEP_PAGES ] ||
			{ [ "$2" = idle ] && [ "$compressed" -ge "$before" ]; }; then
			pages=$((2 * pages))
		fi
		pages=$((pages > LEAST_STEP_PAGES ? pages : LEAST_STEP_PAGES))
	done
}

# mark_idle DEVICE SECONDS
mark_idle() {
	local age="$2"

	[ "$age" != 0 ] || age=all
	if timed_put "$age" "/sys/block/$1/idle"; then
		marking_ticks=$spent
	elif [ "$age" != all ] && [ "$reason" = 'Invalid argument' ]; then
		say "/dev/$1 does not know how long a page has been idle" \
			"That takes CONFIG_ZRAM_TRACK_ENTRY_ACTIME, as in kcodec-zram-dkms." \
			"Without a number of seconds, 'recompress' takes all pages."
		return 1
	else
		stop_early "$1" "$reason"
	fi
}

# Prints "PRIORITY:NAME" for each recompressor of a device.
recompressors() {
	sed -n 's/^#\([0-9]*\):.*\[\(.*\)\].*/\1:\2/p' "/sys/block/$1/recomp_algorithm" 2>/dev/null
}

# Pages that did not compress at all go first. Most cannot gain, and mixed with the others
# they would make the steps grow too large.
recompress_pages() {
	local recompressor arguments others

	for recompressor in $(recompressors "$1"); do
		mark_idle "$1" "$2" && read_counters "$1" || return 1
		arguments="algo=${recompressor#*:} priority=${recompressor%%:*}"
		covered=0 total=$stored others=$((stored - huge))
		run_steps "$1" huge_idle "$huge" "$arguments" &&
			run_steps "$1" idle $others "$arguments" || return 1
	done
	clear_progress
}

writes_back() {
	is_ours "$1" && [ -n "$(backing_device "/sys/block/$1")" ]
}

# recompress_device DEVICE SECONDS
recompress_device() {
	local names status=0

	names=$(selected "/sys/block/$1/recomp_algorithm")
	if [ -n "$names" ]; then
		echo "/dev/$1: recompressing with $names"
	else
		echo "/dev/$1: writing back the pages that did not compress"
	fi
	[ -z "$names" ] || has_steps ||
		warn "this kernel may do all of it in one step, which cannot be interrupted"
	read_device "$1" && show_sizes "before: "
	current_device=$1
	publish "$1"
	recompress_pages "$1" "$2" || status=1
	if [ $status = 0 ] && writes_back "$1"; then
		mark_idle "$1" "$2" && write_back "$1" || status=1
	fi
	rm -rf "$LOCKS/recompress.$identity/$1"
	put 1 "/sys/block/$1/compact"
	current_device=
	read_device "$1" && show_sizes "after:  " && show_written_back
	return $status
}

# Older drivers may ignore max_pages.
has_steps() {
	! kernel_is_before 6 12
}

# Sets $devices to those that there is work for, whoever made them.
find_recompressible_devices() {
	local sys

	devices=
	for sys in /sys/block/zram*; do
		reads_as 1 "$sys/initstate" || continue
		if [ -n "$(selected "$sys/recomp_algorithm")" ] || writes_back "${sys##*/}"; then
			devices="$devices ${sys##*/}"
		fi
	done
}

finish_recompression() {
	if [ -n "$current_device" ]; then
		clear_progress
		lift_writeback_limit "$current_device"
		put 1 "/sys/block/$current_device/compact"
		say "interrupted; the next run goes on from here"
	fi
	unlock recompress
}

begin_recompression() {
	expect_seconds "$1"
	need_root
	recover_if_possible
	current_device=
	trap finish_recompression EXIT
	trap 'exit 129' HUP
	trap 'exit 130' INT
	trap 'exit 141' PIPE
	trap 'exit 143' TERM
	lock recompress
	read_page_size
	find_recompressible_devices
}

# recompress_devices SECONDS
recompress_devices() {
	local device uptime status=0

	# Some kernels would take an age above the uptime to mean every page.
	read -r uptime _ </proc/uptime
	if [ "$1" != 0 ] && [ "$1" -ge "${uptime%.*}" ]; then
		echo "no page has been idle for $1 seconds: the uptime is only ${uptime%.*}"
		return 0
	fi
	become_normal_priority
	for device in $devices; do
		recompress_device "$device" "$1" || status=1
	done
	return $status
}

cmd_recompress() {
	begin_recompression "$1"
	[ -n "$devices" ] || die "no zram device has a recompressor" \
		"To make one: kcodec-swap zram $DEFAULT_ALGORITHM 4G $AUTO_RECOMPRESSOR"
	recompress_devices "$1"
}

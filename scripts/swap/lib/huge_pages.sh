# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash disable=SC2034,SC2154 # the parts share their variables
# Before Linux 6.13, zswap declines a huge page, which then goes to the swap area whole.
# The kernel keeps it whole only for a block device that does not rotate. For a swap file
# or a rotating disk it splits the page first, and zswap takes the parts.

HUGE_PAGES=/sys/kernel/mm/transparent_hugepage

# Each size of huge page may have a setting of its own.
huge_pages_are_on() {
	grep -qsE '\[(always|madvise|advise|within_size|force)\]' $HUGE_PAGES/enabled \
		$HUGE_PAGES/shmem_enabled $HUGE_PAGES/hugepages-*/enabled
}

# takes_huge_pages DIRECTORY: of a block device in sysfs. A partition has its disk's queue.
takes_huge_pages() {
	kernel_is_before 6 13 && huge_pages_are_on &&
		{ reads_as 0 "$1/queue/rotational" || reads_as 0 "$1/../queue/rotational"; }
}

# Reads lines of list_swaps, and prints the first path that would get huge pages past zswap.
find_huge_page_area() {
	local path

	while read -r _ _ _ _ path; do
		path=$(unescape "$path")
		if [ -b "$path" ] && takes_huge_pages "$(block_directory "$path")"; then
			printf '%s\n' "$path"
			return
		fi
	done
}

# The same, of all the areas that auto did not make.
swap_that_takes_huge_pages() {
	local condition=1 candidate

	for candidate in $(auto_devices); do
		condition="$condition && \$5 != \"/dev/$candidate\""
	done
	query_swaps "$condition" | find_huge_page_area
}

# The kernel offers a huge page only to the first area that has room.
# shellcheck disable=SC2016 # for awk
warn_about_huge_pages() {
	local path

	path=$(query_swaps '$4 < $3' | sort -s -k 2,2nr | head -n 1 | find_huge_page_area)
	[ -z "$path" ] || warn "huge pages go past zswap, to $path" \
		"Before Linux 6.13, zswap takes them only on their way to a file or a rotating disk." \
		"'kcodec-swap auto' puts a device in front that lets zswap have them."
}

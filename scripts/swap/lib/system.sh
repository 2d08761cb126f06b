# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash disable=SC2034,SC2154 # the parts share their variables
# Reading and writing the kernel's files, and running programs.

# These two are read when they are first needed.
page_kib='' release=''

need_root() {
	[ "$(id -u)" = 0 ] || die "only root can change swap" "Run it with sudo."
}

# try COMMAND...: runs it quietly. If it fails, $reason says why, and is never empty.
try() {
	reason=$("$@" 2>&1) && return
	set -- "$1" $?
	[ -n "$reason" ] || reason="$1 failed with status $2, and gave no reason"
	return 1
}

# find_helper NAME: sets $helper to that program of ours, installed or built in a checkout.
find_helper() {
	for helper in "${self%/*/*}/libexec/$1" "${self%/*/*/*}/build/$1"; do
		[ ! -x "$helper" ] || return 0
	done
	return 1
}

write_with_cat() {
	printf '%s\n' "$1" | cat >"$2"
}

# put VALUE FILE: if it fails, $reason has the kernel's error. The shell's own printf is
# quicker than cat, but dash reports each of its failures as an I/O error.
put() {
	{ printf '%s\n' "$1" >"$2"; } 2>/dev/null && return
	try write_with_cat "$1" "$2" && return
	reason=${reason##*: }
	return 1
}

# reads_as VALUE FILE: whether the file's first line is that.
reads_as() {
	local line

	{ read -r line <"$2"; } 2>/dev/null && [ "$line" = "$1" ]
}

# meminfo NAME: in KiB.
meminfo() {
	local name kib

	while read -r name kib _; do
		[ "$name" != "$1:" ] || { echo "$kib" && return; }
	done </proc/meminfo
	echo 0
}

# Sets $page_kib. Busybox has no getconf.
read_page_size() {
	[ -z "$page_kib" ] || return 0
	page_kib=$(awk '$1 == "KernelPageSize:" { print $2; exit }' /proc/self/smaps 2>/dev/null)
	[ -n "$page_kib" ] || page_kib=$(($(getconf PAGESIZE 2>/dev/null || echo 4096) / 1024))
}

# kernel_is_before MAJOR MINOR
kernel_is_before() {
	local major minor

	: "${release:=$(uname -r)}"
	major=${release%%.*} minor=${release#*.}
	minor=${minor%%[!0-9]*}
	[ $((major * 1000 + minor)) -lt $(($1 * 1000 + $2)) ]
}

# processes_named NAME: prints their PIDs. Busybox may lack pidof and pgrep.
processes_named() {
	local pid

	grep -slx "$1" /proc/[0-9]*/comm | cut -d / -f 3 | while read -r pid; do
		! read_process "$pid" || echo "$pid"
	done
}

# count_cpus online|possible. nproc counts either the possible ones, or only those of this process.
count_cpus() {
	awk -v RS=, -F - '{ count += $NF - $1 + 1 } END { print count }' \
		"/sys/devices/system/cpu/$1" 2>/dev/null || nproc
}

# read_process PID: fails unless the process runs. Sets $process_start, which tells it
# from a later process with the same PID, and $process_ticks, its CPU time in the kernel.
read_process() {
	local line

	{ read -r line <"/proc/$1/stat"; } 2>/dev/null || return 1
	# shellcheck disable=SC2086 # the fields that follow the name
	set -- ${line##*) }
	process_ticks=${13} process_start=${20}
	[ "$1" != Z ]
}

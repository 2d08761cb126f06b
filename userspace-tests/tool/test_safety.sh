#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# The tool loses nothing: whatever goes wrong, the user's files stay as they were.
set -eu
. scripts/lib/tap.sh
. userspace-tests/tool/lib.sh

replaces_only_with_force() {
	sample text 5000 >data
	echo precious >old
	refused 'old: already exists' kcodec compress -o old data
	[ "$(cat old)" = precious ]
	kcodec compress -f -o old data
	kcodec decompress old | cmp - data
	only data old
}

keeps_a_file_that_appears_meanwhile() {
	{ sample noise 600000; echo precious >out; } | refused 'already exists' kcodec compress -o out
	[ "$(cat out)" = precious ]
	only out
}

failure_keeps_the_old_output() {
	sample heap 200000 | kcodec compress -a canhuff | head -c -20 >short
	echo precious >old
	refused truncated kcodec decompress -f -o old short
	[ "$(cat old)" = precious ]
	only old short
}

# shellcheck disable=SC2094 # reading and writing one file is what is refused
refuses_output_equal_to_input() {
	sample text 5000 >data
	cp data copy
	ln data hard
	ln -s data soft
	for name in data ./data hard soft; do
		refused 'same file' kcodec compress -f -o "$name" data
	done
	refused 'same file' kcodec compress -f -o data <data
	refused 'same file' kcodec compress data >>data
	refused 'same file' kcodec decompress -f -o data data
	refused 'same file' kcodec bench -a lzw -f --svg data data
	cmp data copy
}

full_disk_is_reported() {
	sample noise 300000 >data
	kcodec compress data >frame
	refused 'No space left' kcodec compress data >/dev/full
	refused 'No space left' kcodec compress /dev/null >/dev/full
	refused 'No space left' kcodec decompress -o /dev/full frame
	refused 'No space left' kcodec -c data data >/dev/full
	refused 'No space left' kcodec -c --raw -a lzw data >/dev/full
	kcodec --raw -a lzw data
	refused 'No space left' kcodec -dc data.Z >/dev/full
	refused 'No space left' kcodec list >/dev/full
	[ -c /dev/full ]
}

with_small_files() (
	ulimit -f 64
	"$@"
)

failed_write_leaves_nothing() {
	sample noise 300000 >data
	echo precious >old
	refused 'File too large' with_small_files kcodec compress -o new data
	refused 'File too large' with_small_files kcodec compress -f -o old data
	[ "$(cat old)" = precious ]
	refused 'data.kc: File too large' with_small_files kcodec --rm data old
	[ "$(kcodec -dc old.kc)" = precious ]
	only data old.kc
}

closed_pipe_is_reported() {
	sample noise 2000000 >data
	mkfifo pipe
	timeout 60 head -c 1 pipe >/dev/null &
	refused 'Broken pipe' kcodec compress -o pipe data
	[ -p pipe ]
	[ "$(size data)" = 2000000 ]
}

closed_streams_are_not_mistaken_for_files() {
	sample text 5000 >data
	refused 'standard input: Bad file' sh -c 'kcodec compress -o out <&-'
	refused 'standard output: Bad file' sh -c 'kcodec compress data >&-'
	only data
}

kill_halfway_leaves_nothing() {
	echo precious >old
	for signal in TERM KILL; do
		interrupt "$signal" -o new
		interrupt "$signal" -f -o old
	done
	[ "$(cat old)" = precious ]
	only old
}

writes_through_links() {
	sample text 5000 >data
	echo old >target
	ln -s target link
	ln -s nowhere dangling
	refused 'already exists' kcodec compress -o link data
	refused 'already exists' kcodec compress -o dangling data
	kcodec compress -f -o link data
	[ -L link ]
	kcodec decompress target | cmp - data
	only dangling data link target
}

private_stays_private() {
	umask 022
	echo secret | tee private public >old
	chmod 600 private old
	kcodec compress -o from-private private
	kcodec compress -o from-public public
	kcodec compress -f -o old public
	[ "$(stat -c %a from-private from-public old | xargs)" = "600 644 600" ]
}

# With an access control list, the mode's middle digit is a mask, and not the group's rights.
access_control_lists_let_nobody_new_in() {
	echo secret | tee listed >plain
	chmod 600 listed
	chmod 640 plain
	setfacl -m user:4242:r listed
	setfacl -d -m user:4343:r .
	kcodec listed plain
	for file in listed plain; do
		[ "$(getfacl -cn $file.kc)" = "$(getfacl -cn $file)" ]
	done
}

bad_output_paths_are_named() {
	mkdir folder
	refused 'none/out: No such file' kcodec compress -o none/out /dev/null
	refused 'folder: Is a directory' kcodec compress -f -o folder /dev/null
	only folder
}

spares_the_terminal() {
	script -qec 'kcodec compress /dev/null' /dev/null >screen || [ $? = 1 ]
	grep -q 'not written to a terminal' screen
	script -qec 'kcodec decompress' /dev/null >screen || [ $? = 1 ]
	grep -q 'not read from a terminal' screen
}

run_tests replaces_only_with_force keeps_a_file_that_appears_meanwhile \
	failure_keeps_the_old_output refuses_output_equal_to_input full_disk_is_reported \
	failed_write_leaves_nothing closed_pipe_is_reported \
	closed_streams_are_not_mistaken_for_files kill_halfway_leaves_nothing writes_through_links \
	private_stays_private access_control_lists_let_nobody_new_in \
	bad_output_paths_are_named spares_the_terminal

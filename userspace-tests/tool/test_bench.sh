#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# bench: its input, its sums and its output. No test depends on a speed.
# shellcheck disable=SC2016 # jq has variables too
set -eu
. scripts/lib/tap.sh
. userspace-tests/tool/lib.sh

bench() {
	kcodec bench --passes 1 "$@"
}

# holds FILTER: that jq filter is true of the file "json".
holds() {
	[ "$(jq "$1" json)" = true ]
}

shows_every_algorithm_and_peer() {
	sample heap 40960 >data
	bench data >table
	for name in $(algorithms) lz4 lzo deflate zstd-3 zstd-19 huff0; do
		grep -Eq "^$name +[0-9]+ +[0-9.]+ +[0-9.]+%( +[0-9.]+){6} +- +-$" table
	done
	grep -Eq '^canhuff +lz4( +[0-9.]+x){4} +[0-9]+ KiB +[0-9]+ KiB +- +-$' table
	tail -n 1 table | grep -q '^Recommendation: '
}

sizes_are_those_of_the_streams() {
	sample heap 10000 >data
	split -b 4096 data block
	bench --json -a canhuff,lzw data >json
	holds '.blocks == 3 and .bytes == 10000 and .block_size == 4096'
	for name in canhuff lzw; do
		bytes=$(for block in block*; do kcodec compress --raw -a $name "$block"; done | wc -c)
		holds ".algorithms[] | select(.name == \"$name\") |
		       .compressed_bytes == $bytes and (.ratio - 10000 / $bytes | fabs) < 0.0001"
	done
}

noise_counts_alike_for_all() {
	sample noise 16384 >data
	bench --json data >json
	holds '.algorithms | length > 6 and
	       all(.compressed_bytes == 16384 and .unshrunk_blocks == 4 and .zsmalloc_bytes == 16384)'
	holds '.recommendation | startswith("none")'
}

same_filled_blocks_are_counted_apart() {
	head -c 8192 /dev/zero >zeros
	{ cat zeros; yes 1234567 | head -c 4096; yes 123456 | head -c 4096; head -c 16 zeros; } >data
	bench --json -a lzw data >json
	holds '.same_filled_blocks == 3 and .blocks == 2 and .bytes == 4112'
	refused 'all 2 blocks are same-filled' bench zeros
}

files_add_up() {
	sample heap 8192 >first
	sample text 5000 >last
	: >empty
	bench --json -a lzw,lzo first empty last >json
	holds '[.files[] | .name, .bytes] == ["first", 8192, "empty", 0, "last", 5000]'
	holds '([.files[].algorithms[0].compressed_bytes] | add) == .algorithms[0].compressed_bytes'
	holds '.algorithms as [$lzw, $lzo] | $lzw.peer.name == "lzo" and
	       ($lzw.peer.ratio - $lzw.ratio / $lzo.ratio | fabs) < 0.001'
	bench --per-file -a lzw,lzo first empty last >table
	[ "$(grep -Ec '^(first: 2|empty: 0|last: 2|All files: 4) blocks' table)" = 4 ]
}

takes_directories() {
	mkdir -p tree/below
	sample heap 4096 | tee tree/b tree/below/c >a
	ln -s ../a tree/link
	ln -s .. tree/loop
	mkfifo tree/pipe
	bench --json -a lzw tree/ a >json
	holds '[.files[].name] == ["tree/b", "tree/below/c", "tree/link", "a"]'
}

takes_any_block_size() {
	sample mixed 140000 >data
	for size in 4KiB 4k 4KB 4096B; do
		bench --json -a lzw --block $size data >json
		holds '.block_size == 4096'
	done
	bench --json --block 128K data >json
	holds '.blocks == 2 and all(.algorithms[]; has("zsmalloc_bytes") | not)'
	head -c 30 data | bench --json --block 1 - >json
	holds '.blocks == 30'
}

times_cold_and_portable() {
	sample heap 16384 >data
	bench --json --cold --portable --passes 2 -a canhuff data >json
	holds '.cold and .passes == 2 and [.algorithms[].name] == ["canhuff", "canhuff/portable"]'
	holds '.algorithms[0].compressed_bytes == .algorithms[1].compressed_bytes'
	holds 'all(.algorithms[] | .compress_us, .decompress_us; 0 < .mean and .mean <= .worst)'
}

# Only the warnings that depend on no time are judged here. test_figures.c has the others.
shows_spreads_and_warnings() {
	sample heap 16384 >data
	bench --json -a lzw,lzo data >json
	holds '[.warnings[].kind] | index("few_passes") and index("little_data")'
	holds '.algorithms[0] | .compress_us.spread == null and (.peer | has("compress_spread"))'
	bench -a lzw,lzo --svg chart.svg data >table
	grep -q '^Warning: .*only once.*--passes' table
	grep -q 'Warning: .*in doubt' chart.svg

	sample heap 262144 >data
	bench --json --passes 3 -a lzw,lzo data >json
	holds '[.warnings[].kind] | (index("few_passes") or index("little_data")) | not'
	holds '.cpu_share > 0 and has("other_load")'
	holds '.algorithms | (map(.decompress_us.spread) | min >= 0) and
	       .[0].peer.decompress_spread == (map(.decompress_us.spread) | max)'
	bench --passes 3 -a lzw,lzo data >table
	[ "$(grep -Ec '^lz[wo] .*( +[0-9.]+%){2}$' table)" = 3 ]
}

train_dictionary() {
	sample text 262144 1 >lessons
	zstd -q --train-fastcover=k=200,d=8 -B4096 --maxdict=16384 lessons -o dict
	sample text 8192 2 >data
}

# The program zstd is the witness. It may choose its parameters a little differently.
a_dictionary_makes_a_peer() {
	train_dictionary
	bench --json -a lzw,zstd-3 --zstd-dict dict data >json
	holds '[.algorithms[].name] == ["lzw", "zstd-3", "zstd-dict"] and .engine == "native"'
	holds '.algorithms[0].peer.name == "zstd-dict"'
	holds '.algorithms[2].compressed_bytes < 0.98 * .algorithms[1].compressed_bytes'
	split -b 4096 data block
	bytes=$(zstd -3 --no-check -D dict -c block* | wc -c)
	holds ".algorithms[2].compressed_bytes / $bytes - 1 | fabs < 0.01"
	bench --json -a zstd-dict --zstd-dict dict --block 1000 data >json
	holds '[.algorithms[].name] == ["zstd-dict"]'
}

a_bad_dictionary_is_refused() {
	train_dictionary
	head -c 20 dict >short
	{ head -c 8 dict && sample noise 4096; } >damaged
	cp dict huge
	truncate -s 65M huge
	refused 'none: No such file' bench --zstd-dict none data
	refused 'Is a directory' bench --zstd-dict . data
	refused 'dictionary is empty' bench --zstd-dict /dev/null data
	refused 'not a zstd dictionary.*zstd --train' bench --zstd-dict lessons data
	refused 'damaged or cut short' bench --zstd-dict short data
	refused 'damaged or cut short' bench --zstd-dict damaged data
	refused 'at most 64 MiB' bench --zstd-dict huge data
	refused 'same file' bench --zstd-dict dict -f --svg dict data
	refused 'zstd-dict is missing.*libzstd-dev' \
		kcodec-retrained bench -a lzw --zstd-dict dict data
	misused 'needs --zstd-dict' bench -a zstd-dict data
	misused 'native engine' bench --engine kernel --zstd-dict dict data
}

json_carries_any_file_name() {
	name=$(printf 'a"b\\c\nd\303\251\377')
	sample text 100 >"$name"
	bench --json -a lzw "$name" >json
	iconv -f UTF-8 -t UTF-8 json >/dev/null
	holds '.files[0].name == "a\"b\\c\nd\u00e9\ufffd"'
}

draws_a_chart() {
	sample heap 16384 >data
	bench -a canhuff,lzw,lz4 --svg chart.svg data >/dev/null
	xmllint --noout chart.svg
	[ "$(grep -c '<circle' chart.svg)" = 6 ]
	[ "$(grep -c '>canhuff</text>' chart.svg)" = 2 ]
	[ "$(grep -c 'logarithmic scale' chart.svg)" = 2 ]
	refused 'already exists' bench --svg chart.svg data
	refused empty bench --svg other.svg /dev/null
	only chart.svg data
}

shows_progress_on_a_terminal_only() {
	sample heap 16384 >data
	script -qec 'kcodec bench -a lzw data' /dev/null | grep -q 'pass 1 of'
	kcodec bench -a lzw data >/dev/null 2>messages
	[ ! -s messages ]
}

samples_anonymous_pages_only() {
	sample noise 65536 1 >private
	sample noise 65536 2 >shared
	sample noise 65536 3 >mapped
	sample noise 65536 4 >memfd
	start_holder private private shared shared mapped mapped memfd memfd
	bench -a lzw --pid "$holder" >/dev/null
	only mapped memfd private shared

	bench --json -a lzw --pid "$holder" --save saved >json
	[ "$(common_pages saved private)" = 16 ]
	[ "$(common_pages saved shared)" = 16 ]
	[ "$(common_pages saved memfd)" = 16 ]
	[ "$(common_pages saved mapped)" = 0 ]
	[ "$(stat -c %a saved)" = 600 ]
	holds ".bytes == $(size saved)"
	refused 'already exists' bench --pid "$holder" --save saved

	bench --json -a lzw --pid "$holder" --pages 5 >json
	holds '.blocks + .same_filled_blocks == 5'
}

# The name is this run's own, and too long for /proc/PID/comm.
samples_processes_by_name_and_size() {
	name=kcodec-test-holder-$$
	mkdir bin
	cp "$(command -v hold)" "bin/$name"
	sample noise 262144 1 >small
	sample noise 2097152 2 >large
	HOLD=bin/$name start_holder private small
	HOLD=bin/$name start_holder private large

	bench --json -a lzw "$name" --pages 128 --save saved >json
	holds ".files[0].name == \"2 processes named $name\""
	holds '.blocks + .same_filled_blocks == 128'
	[ "$(common_pages saved small)" -gt 0 ]
	[ "$(common_pages saved large)" -gt $((3 * $(common_pages saved small))) ]
	bench -a lzw --pid "$name" -f --save saved >/dev/null
	[ "$(common_pages saved small)" = 64 ]

	refused "no such process: $name-not" bench --pid "$name-not"
	refused 'No such file.*no process has that name' bench "$name-not"
}

# Two processes map the same 256 pages, and so should offer about 256 between them, not 512.
counts_pages_that_processes_share_once() {
	name=kcodec-test-forked-$$
	mkdir bin
	cp "$(command -v hold)" "bin/$name"
	sample noise 1048576 >data
	HOLD=bin/$name start_holder private data forked -
	bench --json -a lzw "$name" >json
	holds ".files[0].name == \"2 processes named $name\""
	holds '.algorithms[0].unshrunk_blocks | 190 < . and . < 320'
}

explains_a_process_that_is_gone() {
	sh -c 'echo $$' >pid
	refused 'no such process' bench --pid "$(cat pid)" --save saved

	# cat never waits for the child that it inherits, which stays a zombie.
	mkfifo alive
	sh -c 'sleep 0.1 & echo $! >pid; exec cat alive' &
	exec 4>alive
	until grep -q '^State:.Z' "/proc/$(cat pid)/status"; do
		sleep 0.05
	done
	refused 'has ended' bench --pid "$(cat pid)" --save saved
	only alive pid
}

explains_a_missing_permission() {
	sample text 4096 >data
	start_holder secret data
	[ "$(id -u)" != 0 ] || set -- setpriv --bounding-set -sys_ptrace --inh-caps -sys_ptrace
	refused 'no permission.*run as root' "$@" kcodec bench -a lzw --pid "$holder"
}

names_the_peers_that_a_build_lacks() {
	sample text 5000 >data
	kcodec-retrained bench --passes 1 data >table 2>messages
	grep -q '^lzw ' table
	grep -q 'lz4 is left out.*liblz4-dev' messages
	refused 'lzo is missing.*liblzo2-dev' kcodec-retrained bench -a lzo data
}

refuses_what_makes_no_sense() {
	misused 'either --pid PID or files' bench
	misused 'either --pid PID or files' bench --pid 1 file
	misused 'goes with --pid' bench --save out ./file
	for bad in 0 -1 131073 129K 4x 1MiB 129KiB 18446744073709551617; do
		misused 'number from 1 to 131072' bench --block $bad file
	done
	misused "unknown algorithm 'rot13'.*canhuff.*zstd-19" bench -a lzw,rot13 file
	misused 'commas' bench -a lzw,,lz4 file
	misused 'no option --raw' bench --raw file
	refused 'file: No such file' bench ./file
	misused 'either --pid PID or files or --system' bench --system ./file
	refused 'input is empty' bench /dev/null
}

run_tests shows_every_algorithm_and_peer sizes_are_those_of_the_streams noise_counts_alike_for_all \
	same_filled_blocks_are_counted_apart files_add_up takes_directories takes_any_block_size \
	times_cold_and_portable shows_spreads_and_warnings a_dictionary_makes_a_peer \
	a_bad_dictionary_is_refused json_carries_any_file_name draws_a_chart \
	shows_progress_on_a_terminal_only samples_anonymous_pages_only \
	samples_processes_by_name_and_size counts_pages_that_processes_share_once \
	explains_a_process_that_is_gone explains_a_missing_permission \
	names_the_peers_that_a_build_lacks refuses_what_makes_no_sense

#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# list, compress and decompress: what works, and how bad input is refused.
set -eu
. scripts/lib/tap.sh
. userspace-tests/tool/lib.sh

CODEC_LIST=$PWD/module/codecs/list.h
MAN_PAGE=$PWD/Documentation/man/kcodec.1
COMPLETION=$PWD/userspace-tests/kcodec/completion.bash
GOLDEN=$PWD/userspace-tests/golden

LIMIT=131072
# In a frame of canhuff's: the first block, and its stream.
FIRST_BLOCK=17
FIRST_STREAM=29

lists_every_algorithm() {
	[ "$(algorithms | xargs)" = "$(sed -n 's/^KCODEC(.*"\(.*\)")/\1/p' "$CODEC_LIST" | xargs)" ]
}

frames_shrink_and_come_back() {
	sample heap 140000 >data
	for name in $(algorithms); do
		kcodec compress -a "$name" data >frame
		[ "$(size frame)" -lt 100000 ]
		kcodec decompress frame >back
		cmp data back
	done
}

works_as_a_filter_at_block_boundaries() {
	for bytes in 0 1 65535 65536 65537 131072; do
		sample mixed $bytes | tee data | kcodec compress | kcodec decompress - -o - >back
		[ "$(size data)" = $bytes ]
		cmp data back
	done
}

concatenated_frames_give_concatenated_data() {
	sample text 70000 >first
	sample heap 5000 >second
	{
		kcodec compress -a lzw first
		kcodec compress /dev/null
		kcodec compress -a canhuff second
	} | kcodec decompress >back
	cat first second | cmp - back
}

# Four frames from the first release: stored, empty, of two blocks, and of one.
golden_frames_still_decode() {
	kcodec decompress "$GOLDEN/frames.kc" >back
	(cd "$GOLDEN/data" && cat noise long page text) | cmp - back
}

takes_awkward_names() {
	sample text 3000 >"-a b"
	kcodec compress -o "-c d" -- "-a b"
	kcodec decompress --output=" e " "./-c d"
	cmp -- "-a b" " e "
	refused 'new.line: No such file' kcodec compress "$(printf 'new\nline')"
}

raw_streams_come_back_up_to_the_limit() {
	for kind in heap noise; do
		sample $kind $LIMIT >data
		for name in $(algorithms); do
			kcodec compress --raw -a "$name" data >stream
			kcodec decompress --raw -a "$name" stream >back
			cmp data back
		done
	done
	kcodec compress --raw data | kcodec decompress --raw | cmp - data
}

raw_refuses_what_no_stream_holds() {
	sample text $((LIMIT + 1)) >data
	refused 'too large.*128 KiB' kcodec compress --raw -o out data
	refused empty kcodec compress --raw -o out /dev/null
	refused empty kcodec decompress --raw -o out /dev/null
	only data
}

bad_paths_are_named() {
	refused 'Is a directory' kcodec decompress .
	refused 'missing: No such file' kcodec decompress missing
}

# spoilt OFFSET BYTES PATTERN
spoilt() {
	cp frame spoilt
	poke spoilt "$1" "$2"
	refused "$3" kcodec decompress -o out spoilt
	only frame spoilt
}

damage_is_named() {
	sample heap 70000 | kcodec compress -a canhuff >frame
	spoilt 4 '\2' 'version 2 needs a newer'
	spoilt 7 x 'damaged.*header'
	spoilt $FIRST_BLOCK '\377\377\377\377' 'damaged.*size'
	spoilt $((FIRST_BLOCK + 8)) xxxx 'damaged.*checksum'
	spoilt $((FIRST_STREAM + 1)) '\0\0' 'damaged.*not a valid canhuff stream'
	spoilt "$(size frame)" junk 'follows the last frame'
	head -c -1 frame >spoilt
	refused truncated kcodec decompress -o out spoilt
	only frame spoilt
}

other_tables_are_named() {
	sample heap 5000 >data
	kcodec-retrained compress -a canhuff data >frame
	kcodec-retrained decompress frame | cmp - data
	refused 'unknown tables' kcodec decompress frame
	kcodec compress -a canhuff --raw data >stream
	refused 'unknown tables' kcodec-retrained decompress -a canhuff --raw stream
}

an_engine_that_was_asked_for_is_never_swapped() {
	echo hello | kcodec compress >frame
	refused 'no AF_ALG.*--engine native' kcodec compress --engine kernel -o out frame
	refused 'no AF_ALG' kcodec decompress --engine kernel -o out frame
	refused 'no AF_ALG' kcodec list --engine kernel
	refused 'no AF_ALG' kcodec bench --engine kernel frame
	only frame
}

misuse_exits_with_2() {
	misused "unknown option '--slow'.*--algorithm.*--raw" kcodec compress --slow
	misused "unknown option '-x'.*-f/--force" kcodec compress -xf
	misused 'needs a value' kcodec compress -a
	misused 'needs a value' kcodec compress -o ''
	misused 'one file at most' kcodec compress a b
	misused 'takes no file' kcodec list a
	misused 'no option --json' kcodec compress --json
	misused 'kernel or native' kcodec compress --engine steam
	misused "unknown algorithm 'rot13'" kcodec compress --engine native -a rot13
	misused "unknown algorithm 'rot13'" kcodec decompress --engine native -a rot13
}

unknown_algorithms_get_the_list() {
	list=$(algorithms | xargs | sed 's/ /, /g')
	for name in LZHUFF arith_max rot13; do
		misused "unknown algorithm '$name'; the algorithms are $list$" kcodec -a $name
		misused "the algorithms are $list$" kcodec compress --engine kernel -a $name
	done
	misused "from the kernel, but .*no AF_ALG.*$list$" kcodec -a zstd
	misused "only the kernel engine has it.*$list$" kcodec --engine native -a zstd
}

# The kernel knows an algorithm by its driver's name too, which must not lead around the library.
drivers_names_use_the_library() {
	sample heap 5000 >data
	kcodec -a canhuff-scomp data
	grep -q canhuff-scomp data.kc
	kcodec -dc data.kc | cmp - data
}

every_option_is_documented_and_completed() {
	kcodec --version | grep -q '^kcodec [0-9]'
	kcodec compress --help >usage
	kcodec --help | cmp - usage
	grep -o -e '--[a-z][a-z-]*' usage | sort -u >options
	[ "$(wc -l <options)" -gt 10 ]
	while read -r option; do
		tr -d '\134' <"$MAN_PAGE" | grep -qw -e "$option"
		grep -qw -e "$option" "$COMPLETION"
	done <options
}

# complete_line WORD...: what bash offers for the last word.
complete_line() {
	# shellcheck disable=SC2016 # for bash to expand
	bash -c '. "$0"; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); _kcodec; echo "${COMPREPLY[*]}"' \
		"$COMPLETION" kcodec "$@"
}

completes_commands_options_and_names() {
	[ "$(complete_line de)" = decompress ]
	: >lineage
	[ "$(complete_line li)" = "list lineage" ]
	[ "$(complete_line --de)" = --decompress ]
	[ "$(complete_line -d -a canh)" = canhuff ]
	[ "$(complete_line compress --r)" = --raw ]
	[ "$(complete_line bench --engine k)" = kernel ]
	[ "$(complete_line bench -a lzw,canh)" = lzw,canhuff ]
}

run_tests lists_every_algorithm frames_shrink_and_come_back \
	works_as_a_filter_at_block_boundaries concatenated_frames_give_concatenated_data \
	golden_frames_still_decode takes_awkward_names raw_streams_come_back_up_to_the_limit \
	raw_refuses_what_no_stream_holds bad_paths_are_named damage_is_named other_tables_are_named \
	an_engine_that_was_asked_for_is_never_swapped misuse_exits_with_2 \
	unknown_algorithms_get_the_list drivers_names_use_the_library \
	every_option_is_documented_and_completed completes_commands_options_and_names

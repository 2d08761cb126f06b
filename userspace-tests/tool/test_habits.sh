#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# The tool without a command, as someone who knows gzip and zstd would use it.
set -eu
. scripts/lib/tap.sh
. userspace-tests/tool/lib.sh

names_its_outputs_and_keeps_its_inputs() {
	sample text 70000 >one
	: >two
	kcodec one two >said 2>&1
	[ ! -s said ]
	mkdir back
	mv one.kc two.kc back
	kcodec -d back/one.kc back/two.kc
	cmp one back/one
	only back back/one back/one.kc back/two back/two.kc one said two
}

is_a_filter() {
	sample text 70000 >data
	sample text 70000 | kcodec | kcodec -d | cmp - data
	sample text 70000 | kcodec - | kcodec -dc - | cmp - data
	kcodec </dev/null | kcodec -d >empty
	[ ! -s empty ]
	only data empty
}

takes_combined_and_long_options() {
	sample text 5000 >data
	kcodec -kfqacanhuff data
	grep -q canhuff data.kc
	kcodec data.kc -dck | cmp - data
	kcodec --decompress --stdout --keep --force --quiet data.kc | cmp - data
	kcodec -dz --to-stdout data | kcodec --uncompress | cmp - data
	kcodec compress -cq data | kcodec decompress -k | cmp - data
	kcodec -d data.kc -o back
	only back data data.kc
}

concatenates_on_standard_output() {
	sample text 5000 >one
	sample heap 5000 >two
	cat one two one >all
	sample text 5000 | kcodec -c one two - >all.kc
	kcodec -dc all.kc | cmp - all
	only all all.kc one two
}

works_for_tar() {
	mkdir tree back
	sample mixed 200000 >tree/data
	tar -I kcodec -cf tree.tar.kc tree
	tar -I kcodec -xf tree.tar.kc -C back
	cmp tree/data back/tree/data
	tar -I 'kcodec -a canhuff' -c tree | tar -I kcodec -t | grep -q tree/data

	# As on a tape, tar pads what it writes to a FIFO.
	mkfifo tape
	tar -I kcodec -cf tape tree &
	cat tape >padded.kc
	wait $!
	[ $(($(size padded.kc) % 10240)) = 0 ]
	kcodec -t padded.kc
	head -c -1 padded.kc | refused 'follows the last frame' kcodec -t
}

tests_without_writing() {
	sample text 70000 >good
	kcodec --rm good
	head -c -1 good.kc >bad.kc
	said=$(set +x; exec 2>&1; kcodec -t good.kc && kcodec -dt <good.kc && kcodec -td good.kc)
	refused 'bad.kc: truncated' kcodec -t bad.kc good.kc >said
	[ -z "$said$(cat said)" ]
	only bad.kc good.kc said
}

goes_on_after_a_bad_file() {
	sample text 70000 | tee one >two
	mkdir folder
	mkfifo pipe
	refused 'missing: No such file' kcodec -f one missing two
	refused 'folder: Is a directory' kcodec -f folder two
	refused 'pipe: not a regular file' kcodec -f pipe two
	head -c -1 one.kc >bad.kc
	rm two
	refused 'bad.kc: truncated' kcodec -d bad.kc two.kc
	cmp one two
	only bad.kc folder one one.kc pipe two two.kc
}

a_file_may_be_named_like_a_command() {
	echo hello | tee list bench help >-d
	kcodec -- list -d
	kcodec ./bench
	kcodec -k help
	only -d -d.kc bench bench.kc help help.kc list list.kc
	refused 'compres: No such file.*commands are list, compress' kcodec compres
}

replaces_only_the_name_that_it_derives() {
	echo hello >data
	echo precious >elsewhere
	ln -s elsewhere data.kc
	refused 'data.kc: already exists' kcodec data
	kcodec -f data
	[ ! -L data.kc ]
	[ "$(cat elsewhere)" = precious ]
	refused 'data: already exists' kcodec -d data.kc

	ln -s elsewhere link
	kcodec link
	[ "$(kcodec -dc link.kc)" = precious ]
	ln -sf link.kc link
	refused 'same file' kcodec -f link
}

needs_a_suffix_only_to_make_a_name() {
	echo hello | kcodec | tee frame >.kc
	refused 'frame: unknown suffix.*-o or -c' kcodec -d frame
	refused 'unknown suffix' kcodec -d ./.kc
	[ "$(kcodec -dc frame)" = hello ]
	only .kc frame
}

removes_an_input_only_when_its_output_is_safe() {
	sample text 5000 | tee copy >data
	kcodec --rm -k data
	refused 'already exists' kcodec --rm data
	kcodec --rm -c data >/dev/null
	kcodec --rm -o /dev/null data
	kcodec --rm -f data
	head -c -1 data.kc >bad.kc
	refused truncated kcodec --rm -d bad.kc data.kc
	cmp data copy
	only bad.kc copy data
}

forced_cat_passes_plain_data_through() {
	sample text 70000 >plain
	kcodec plain
	cat plain plain >twice
	kcodec -dcf plain plain.kc | cmp - twice
	refused 'plain text' kcodec -dc plain
	gzip plain
	refused gzip kcodec -dcf plain.gz
}

carries_over_mode_group_and_time() {
	umask 077
	echo hello >data
	# Root may give a file to any group, and others to one of their own.
	group=$(id -G | awk '{ print $NF }')
	[ "$(id -u)" != 0 ] || group=42
	chgrp "$group" data
	chmod 2754 data
	touch -d '2001-02-03 04:05:06.789' data
	expected=$(stat -c '754 %g %y' data)
	kcodec data
	kcodec compress -o named data
	kcodec -d data.kc -o back
	for file in data.kc named back; do
		[ "$(stat -c '%a %g %y' $file)" = "$expected" ]
	done
}

says_more_or_less_on_request() {
	sample text 5000 >data
	kcodec -v data 2>said
	grep -qx "kcodec: data: 5000 -> $(size data.kc) bytes, ratio .*, written to data.kc" said
	kcodec -tv data.kc 2>&1 | grep -q 'data.kc: .* OK$'
	exits 0 'will not be a .Z file' kcodec -o loud.Z data
	kcodec -q -o quiet.Z data 2>said
	[ ! -s said ]
	refused 'already exists' kcodec -q data
}

ends_quietly_when_the_reader_leaves() {
	sample noise 2000000 | kcodec >data.kc
	sample text 2000000 | kcodec -a lzw -o data.Z
	for file in data.kc data.Z; do
		{ (set +x; kcodec decompress $file 2>said) || echo $? >status; } | head -c 1 >/dev/null
		[ ! -s said ]
		[ "$(kill -l "$(cat status)")" = PIPE ]
		rm status
	done
}

# on_terminal COMMAND: prints what a terminal would get.
on_terminal() {
	script -qec "$1" /dev/null
}

# The first write returns only once the tool has read most of it, so the pause falls in its work.
shows_progress_of_long_work_on_a_terminal_only() {
	slowly='{ sample text 600000; sleep 0.3; sample text 70000; }'
	on_terminal "$slowly | kcodec -o data.kc" >screen
	grep -q 'MiB -> .*MiB  standard input' screen
	[ "$(tail -c 4 screen)" = "$(printf '\r\033[K')" ]
	on_terminal "$slowly | kcodec -q -o quiet.kc" >screen
	sh -c "$slowly | kcodec -o logged.kc" 2>>screen
	[ ! -s screen ]
}

spares_the_terminal() {
	echo hello >data
	on_terminal 'kcodec -c data' >screen || [ $? = 1 ]
	grep -q 'not written to a terminal' screen
	on_terminal 'kcodec -d' >screen || [ $? = 1 ]
	grep -q 'not read from a terminal' screen
	on_terminal kcodec >screen || [ $? = 2 ]
	grep -q '^Usage' screen
	on_terminal 'kcodec data && kcodec -dc data.kc' | grep -q hello
}

# is_written_by ALGORITHM OPTION...
is_written_by() {
	kcodec -c -a "$1" data >expected
	shift
	kcodec -c "$@" | cmp - expected
}

a_level_chooses_an_algorithm() {
	sample text 70000 >data
	is_written_by canhuff -1 data
	is_written_by canhuff --fast data
	is_written_by lzhuff -6 data
	is_written_by lzhuff -0 data
	is_written_by rans -9n data
	is_written_by rans --best data
	is_written_by canhuff -9 -1 data
	is_written_by rans data -11
	is_written_by canhuff data -1 -q -1
	is_written_by canhuff -1q1 data
	is_written_by rans -99999999999999999999 data
	is_written_by lzw -a lzw -9 data
	tar -I 'kcodec -9' -c data | tar -I 'kcodec -9' -xO | cmp - data
	kcodec compress --raw -1 data | kcodec decompress --raw -1 | cmp - data
	is_written_by lzhuff -n -N --no-name --rsyncable --synchronous -T0 --threads=4 data
}

listing() {
	find folder -printf '%p %i %T@\n' | sort
}

a_second_run_over_a_folder_changes_nothing() {
	mkdir -p folder/below
	sample text 5000 | tee folder/one folder/below/two >outside
	ln -s ../outside folder/link
	ln -s .. folder/below/loop
	kcodec -r folder
	[ "$(find . -name '*.kc' | sort | xargs)" = './folder/below/two.kc ./folder/one.kc' ]
	before=$(listing)
	kcodec -r folder/
	kcodec -dr folder
	kcodec -tr folder
	kcodec folder/one*
	kcodec -d folder/one*
	[ "$(listing)" = "$before" ]

	echo more >>folder/one
	touch -d '1 hour' folder/one
	refused 'one.kc: already exists' kcodec -r folder
	refused 'one: already exists' kcodec -dr folder
	refused 'two.kc: already exists' kcodec -r --rm folder/below
	kcodec -f folder/one*
	kcodec -rf --rm folder
	kcodec -r --rm folder
	[ "$(find folder -type f | sort | xargs)" = 'folder/below/two.kc folder/one.kc' ]
	kcodec -dr --rm folder
	cmp folder/below/two outside
	[ "$(tail -c 5 folder/one)" = more ]
}

compresses_twice_only_by_force() {
	echo hello >data
	kcodec --rm data
	exits 0 'data.kc: already has the suffix' kcodec --rm data.kc
	only data.kc
	kcodec -f data.kc
	[ "$(kcodec -dc data.kc.kc | kcodec -d)" = hello ]
}

takes_a_suffix_and_guesses_its_own() {
	sample text 5000 | tee copy >data
	kcodec -S .old --rm data
	kcodec -S .old -d --rm data
	kcodec --rm data
	kcodec -d data
	cmp data copy
	only copy data data.kc
	refused 'missing: No such file' kcodec -d missing
}

lists_sizes_in_gzips_columns() {
	sample text 70000 >data
	kcodec --rm data
	[ "$(kcodec -l data.kc | head -n 1)" = "$(gzip </dev/null | gzip -l | head -n 1)" ]
	[ "$(kcodec -lq data.kc | awk '{ print $1, $2, $4 }')" = "$(size data.kc) 70000 data" ]
	only data.kc
}

refuses_what_makes_no_sense() {
	echo hello | tee one >two
	misused '-o goes with one file' kcodec -o out one two
	misused '-o and -c' kcodec -c -o out one
	misused '-o and -t' kcodec -t -o out one
	misused 'no suffix' kcodec --raw one
	misused 'cannot be concatenated' kcodec -c --raw -a lzw one two
	misused '-o goes with one file' kcodec -r -o out .
	misused 'cannot be concatenated' kcodec -rc --raw .
	misused 'takes a number' kcodec -T one
	misused 'suffix cannot have' kcodec -S /x one
	misused "unknown option '-9'" kcodec list -9
	misused 'takes no value' kcodec --force=yes one
	only one two
}

run_tests names_its_outputs_and_keeps_its_inputs is_a_filter takes_combined_and_long_options \
	concatenates_on_standard_output works_for_tar tests_without_writing \
	goes_on_after_a_bad_file a_file_may_be_named_like_a_command \
	replaces_only_the_name_that_it_derives needs_a_suffix_only_to_make_a_name \
	removes_an_input_only_when_its_output_is_safe forced_cat_passes_plain_data_through \
	carries_over_mode_group_and_time says_more_or_less_on_request \
	ends_quietly_when_the_reader_leaves shows_progress_of_long_work_on_a_terminal_only \
	a_level_chooses_an_algorithm a_second_run_over_a_folder_changes_nothing \
	compresses_twice_only_by_force takes_a_suffix_and_guesses_its_own \
	lists_sizes_in_gzips_columns spares_the_terminal refuses_what_makes_no_sense

#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# The benchmarks and suites that are scripts: their spreads and warnings on made-up figures,
# and that each fails when it has measured nothing. No test boots a guest or depends on a speed.
# shellcheck disable=SC2317 # the tests are called by name
set -eu
# shellcheck source=scripts/lib/common.sh
. "$(dirname -- "$0")/../../scripts/lib/common.sh"
. "$root/scripts/lib/tap.sh"
. "$root/scripts/bench/lib.sh"
. "$root/scripts/bench/experiment/spread.sh"
. "$root/scripts/bench/pressure/report.sh"
. "$root/userspace-tests/tool/lib.sh"

# fails_with PATTERN COMMAND...: the command runs at the project's root.
fails_with() {
	pattern=$1
	shift
	(set +x; cd "$root" && fails "$@") >output 2>&1
	grep -E "$pattern" output
}

# mock FILE LINE: makes a program.
mock() {
	mkdir -p "$(dirname "$1")"
	printf '#!/bin/sh\n%s\n' "$2" >"$1"
	chmod +x "$1"
}

rounds_become_medians_and_warnings() {
	printf 'a\t%s\nb c\t%s\n' 10 5 10.2 9 9.8 5 | "$SPREAD" figures KNOB= >output
	[ "$(head -n 2 output | tr '\t\n' '|;')" = 'a|10|1.0%;b c|5|40.0%;' ]
	[ "$(grep -c '^Warning' output)" = 1 ]
	grep 'raise KNOB=. In doubt: b c (40.0%)$' output
	printf 'a\t1\n' | "$SPREAD" figures KNOB= | grep '^Warning: .*only once.*KNOB='
}

a_figure_that_is_none_fails() {
	fails_with 'nothing was measured' "$SPREAD" figures </dev/null
	for value in 0 -1 nan inf '' 1x; do
		printf 'a\t1\nb\t%s\n' "$value" >values
		fails_with 'nothing was measured for b' "$SPREAD" figures <values
	done
}

benchmarks_refuse_a_folder_without_files() {
	mkdir empty
	for target in bench bench-kbuild bench-lzw; do
		fails_with 'has no files' env -u MAKEFLAGS make -s $target CORPUS="$PWD/empty"
	done
	fails_with 'input is empty' scripts/bench/kernel "$PWD/empty"
	fails_with 'input is empty' scripts/bench/slow -c "$PWD/empty" lzw
	fails_with 'no \*.pages' scripts/bench/run-experiment "$PWD/empty"
}

benchmarks_refuse_same_filled_pages() {
	mkdir zeros
	head -c 262144 /dev/zero >zeros/all.pages
	fails_with same-filled scripts/bench/kernel "$PWD/zeros"
	fails_with same-filled scripts/bench/slow -c "$PWD/zeros" lzw
	fails_with same-filled scripts/bench/lzw "$PWD/zeros/all.pages"
	fails_with same-filled scripts/bench/run-experiment "$PWD/zeros"
}

benchmarks_refuse_an_empty_choice() {
	fails_with 'no algorithm' scripts/bench/slow ' '
	fails_with 'no row matches' scripts/bench/run-pressure 'no such row'
	fails_with 'ROUNDS must be' env ROUNDS=0 scripts/bench/run-pressure
}

experiment_table() {
	awk -f "$root/scripts/bench/experiment/table.awk" "$@"
}

the_experiment_shows_one_run_and_the_spread() {
	printf '%s\n' 'zstd 8000 2000 4000' 'lz4 8000 4000 8000' 'zstd 8000 2000 2000' \
		'zstd 8160 2000 4000' >runs
	[ "$(experiment_table runs | awk '$1 == "zstd" { print $4, $7 }')" = '4.00 2.00' ]
	print_spread runs >output
	grep -x '  1.0% in the ratio by compr_data_size' output
	grep '^Warning: .*In doubt: the ratio by mem_used_total ([0-9.]*%)$' output
}

an_experiment_that_stored_nothing_fails() {
	fails_with 'no run of zstd' experiment_table /dev/null
	for run in 'lz4 8192 0 0' 'lz4 0 0 0' lz4; do
		printf '%s\n' 'zstd 8000 2000 4000' "$run" >runs
		fails_with 'compressed nothing' experiment_table "$PWD/runs"
	done
}

# pressure_run LABEL HELD_KIB USED_KIB CODEC_NS: a run in which 1,000 pages went out or came in.
pressure_run() {
	echo "machine|$1|120000 240000 1200 $(($2 / 10240)) $2 $3 400 600 $4 0 OOM killer"
}

a_pressure_row_is_the_median_of_its_runs() {
	{
		pressure_run zram 112640 120000 20000000
		pressure_run 'a disk' 51200 60000 0
		pressure_run zram 102400 120000 90000000
		pressure_run zram 92160 120000 21000000
	} >runs
	report_runs runs >output
	[ "$(grep '^zram' output | xargs)" = \
		'zram 234 1.0% 10 100 1.00 50% 400 21 21.0 0 5.0% 164% OOM killer' ]
	[ "$(grep '^a disk' output | xargs)" = \
		'a disk 234 1.0% 5 50 0.50 25% 400 - - 0 - - OOM killer' ]
	fails grep 'only once' output
	grep '^Warning: .*In doubt: machine, zram, time a page (164%)$' output
}

a_pressure_run_that_measured_nothing_fails() {
	: >runs
	fails report_runs runs
	pressure_run zram 0 120000 1 >runs
	fails_with 'held no data' report_runs "$PWD/runs"
	pressure_run zram 102400 120000 0 >runs
	fails_with 'timed no compressor' report_runs "$PWD/runs"
	{ pressure_run zram 102400 120000 1 && pressure_run zram 102400 0 1; } >runs
	fails_with 'swapped nothing' report_runs "$PWD/runs"
}

# mock_fuzzers REPLAYED RUNS
mock_fuzzers() {
	for target in decode round_trip frame; do
		mock $target "printf '#$1\tINITED cov: 1\nDone $2 runs in 0 second(s)\n'"
	done
}

a_fuzzer_that_made_up_no_input_fails() {
	mock_fuzzers 30 200
	env -C "$root" scripts/test/fuzz "$PWD" quick tans | grep '^ok .* 510 inputs beyond'
	mock_fuzzers 30 30
	fails_with '^not ok .* 0 inputs beyond' scripts/test/fuzz "$PWD" quick tans
	mock frame true
	fails_with 'ran no input' scripts/test/fuzz "$PWD" quick tans
}

suites_with_nothing_to_test_fail() {
	echo '# a comment' >no-faults
	fails_with 'no fault in' env MUTATIONS="$PWD/no-faults" scripts/test/mutation "$PWD"
	fails_with no-such-list env MUTATIONS='lzw no-such-list' scripts/test/mutation "$PWD"
	mock host/streams true
	fails_with 'is empty' scripts/test/cross "$PWD" i686
	mock bin/llvm-profdata true
	mock bin/llvm-cov "echo '{\"data\": []}'"
	fails_with '^not ok .* 0 of 0 branches' env PATH="$PWD/bin:$PATH" \
		scripts/test/coverage "$PWD/host" "$PWD/host/streams"
}

# coverage asks for a share in each of these folders, so it must see their branches.
coverage_counts_each_folder() {
	for folder in codecs/lzw coding modes/arrays search; do
		jq -n --arg file "/src/module/$folder/a.c" '{data: [{functions: [
			{filenames: [$file], branches: [[7, 1, 7, 9, 1, 0, 0]]}]}]}' >export.json
		jq -rn -f "$root/scripts/test/branches.jq" export.json >branches
		grep -x "1 module/$folder/a.c 7 true" branches
	done
}

run_tests rounds_become_medians_and_warnings a_figure_that_is_none_fails \
	benchmarks_refuse_a_folder_without_files benchmarks_refuse_same_filled_pages \
	benchmarks_refuse_an_empty_choice the_experiment_shows_one_run_and_the_spread \
	an_experiment_that_stored_nothing_fails a_pressure_row_is_the_median_of_its_runs \
	a_pressure_run_that_measured_nothing_fails a_fuzzer_that_made_up_no_input_fails \
	suites_with_nothing_to_test_fail coverage_counts_each_folder

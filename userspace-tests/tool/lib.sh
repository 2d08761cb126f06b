# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# What the tool's tests share beside tap.sh, on the host and in the guest. A test
# is a function that runs under "set -e" in an empty directory, with kcodec,
# sample and hold on the PATH. Since "set -e" ignores "! command" and all but the
# last of a pipeline, the assertions are commands of their own.

# run_tests FUNCTION...
run_tests() {
	scratch=$(mktemp -d)
	trap 'rm -rf "$scratch"' EXIT
	for test; do
		mkdir "$scratch/$test" && cd "$scratch/$test" || exit
		tap_traced "$test" </dev/null
		cd / && rm -rf "${scratch:?}/$test"
	done
	tap_finish
}

algorithms() {
	kcodec list 2>/dev/null | awk 'NR > 1 { print $1 }' | grep .
}

size() {
	wc -c <"$1"
}

# exits STATUS PATTERN COMMAND...: the command ends with that status, and prints
# one line to standard error, which matches the pattern.
exits() {
	expected=$1 pattern=$2
	shift 2
	status=0
	# The shell's trace must stay out of the message. The tool frees nothing when it gives up.
	{ message=$(set +x; export ASAN_OPTIONS=detect_leaks=0; "$@" 2>&1 >&3) || status=$?; } 3>&1
	[ "$status" = "$expected" ]
	[ "$(printf '%s\n' "$message" | wc -l)" = 1 ]
	printf '%s\n' "$message" | grep -E "^kcodec: .*$pattern" >/dev/null
}

refused() {
	exits 1 "$@"
}

misused() {
	exits 2 "$@"
}

# only NAME...: the directory holds these, in order of name, and nothing else.
only() {
	[ "$(find . -mindepth 1 | cut -c 3- | LC_ALL=C sort | xargs)" = "$*" ]
}

# poke FILE OFFSET OCTAL_ESCAPES: overwrites bytes.
poke() {
	# shellcheck disable=SC2059 # the escapes are the point
	printf "$3" | dd of="$1" bs=1 seek="$2" conv=notrunc 2>/dev/null
}

# start_holder ARGUMENT...: runs "hold", or the copy in $HOLD, as $holder until the test ends.
start_holder() {
	mkfifo ready
	"${HOLD:-hold}" "$@" >ready &
	holder=$!
	holders="${holders:-} $holder"
	trap 'kill $holders' EXIT
	read -r _ <ready
	rm ready
}

# One line for each different page.
page_lines() {
	od -v -tx4 "$1" | cut -s -d ' ' -f 2- | awk '{ printf "%s%s", $0, NR % 256 ? "" : "\n" }' |
		sort -u
}

# common_pages FILE FILE: how many different pages the two have in common.
common_pages() {
	{ page_lines "$1"; page_lines "$2"; } | sort | uniq -d | wc -l
}

# interrupt SIGNAL ARGUMENT...: signals a "kcodec compress" that has written some blocks.
interrupt() {
	signal=$1
	shift
	mkfifo feed
	kcodec compress -a canhuff "$@" <feed &
	victim=$!
	exec 4>feed
	sample noise 600000 >&4
	kill -s "$signal" $victim
	status=0
	wait $victim || status=$?
	exec 4>&-
	rm feed
	[ "$status" -gt 128 ]
}

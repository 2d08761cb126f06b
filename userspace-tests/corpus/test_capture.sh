#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# Usage: userspace-tests/corpus/test_capture.sh KCODEC
#
# A fresh capture gives the README's ratios. Small workloads of the test's own show what
# the sandbox lets a program see, and what a failure leaves behind.
# shellcheck disable=SC2317,SC2016 # the tests are called by name, and quote scripts
set -eu
# shellcheck source=scripts/lib/common.sh
. "$(dirname -- "$0")/../../scripts/lib/common.sh"
. "$root/scripts/lib/tap.sh"

CAPTURE=$root/scripts/corpus/capture
PAGE_BYTES=4096
TOLERANCE=0.05
# No other process on this machine sleeps for just so long.
STRAGGLER="sleep 3600.$$"

kcodec=$1

# by USER COMMAND...: to the script, "other" is an ordinary user, even if root runs this test.
by() {
	user=$1
	shift
	case $user in
	caller) "$@" ;;
	other) unshare --map-user=1000 --map-group=1000 "$@" ;;
	esac
}

# workload NAME PAGES COMMAND...: every one leaves a daemon behind.
workload() {
	file=$work/own/$1
	printf '%s\n' '#!/bin/sh -e' "# Pages: $2" "setsid -f $STRAGGLER" >"$file"
	shift 2
	printf '%s\n' "$@" >>"$file"
}

nothing_runs() {
	fails pgrep -fx "$STRAGGLER"
}

nothing_is_left() {
	nothing_runs
	[ -z "$(find "$out" -name '.work.*')" ]
}

# eventually COMMAND...
eventually() {
	for _ in $(seq 300); do
		"$@" && return
		sleep 0.1
	done
	return 1
}

captures_the_four_programs() {
	"$CAPTURE" -o "$out"
	[ "$(cd "$out/check" && echo *)" = "gdb.pages postgres.pages ruby.pages vim.pages" ]
	"$kcodec" bench --engine native --passes 1 --json \
		-a canhuff,lzhuff,tans,arith-max,lz4,zstd-3 "$out/check" >"$work/figures.json"
	jq -e 'all(.files[]; .blocks == 512 and .same_filled_blocks == 0)' "$work/figures.json"
}

# matches_the_readme ALGORITHM PEER
matches_the_readme() {
	claimed=$(awk -F ' *[|] *' -v name="**$1**" '$3 == name { print $4 + 0 }' "$root/README.md")
	measured=$(jq --arg ours "$1" --arg peer "$2" \
		'INDEX(.algorithms[]; .name) | .[$ours].ratio / .[$peer].ratio' "$work/figures.json")
	jq -en "$measured / $claimed - 1 | fabs <= $TOLERANCE"
}

# The server stands for the rest of this machine: it has a port, a variable, and memory.
start_server() {
	mkfifo "$work/port"
	perl -MIO::Socket::INET -e '
		my $memory = "bystander " x 3e6;
		my $socket = IO::Socket::INET->new(LocalAddr => "127.0.0.1", Listen => 8) or die;
		print $socket->sockport, "\n";
		close(STDOUT);
		sleep;' >"$work/port" &
	server=$!
	read -r port <"$work/port"
}

isolates_for() {
	connect="perl -MIO::Socket::INET -e 'IO::Socket::INET->new(q(127.0.0.1:$port)) or exit 7'"
	sh -c "$connect"
	workload probe 64 \
		'grep -E "^(Uid|Gid|CapEff|CapPrm|NoNewPrivs):" /proc/self/status | tr "\t" " "' \
		"$connect || echo \"connecting: \$?\"" \
		'echo "routes: $(grep -cv ^Iface /proc/net/route)"' \
		'echo "variables: $(cat /proc/[0-9]*/environ | grep -ac SECRET)"' \
		"ls '$work' || echo 'files: hidden'" \
		'perl -e "\$memory = q(insider, ) x 1e6; system(q(hold))"'
	by "$1" env SECRET=1 "$CAPTURE" -o "$out" "$work/own/probe"
	for line in 'Uid:\( 65534\)*' 'Gid:\( 65534\)*' 'CapEff: 0*' 'CapPrm: 0*' 'NoNewPrivs: 1' \
		'connecting: 7' 'routes: 0' 'variables: 0' 'files: hidden'; do
		grep -x "$line" "$out/logs/probe.log"
	done
	[ "$(wc -c <"$out/own/probe.pages")" = $((64 * PAGE_BYTES)) ]
	grep -q 'insider, insider' "$out/own/probe.pages"
	fails grep -q bystander "$out/own/probe.pages"
	nothing_is_left
}

# refuses MESSAGE COMMAND...
refuses() {
	message=$1
	shift
	fails "$@" 2>"$work/errors"
	grep -F "$message" "$work/errors"
}

# reports MESSAGE PAGES COMMAND: the workload fails, and its log is shown.
reports() {
	workload broken "$2" 'echo last words' "$3"
	refuses "$1" "$CAPTURE" -o "$out" -t 3 "$work/own/broken"
	grep -F '| last words' "$work/errors"
	[ ! -e "$out/own/broken.pages" ]
	nothing_is_left
}

a_failure_spares_the_rest() {
	workload first 1 false
	workload second 2 'seq 9999 >/srv/numbers'
	mkdir -p "$out/own"
	echo earlier >"$out/own/first.pages"
	refuses 'no new pages from: first' "$CAPTURE" -o "$out" "$work/own/first" "$work/own/second"
	[ "$(cat "$out/own/first.pages")" = earlier ]
	[ "$(wc -c <"$out/own/second.pages")" = $((2 * PAGE_BYTES)) ]
}

# stops_on SIGNAL USER: Ctrl-C reaches the whole process group, and kill only the script.
stops_on() {
	workload endless 1 'sleep infinity'
	by "$2" setsid -w env --default-signal=INT sh -c 'echo $$ >"$0" && exec "$@"' "$work/pid" \
		"$CAPTURE" -o "$out" -t 60 "$work/own/endless" >/dev/null 2>&1 &
	eventually pgrep -fx "$STRAGGLER"
	read -r target <"$work/pid"
	[ "$1" != INT ] || target=-$target
	kill -s "$1" -- "$target"
	fails wait $!
	if [ "$1" = KILL ]; then
		eventually nothing_runs
		rm -r "$out"/.work.*
	fi
	nothing_is_left
	[ ! -e "$out/own/endless.pages" ]
}

# A user who has no ID in their own namespace may not make another.
refuses_without_namespaces() {
	workload unstarted 1 hold
	refuses 'cannot isolate' unshare --user "$CAPTURE" -o "$out" "$work/own/unstarted"
	[ ! -e "$out/logs/unstarted.log" ]
}

refuses_bad_arguments() {
	refuses 'no set is called "all"' env -u MAKEFLAGS make -C "$root" corpus SET=all
	refuses 'there are: gdb' env -u MAKEFLAGS make -C "$root" corpus PROGRAMS='vim vi'
	refuses 'number of seconds' "$CAPTURE" -o "$out" -t soon
	refuses 'is not a file' "$CAPTURE" -o "$out" "$work/own/absent"
	workload uncounted many hold
	refuses 'needs one comment' "$CAPTURE" -o "$out" "$work/own/uncounted"
}

need jq perl-base procps
work=$(mktemp -d)
out=$work/out server=
trap '[ -z "$server" ] || kill $server; rm -rf "$work"' EXIT
trap 'exit 1' HUP INT TERM
mkdir "$work/own"
start_server

tap_traced captures_the_four_programs
tap_traced matches_the_readme canhuff lz4
for algorithm in lzhuff tans arith-max; do
	tap_traced matches_the_readme $algorithm zstd-3
done
for who in caller other; do
	tap_traced isolates_for $who
	for signal in INT TERM KILL; do
		tap_traced stops_on $signal $who
	done
done
tap_traced reports 'failed with status 3' 1 'exit 3'
tap_traced reports 'ended before it was sampled' 1 true
tap_traced reports 'not ready after 3 seconds' 1 'sleep infinity'
tap_traced reports 'too few pages' 5000 hold
tap_traced reports 'gave 0 of 1' 1 'head -c 8192 /dev/zero >/srv/zeros'
tap_traced reports 'ended after 5 of 9 bytes' 1 'echo four | hold-after 9'
tap_traced reports 'not a plain file' 1 'ln -s /usr/bin/bash /srv/link'
tap_traced a_failure_spares_the_rest
tap_traced refuses_without_namespaces
tap_traced refuses_bad_arguments
tap_finish

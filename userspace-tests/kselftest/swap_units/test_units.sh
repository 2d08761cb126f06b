#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# shellcheck disable=SC2016,SC2317 # mocks are expanded later, and tests are called by name
# The units under a real systemd, in a PID namespace. It runs until the guest ends.
# shellcheck source=userspace-tests/kselftest/swap/command.sh
. ./command.sh

UNITS=/etc/systemd/system
TIMER=kcodec-swap-recompress.timer

ctl() {
	nsenter -t "$systemd" -p -m /usr/bin/systemctl "$@"
}

start_systemd() {
	mkdir -p $UNITS /etc/default
	for target in sysinit basic swap timers shutdown multi-user; do
		printf '[Unit]\nDefaultDependencies=no\n' >$UNITS/$target.target
	done
	for unit in ./*.service.in ./$TIMER; do
		name=${unit##*/}
		sed 's|@BINDIR@|/usr/bin|' "$unit" >"$UNITS/${name%.in}"
	done
	# The guest has no journal.
	mkdir -p $UNITS/service.d
	printf '[Service]\nStandardOutput=append:/run/log\n' >$UNITS/service.d/log.conf
	# Unless /run is a mount point, systemd mounts another, which only its units see.
	mount -o bind /run /run
	cp systemctl /usr/bin
	tr -d - </proc/sys/kernel/random/boot_id >/etc/machine-id
	unshare -pfm --mount-proc ./systemd --system --unit=multi-user.target >/dev/null 2>&1 &
	for _ in $(seq 600); do
		systemd=$(pidof systemd) && ctl -q is-active multi-user.target 2>/dev/null && return
		sleep 0.5
	done
	ktap_exit_fail_msg "systemd does not start"
}

# unit VERB [ARGUMENTS]: for systemctl and for kcodec-swap. Sets $output to the unit's log.
unit() {
	[ $# = 1 ] || printf 'KCODEC_SWAP="%s"\nKCODEC_IDLE_SECONDS=0\n' "$2" >/etc/default/kcodec-swap
	: >/run/log
	ctl "$1" kcodec-swap.service
	status=$? output=$(cat /run/log)
	is $status 0
	trap 'ctl stop kcodec-swap.service' EXIT
}

it_does_nothing_until_it_is_configured() {
	before=$(machine)
	for value in '' no; do
		unit start "$value"
		says 'asks for no swap'
		is "$(ctl is-active kcodec-swap.service) $(machine)" "inactive $before"
	done
}

stopping_it_by_hand_undoes_it_and_restarting_loses_nothing() {
	before=$(machine)
	unit start auto
	does_not_say 'falls back'
	swap_out
	unit restart
	is "$(zram_swaps)" /dev/zram1
	comes_back
	unit stop
	is "$(machine)" "$before"
}

the_timer_runs_as_long_as_it_has_work() {
	unit start auto
	is "$(ctl is-active $TIMER)" active
	swap_out
	before=$(compressed zram1)
	must ctl start kcodec-swap-recompress.service
	holds "$(compressed zram1) < $before"
	comes_back
	unit stop
	is "$(ctl is-active $TIMER)" inactive
}

the_timer_does_not_fail_without_work() {
	must ctl start $TIMER kcodec-swap-recompress.service
	must ctl stop $TIMER
}

# The device keeps its size, and the pages their algorithm.
it_falls_back_when_the_driver_is_gone() {
	unit start 'zram lzhuff 64M arith-max'
	says "warning: 'kcodec-swap zram lzhuff 64M arith-max' failed, so this falls back"
	is "$(zram_swaps) $(cat /sys/block/zram1/disksize)" "/dev/zram1 $((64 << 20))"
	run 0 status
	says 'lzhuff*warning: this is a fallback'
}

it_falls_back_when_the_module_is_gone() {
	module=/lib/modules/$(uname -r)/kcodec.ko
	[ ! -e /sys/module/kcodec ] || must rmmod kcodec
	mv "$module" /run
	unit start auto
	mv /run/kcodec.ko "$module"
	says "falls back to 'kcodec-swap auto zstd'"
	is "$(zram_swaps)" /dev/zram1
}

it_falls_back_when_the_configuration_cannot_work() {
	for arguments in 'zram lz4 900G' 'zram lz4 8M --writeback /dev/none' 'zswap lzhuff'; do
		unit restart "$arguments"
		says 'warning: *falls back'
		is "$(zram_swaps)" /dev/zram1
	done
	is "$(cat $ZSWAP/enabled $ZSWAP/compressor | xargs)" 'Y lzhuff'
}

it_fails_and_names_the_cause_when_the_file_is_wrong() {
	before=$(machine)
	for pair in 'KCODEC_SWAP=zarm:zarm*is no set-up' 'KCODEC_SWAP="auto:never closed' \
		'KCODEC_SWPA=auto:line 1 sets neither'; do
		echo "${pair%:*}" >/etc/default/kcodec-swap
		: >/run/log
		! ctl start kcodec-swap.service 2>/dev/null || fail "it starts with ${pair%:*}"
		output=$(cat /run/log)
		says "${pair#*:}"
		is "$(machine)" "$before"
		must ctl reset-failed
	done
}

# No unit can start after this one.
shutdown_decompresses_nothing() {
	unit start 'zram lz4 8M'
	swap_out
	pages=$(counter pswpin)
	must ctl start shutdown.target
	while ctl list-jobs | grep -q kcodec; do sleep 0.5; done
	holds "$(counter pswpin) == $pages && $(used zram1) >= $DATA_PAGES * $PAGE / 1024"
}

set -- it_falls_back_when_the_module_is_gone it_does_nothing_until_it_is_configured \
	stopping_it_by_hand_undoes_it_and_restarting_loses_nothing \
	the_timer_does_not_fail_without_work it_falls_back_when_the_configuration_cannot_work \
	it_fails_and_names_the_cause_when_the_file_is_wrong
if $can_recompress; then
	set -- "$@" the_timer_runs_as_long_as_it_has_work
else
	set -- "$@" it_falls_back_when_the_driver_is_gone
fi
start_systemd
run_tests "$@" shutdown_decompresses_nothing

#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# shellcheck disable=SC2016,SC2317 # mocks are expanded later, and tests are called by name
# A control group with a memory limit has no less room after auto than before.
# shellcheck source=userspace-tests/kselftest/swap/command.sh
. ./command.sh

GROUP=$CGROUPS/test

# The job needs 12 MiB, which do not shrink to its limit of 4.
job_survives() (
	echo 0 >"$1/cgroup.procs" && exec dd if=/run/job of=/dev/null bs=12M count=1 status=none
) 2>/dev/null

limit() {
	mkdir -p "$1" && echo 4M >"$1/${2:-memory.max}"
}

# zswap_max_becomes VALUE GROUP
zswap_max_becomes() {
	for _ in $(seq 100); do
		! grep -qx "$1" "$2/memory.zswap.max" || return 0
		sleep 0.1
	done
	fail "memory.zswap.max of $2 is not $1"
}

# Where zram takes our names, only the unit's fallback leads to zswap in front of it.
stack() {
	if $takes_our_names; then
		run 0 unit-start zswap "$NAME"
	else
		add_distribution_zram 100
		run 0 auto
	fi
	is "$(json .route)" zswap+zram
}

zswap_alone_would_kill_the_job() {
	add_distribution_zram 100
	limit $GROUP
	job_survives $GROUP || fail "the job dies on plain zram"
	run 0 zswap "$NAME"
	! job_survives $GROUP || fail "the job survives, so the other tests prove nothing"
}

a_group_that_is_there_survives() {
	limit $GROUP
	stack
	job_survives $GROUP || fail "the job was killed"
}

a_later_group_survives_under_its_parents_limit() {
	stack
	limit $GROUP
	echo +memory >$GROUP/cgroup.subtree_control
	mkdir $GROUP/inner
	job_survives $GROUP/inner || fail "the job was killed"
}

a_group_that_lived_on_a_disk_survives() {
	add_disk 110
	run 0 auto
	is "$(json .route)" zswap
	limit $GROUP
	job_survives $GROUP || fail "the job was killed"
}

the_setting_follows_the_limit() {
	stack
	mkdir $GROUP && echo +memory >$GROUP/cgroup.subtree_control
	for _ in 1 2; do
		limit $GROUP/inner memory.high
		zswap_max_becomes 0 $GROUP/inner
		# systemd does this when it reloads.
		echo max >$GROUP/inner/memory.zswap.max
		zswap_max_becomes 0 $GROUP/inner
		echo max >$GROUP/inner/memory.high
		zswap_max_becomes max $GROUP/inner
		rmdir $GROUP/inner
	done
	is "$(cat $GROUP/memory.zswap.max)" max
}

off_takes_back_only_our_settings() {
	mkdir $GROUP && echo +memory >$GROUP/cgroup.subtree_control
	for value in max 0 1048576; do
		limit $GROUP/$value
		echo $value >$GROUP/$value/memory.zswap.max
	done
	stack
	is "$(cat $GROUP/*/memory.zswap.max | xargs)" '0 1048576 0'
	run 0 off
	is "$(cat $GROUP/*/memory.zswap.max | xargs) $(pidof kcodec-watch)" '0 1048576 max '
}

a_machine_that_had_zswap_keeps_it_for_every_group() {
	add_disk 110
	echo Y >$ZSWAP/enabled
	limit $GROUP
	run 0 auto
	is "$(cat $GROUP/memory.zswap.max)" max
}

without_the_watcher_it_keeps_zswap_off() {
	add_distribution_zram 100
	limit $GROUP
	cover /mnt /usr/libexec
	run 0 auto
	$takes_our_names || says "memory limit of $GROUP*insist on zswap: kcodec-swap zswap $NAME"
	is "$(json .route)" zram
	job_survives $GROUP || fail "the job was killed"
}

# Hexadecimal digits shrink to half.
head -c 524288 /dev/urandom | xxd -p | head -c 1048576 >/run/mebibyte
repeat 12 /run/mebibyte >/run/job
run_tests zswap_alone_would_kill_the_job a_group_that_is_there_survives \
	a_later_group_survives_under_its_parents_limit a_group_that_lived_on_a_disk_survives \
	the_setting_follows_the_limit off_takes_back_only_our_settings \
	a_machine_that_had_zswap_keeps_it_for_every_group without_the_watcher_it_keeps_zswap_off

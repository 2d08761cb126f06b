#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# shellcheck disable=SC2016,SC2317 # mocks are expanded later, and tests are called by name
# kcodec-swap under kernel lockdown, which lasts until the guest ends.
# shellcheck source=userspace-tests/kselftest/swap/command.sh
. ./command.sh

lockdown_is_told_to_sign() {
	[ ! -e /sys/module/kcodec ] || must rmmod kcodec
	must mount -t securityfs securityfs /sys/kernel/security
	echo integrity >/sys/kernel/security/lockdown || fail "no lockdown"
	refused 'does not load*lockdown takes only signed modules*mokutil' zswap lzhuff
	does_not_say Build
	must umount /sys/kernel/security
	refused 'lockdown takes only signed modules' zswap lzhuff
}

the_unit_still_gives_the_machine_swap() {
	add_swap $DISK
	run 0 unit-start zswap lzhuff
	says "falls back to 'kcodec-swap auto zstd'"
	is "$(cat $ZSWAP/enabled $ZSWAP/compressor | xargs)" 'Y zstd'
}

# The guest's copies of the stock modules may have lost their signatures.
modprobe zstd
modprobe zsmalloc
run_tests lockdown_is_told_to_sign the_unit_still_gives_the_machine_swap

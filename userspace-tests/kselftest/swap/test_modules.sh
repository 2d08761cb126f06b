#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# shellcheck disable=SC2016,SC2317 # mocks are expanded later, and tests are called by name
# What kcodec-swap does and says when a module does not load.
# shellcheck source=userspace-tests/kselftest/swap/command.sh
. ./command.sh

# explains ERROR GLOB: what the user is told when modprobe fails so.
explains() {
	mocks="modprobe() { printf '$1'; return 1; }"
	refused "does not load*$1*$2" zswap bogus
}

each_failure_to_load_has_its_remedy() {
	explains 'Key was rejected by service' 'Secure Boot*mokutil'
	explains 'Module kcodec not found' 'Build and install'
	explains 'Exec format error' 'Build and install'
	explains 'Cannot allocate memory' 'Free some memory'
	explains 'Operation not permitted' 'container'
	explains '' 'gave no reason'
	refused 'zram driver does not load*gave no reason' zram lz4 8M
	pretend /proc/sys/kernel/modules_disabled 1
	explains 'Operation not permitted' 'modules_disabled'
}

the_kernels_own_zram_stands_in_for_one_that_does_not_load() {
	modules=/lib/modules/$(uname -r)
	modprobe zram && rmmod zram
	mkdir -p "$modules/kernel/drivers/block/zram"
	trap 'rm -r "$modules/kernel"' EXIT
	cp "$modules/zram.ko" "$modules/kernel/drivers/block/zram"
	mocks='modprobe() { echo "Key was rejected by service"; return 1; }'
	run 0 zram lz4 8M
	says "this is the kernel's own*mokutil"
}

run_tests each_failure_to_load_has_its_remedy \
	the_kernels_own_zram_stands_in_for_one_that_does_not_load

#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# shellcheck disable=SC2154 # dracut sets $srcmods and $kernel
# Gives an initramfs the rule in modprobe.d, and what that falls back on. dracut copies some
# modules only after this has run, so there is no telling whether zram will be among them.
# It gets both drivers in any case.

check() {
	modinfo -k "$kernel" -F filename zram 2>/dev/null | grep -qvF "/$kernel/kernel/"
}

installkernel() {
	hostonly='' instmods zram
	for stock in "$srcmods"/kernel/drivers/block/zram/zram.ko*; do
		[ ! -e "$stock" ] || inst_simple "$stock" "/lib/modules/$kernel/${stock#"$srcmods"/}"
	done
}

install() {
	inst_multiple insmod modinfo modprobe uname /usr/lib/modprobe.d/zz-kcodec-zram.conf
}

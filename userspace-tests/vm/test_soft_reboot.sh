#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# Debian 13's systemd is the guest's first process, and goes through two soft reboots. Each
# switches all swap off. The unit must bring it back, and a file in /run must survive.
set -eu
# shellcheck source=scripts/lib/common.sh
. "$(dirname -- "$0")/../../scripts/lib/common.sh"
. "$root/scripts/fetch/debian.sh"
. "$root/scripts/lib/tap.sh"

RELEASE=trixie

# systemd's own programs and units, with the libraries that they need to start.
fetch_systemd() {
	use_archive $RELEASE amd64
	mkdir files
	cd files
	# shellcheck disable=SC2046 # a list of words
	unpack systemd libcap-ng0 libpcre2-8-0 libzstd1 zlib1g \
		$(dependencies systemd libsystemd-shared | grep -oE '^lib[^ ]*' | sort -u)
	rm -r usr/lib/*/gconv usr/lib/systemd/system/*.wants usr/lib/systemd/*-generators
	tar -cf ../systemd.tar usr/lib usr/bin/systemctl
	rm -r ../files
}

swap_comes_back() {
	"$root/scripts/vm" -f "$cache/systemd-$RELEASE/systemd.tar" \
		-f "$root/scripts/swap/kcodec-swap.service.in" \
		-f "$root/userspace-tests/vm/soft_reboot_guest.sh" -- true
}

once "$cache/systemd-$RELEASE" fetch_systemd
export KCODEC_VM_APPEND=rdinit=/work/soft_reboot_guest.sh
tap_traced swap_comes_back
tap_finish

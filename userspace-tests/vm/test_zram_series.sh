#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# "make zram" for the headers of every series in Debian's stable release and its
# backports. Headers come without the driver's source, so the script must find that.
# The driver then has to keep pages in that kernel.
# shellcheck disable=SC2317 # the tests are called by name
set -eu
# shellcheck source=scripts/lib/common.sh
. "$(dirname -- "$0")/../../scripts/lib/common.sh"
. "$root/scripts/fetch/debian.sh"
. "$root/scripts/fetch/kernel-packages.sh"
. "$root/scripts/lib/tap.sh"

# The pages come back whole, and have shrunk in an algorithm that the stock driver lacks.
# shellcheck disable=SC2016 # for the guest's shell to expand
IN_THE_GUEST='
	modprobe kcodec
	modprobe zram
	cd /sys/block/zram0
	echo lzhuff >comp_algorithm
	echo algo=arith-max >recomp_algorithm
	echo 1M >disksize
	head -c 262144 /bin/busybox >/tmp/pages
	dd if=/tmp/pages of=/dev/zram0 bs=64k oflag=direct
	read -r size first _ <mm_stat
	[ "$first" -lt "$size" ]
	echo all >idle
	echo type=idle >recompress
	read -r _ second _ <mm_stat
	[ "$second" -lt "$first" ]
	dd if=/dev/zram0 bs=64k count=4 iflag=direct | cmp - /tmp/pages
'

works_in() {
	headers=$("$root/scripts/kernel" headers "$1")
	module=$("$root/scripts/build-zram" "$headers")
	modinfo -F vermagic "$module" | grep "^$1[.]"
	"$root/scripts/vm" -k "$1" -z -- sh -exc "$IN_THE_GUEST"
}

need kmod
use_archive $STABLE_RELEASE amd64
for series in $(versions '^linux-source-[0-9.]+$' | sed 's/^linux-source-//; s/ .*//' | sort -uV); do
	tap_traced works_in "$series"
done
tap_finish

#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# Runs in the booted Debian system, with the recipes of Documentation/swap.rst.
# The kernel command line's proof= names the boot.
# shellcheck disable=SC2317 # the tests are called by name
set -eu
# shellcheck source=scripts/lib/tap.sh
. /root/tap.sh

ZSWAP=/sys/module/zswap/parameters
SAMPLE=/usr/bin/dpkg
LEAST_PAGES=50

counter() {
	sed -n "s/^$1 //p" /proc/vmstat
}

# swaps COUNTER: a file in RAM goes out to swap and comes back equal, as COUNTER confirms.
swaps() {
	before=$(counter "$1")
	group=$(mktemp -d /sys/fs/cgroup/proof.XXXXXX)
	(echo 0 >"$group/cgroup.procs" && exec cp $SAMPLE /dev/shm/sample)
	echo 1G >"$group/memory.reclaim" || true
	cmp $SAMPLE /dev/shm/sample
	rm /dev/shm/sample
	[ $(($(counter "$1") - before)) -ge $LEAST_PAGES ]
}

swaps_through_zswap() {
	[ "$(cat $ZSWAP/enabled $ZSWAP/compressor $ZSWAP/zpool | xargs)" = "Y lzhuff zsmalloc" ]
	swaps zswpin
}

swaps_through_zram() {
	grep -F '[lzhuff]' "/sys/block/${1#/dev/}/comp_algorithm"
	swaps pswpin
	read -r reads _ <"/sys/block/${1#/dev/}/stat"
	[ "$reads" -ge $LEAST_PAGES ]
}

it_is_off_by_default() {
	[ "$(systemctl is-enabled kcodec-swap)" = disabled ]
	[ "$(cat $ZSWAP/enabled)" = N ]
	[ ! -e /sys/module/kcodec ]
	systemctl start kcodec-swap
	[ "$(systemctl is-active kcodec-swap)" = inactive ]
}

the_zramctl_recipe_works() {
	modprobe zram
	device=$(zramctl --find --algorithm lzhuff --size 4G)
	mkswap "$device"
	swapon --priority 100 "$device"
	swaps_through_zram "$device"
	swapoff "$device"
}

the_tool_reaches_the_kernel() {
	kcodec compress -a lzhuff --engine kernel $SAMPLE | kcodec decompress --engine native |
		cmp - $SAMPLE
}

the_unit_starts_zswap() {
	fallocate -l 64M /swap
	chmod 600 /swap
	mkswap /swap
	echo '/swap none swap sw' >>/etc/fstab
	swapon -a

	echo 'KCODEC_SWAP="zswap lzhuff"' >/etc/default/kcodec-swap
	systemctl enable --now kcodec-swap
	swaps_through_zswap
}

the_choice_survives_a_reboot() {
	swaps_through_zswap
}

stopping_the_unit_restores_zswap() {
	systemctl stop kcodec-swap
	[ "$(cat $ZSWAP/enabled $ZSWAP/compressor | xargs)" = "N lzo" ]
}

the_zram_generator_recipe_works() {
	swaps_through_zram /dev/zram0
}

the_unit_starts_zram() {
	swapoff /dev/zram0
	echo 'KCODEC_SWAP="zram lzhuff 4G"' >/etc/default/kcodec-swap
	systemctl start kcodec-swap
	swaps_through_zram /dev/zram1
}

purging_stops_and_forgets_the_unit() {
	dpkg --purge kcodec
	[ ! -e /dev/zram1 ]
	[ -z "$(find /etc /run/kcodec* /var/lib/systemd -name '*kcodec*')" ]
}

first() {
	tap_traced it_is_off_by_default
	tap_traced the_zramctl_recipe_works
	tap_traced the_tool_reaches_the_kernel
	tap_traced the_unit_starts_zswap
	printf '%s\n' '[zram0]' 'zram-size = ram' 'compression-algorithm = lzhuff' \
		>/etc/systemd/zram-generator.conf
}

second() {
	tap_traced the_choice_survives_a_reboot
	tap_traced stopping_the_unit_restores_zswap
	tap_traced the_zram_generator_recipe_works
	tap_traced the_unit_starts_zram
	tap_traced purging_stops_and_forgets_the_unit
}

"$(sed 's/.*proof=//' /proc/cmdline)"
tap_finish

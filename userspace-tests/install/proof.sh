#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# Runs in the booted Debian system, with the recipes of Documentation/swap.rst.
# The kernel command line's proof= names the boot.
# shellcheck disable=SC2317 # the tests are called by name
set -eu
# shellcheck source=scripts/lib/tap.sh
. /root/tap.sh
# shellcheck source=userspace-tests/vm/swaps.sh
. /root/swaps.sh

SAMPLE=/usr/bin/dpkg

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
	[ -z "$(find /etc /run/kcodec* /var/lib/systemd -name '*kcodec*' ! -name dkms-kcodec-zram)" ]
}

# upgrade.sh has asked the unit for this.
the_unit_has_set_up_zram() {
	grep -F " release=$(uname -r) " /proc/cmdline
	device=$(grep -o '^/dev/zram[0-9]*' /proc/swaps)
	[ "$(cat "/sys/block/${device#/dev/}/disksize")" = $((256 << 20)) ]
	grep -F '[arith-max]' "/sys/block/${device#/dev/}/recomp_algorithm"
	systemctl is-active kcodec-swap-recompress.timer
	swaps_through_zram "$device"
}

the_timers_service_recompresses() {
	stats=/sys/block/$(grep -o 'zram[0-9]*' /proc/swaps)/mm_stat
	page_out_sample
	read -r _ before _ <"$stats"
	echo KCODEC_IDLE_SECONDS=1 >>/etc/default/kcodec-swap
	sleep 3
	systemctl start kcodec-swap-recompress.service
	read -r _ after _ <"$stats"
	[ "$after" -lt "$before" ]
	cmp $SAMPLE /dev/shm/sample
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

zram() {
	tap_traced the_unit_has_set_up_zram
	tap_traced the_timers_service_recompresses
}

"$(sed 's/.*proof=//' /proc/cmdline)"
tap_finish

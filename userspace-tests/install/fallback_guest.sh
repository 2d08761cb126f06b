# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh disable=SC2317 # the tests are called by name
# The guest's half of test_fallback.sh.
set -eu
# shellcheck source=scripts/lib/tap.sh
. ./tap.sh

MODULES=/lib/modules/$(uname -r)
STOCK=$MODULES/kernel/drivers/block/zram
VERSION=$(kcodec --version | cut -d' ' -f2)

# load_edited SED_SCRIPT: loads a kcodec.ko that differs from the installed one.
load_edited() {
	rmmod algif_compression kcodec || true
	sed "$1" "$MODULES/kcodec.ko" >kcodec.ko
	insmod ./kcodec.ko
}

# is_named SED_SCRIPT MESSAGE: with kmod's modinfo, and with busybox's.
is_named() {
	load_edited "$1"
	for shell in dash 'busybox sh'; do
		# shellcheck disable=SC2086 # a command and its argument
		fails $shell /usr/bin/kcodec-swap zswap later 2>/tmp/said
		grep "$2" /tmp/said
		grep Reboot /tmp/said
	done
}

an_earlier_loaded_module_is_named() {
	is_named 's/version=/nothing=/g' "the earlier 1.0, and $VERSION is installed"
	is_named "s/version=${VERSION%%.*}[.]/version=0./" "the earlier 0.${VERSION#*.}, and"
	is_named 's/srcversion=./srcversion=-/' "an earlier build of $VERSION"
}

the_tool_names_it_too() {
	load_edited 's/version=/nothing=/g; s/arith-max/arith-old/g'
	modprobe algif_compression
	fails kcodec -c -a arith-max --engine kernel tap.sh 2>/tmp/said
	grep 'loaded module is older' /tmp/said
}

a_current_module_is_not_blamed() {
	load_edited ''
	fails kcodec-swap zswap later 2>/tmp/said
	grep 'Loaded now' /tmp/said
}

# add_driver DIRECTORY: reads it from standard input. No zram is loaded, nor what it needs.
add_driver() {
	modprobe -r zram || true
	modprobe -r lz4_compress lz4hc_compress || true
	rm -rf "$MODULES/updates" "$MODULES/extra"
	mkdir -p "$MODULES/$1"
	cat >"$MODULES/$1/zram.ko"
	depmod 2>/dev/null
}

gives_stock_driver() {
	modprobe zram num_devices=2
	[ -e /sys/block/zram1 ]
	fails grep O /sys/module/zram/taint
}

the_rule_loads_our_driver() {
	add_driver updates/dkms <zram.ko
	modprobe zram num_devices=2
	[ -e /sys/block/zram1 ]
	[ "$(cat /sys/module/zram/version)" = "$VERSION" ]
}

a_damaged_driver_gives_way() {
	head -c 1000 zram.ko | add_driver updates/dkms
	gives_stock_driver
}

a_deleted_driver_gives_way() {
	add_driver updates/dkms <zram.ko
	rm "$MODULES/updates/dkms/zram.ko"
	gives_stock_driver
}

an_unsigned_driver_gives_way() {
	echo 1 >/sys/module/module/parameters/sig_enforce
	add_driver updates/dkms <zram.ko
	gives_stock_driver
}

kcodec_swap_names_ubuntus_key() {
	add_driver updates <zram.ko
	mkdir -p /var/lib/shim-signed/mok
	touch /var/lib/shim-signed/mok/MOK.der
	kcodec-swap zram zstd 16M 2>/tmp/said
	grep 'mokutil --import /var/lib/shim-signed/mok/MOK.der' /tmp/said
	kcodec-swap off
}

kcodec_swap_needs_no_rule() {
	rm /etc/modprobe.d/zram.conf
	add_driver updates <zram.ko
	kcodec-swap zram zstd 16M 2>/tmp/said
	grep "this is the kernel's own" /tmp/said
	kcodec-swap off
}

# Busybox's shell would run its own modprobe, whatever the PATH.
ln -sf "$PWD/dash" /bin/sh
mkdir -p /kmod /etc/modprobe.d "$STOCK"
for tool in depmod insmod modinfo modprobe rmmod; do
	ln -s "$PWD/kmod" /kmod/$tool
done
PATH=/kmod:$PATH
mv "$MODULES/zram.ko" "$STOCK"
cp modprobe.conf /etc/modprobe.d/zram.conf
depmod

tap_traced an_earlier_loaded_module_is_named
tap_traced the_tool_names_it_too
tap_traced a_current_module_is_not_blamed
tap_traced the_rule_loads_our_driver
tap_traced a_damaged_driver_gives_way
tap_traced a_deleted_driver_gives_way
# Signatures stay enforced from here on.
tap_traced an_unsigned_driver_gives_way
tap_traced kcodec_swap_names_ubuntus_key
tap_traced kcodec_swap_needs_no_rule
tap_finish

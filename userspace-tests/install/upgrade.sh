# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh disable=SC2154 # test_packages.sh sets $tree, $work and $suite
# The second half of test_packages.sh: kcodec-zram-dkms through two kernel upgrades.
# Packages are installed from outside the guest, where DKMS would take an hour.

SOURCE_PACKAGE=linux-source-$SERIES

install_kernel() {
	install_from_mirror "linux-image-$release" "linux-headers-$release"
	is_configured
}

# keeps_stock_driver REASON: and the user has been told so in $work/told.
keeps_stock_driver() {
	cat "$work/told"
	grep -F "Linux $release keeps its stock zram driver" "$work/told"
	grep "Reason: .*$1" "$work/told"
	zram_is_in kernel/drivers/block/zram
}

a_kernel_installs_without_the_source() {
	in_tree apt purge --yes '?installed ?name("^linux-(image|headers|source)-")'
	install_our_packages
	install_kernel >"$work/told" 2>&1 || { cat "$work/told" && false; }
	keeps_stock_driver "its source is not installed"
	grep -F "$SOURCE_PACKAGE: 150 MB" "$work/told"
	grep '^#KCODEC_SWAP=' "$tree/etc/default/kcodec-swap"
	dkms_has_installed_them
}

# installs_with_spoilt_source SED_SCRIPT REASON: the script spoils zcomp.c.
installs_with_spoilt_source() {
	cp -R "$(scripts/kernel source "$SERIES")" "$work/$SOURCE_PACKAGE"
	sed -i "$1" "$work/$SOURCE_PACKAGE/$DRIVER/zcomp.c"
	tar -cJf "$tree/usr/src/$SOURCE_PACKAGE.tar.xz" -C "$work" --remove-files "$SOURCE_PACKAGE"
	in_tree dpkg-reconfigure "linux-image-$release" >"$work/told" 2>&1
	rm "$tree/usr/src/$SOURCE_PACKAGE.tar.xz"
	is_configured
	keeps_stock_driver "$2"
}

a_kernel_installs_with_source_of_unknown_layout() {
	installs_with_spoilt_source s/lookup_backend_ops/find_backend/ 'unknown layout'
}

a_kernel_installs_with_source_that_does_not_compile() {
	installs_with_spoilt_source s/vzalloc/no_such_function/ 'does not compile'
}

the_advice_brings_the_driver() {
	install_from_mirror "$SOURCE_PACKAGE"
	in_tree kcodec-zram-setup
	zram_is_in updates/dkms
	echo 'KCODEC_SWAP="zram lzhuff 256M arith-max"' >"$tree/etc/default/kcodec-swap"
	in_tree systemctl enable kcodec-swap
}

make_zram_takes_the_installed_source() {
	check_out
	in_tree make -s -C /root/checkout zram KDIR="/lib/modules/$release/build"
	nm "$tree/root/checkout/build/zram.ko" | grep -w kcodec_zram_find
	[ ! -e "$tree/root/checkout/build/cache" ]
	rm -r "$tree/root/checkout"
}

# Debian's package goes, and a tree that the owner names takes its place.
a_second_kernel_gets_the_driver_from_a_named_source() {
	in_tree apt purge --yes "$SOURCE_PACKAGE"
	cp -R "$(scripts/kernel source "$SERIES")" "$tree/root/linux"
	in_tree kcodec-zram-setup /root/linux
	fails in_tree kcodec-zram-setup /root/linux/scripts
	rm -r "$tree/root/linux"
	install_kernel
	zram_is_in updates/dkms
}

dracut_packs_both_drivers() {
	install_from_mirror dracut-core
	in_tree dracut --no-hostonly --modules 'base kcodec-zram' --no-compress /root/image "$release"
	in_tree lsinitrd /root/image >"$work/packed"
	rm "$tree/root/image"
	for file in updates/dkms/zram.ko kernel/drivers/block/zram/zram.ko zz-kcodec-zram.conf insmod; do
		grep "/$file" "$work/packed"
	done
}

purging_restores_the_stock_driver() {
	in_tree apt purge --yes kcodec-zram-dkms
	for release in $kernels; do
		zram_is_in kernel/drivers/block/zram
		stock_zram_is_untouched
	done
	[ -z "$(find "$tree" -xdev -name '*kcodec-zram*' ! -name '*.deb')" ]
}

test_kernel_upgrades() {
	kernels=$(kernels_of "$SERIES" | tail -n 2)
	[ "$(echo "$kernels" | wc -l)" = 2 ] || die "the mirror lacks two kernels of Linux $SERIES"

	release=$(echo "$kernels" | head -n 1)
	tap_traced a_kernel_installs_without_the_source
	tap_traced a_kernel_installs_with_source_of_unknown_layout
	tap_traced a_kernel_installs_with_source_that_does_not_compile
	tap_traced the_advice_brings_the_driver
	tap_traced make_zram_takes_the_installed_source
	make_disk
	load_kernel
	check_boot zram

	release=$(echo "$kernels" | tail -n 1)
	tap_traced a_second_kernel_gets_the_driver_from_a_named_source
	make_disk
	load_kernel
	check_boot zram
	tap_traced dracut_packs_both_drivers
	tap_traced purging_restores_the_stock_driver
}

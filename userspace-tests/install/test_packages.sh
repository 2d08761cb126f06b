#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# Usage: test_packages.sh [SUITE]
#
# Installs the Debian packages in a fresh system of this machine's release, or of
# SUITE, boots that twice, and removes them again. upgrade.sh then takes the system
# through two kernel upgrades. debootstrap needs root.
set -eu
# shellcheck source=scripts/lib/common.sh
. "$(dirname -- "$0")/../../scripts/lib/common.sh"
cd "$root"
. scripts/fetch/debian.sh
. scripts/lib/tap.sh
. scripts/qemu/run.sh
. scripts/zram/driver.sh
. userspace-tests/install/tree.sh
. userspace-tests/install/upgrade.sh

[ "$(id -u)" = 0 ] || die "debootstrap needs root: run 'sudo make test-packages'"
need debootstrap debian-archive-keyring e2fsprogs lintian qemu-system-x86 util-linux
suite=${1:-$(host_release)}
version=$(package_version)
work=$root/build/test-packages
tree=$work/tree

files() {
	find "$tree" -xdev -printf '%P\n' | sort
}

modprobe_finds_them_in() {
	for alias in crypto-lzhuff algif-compression; do
		in_tree modprobe --show-depends --set-version "$release" $alias | grep "/$1/[^/]*$"
	done
}

dkms_has_installed_them() {
	in_tree dkms status kcodec | grep "$release.*installed"
	modprobe_finds_them_in updates/dkms
}

the_packages_build() {
	scripts/packaging/build-deb
	cp build/deb/*.deb "$tree/root"
}

install_our_packages() {
	in_tree sh -c 'apt install --yes --no-install-recommends /root/*.deb'
}

lintian_finds_no_error() {
	lintian --allow-root --fail-on error build/deb/*.changes
}

check_out() {
	mkdir "$tree/root/checkout"
	git ls-files -z | tar -c --null -T - | tar -x -C "$tree/root/checkout"
}

nothing_is_left() {
	[ -z "$(find "$tree" -xdev -name 'kcodec*' ! -name '*.deb')" ]
	fails grep kcodec "$tree/lib/modules/$release/modules.dep"
}

make_install_works_from_a_checkout() {
	check_out
	set -- make -s -j"$(nproc)" -C /root/checkout KDIR="/lib/modules/$release/build"
	in_tree "$@" install
	modprobe_finds_them_in updates
	in_tree /usr/local/bin/kcodec list --engine native
	in_tree "$@" uninstall
	rm -r "$tree/root/checkout"
	nothing_is_left
}

dkms_works_from_a_checkout() {
	check_out
	in_tree dkms add /root/checkout
	rm -r "$tree/root/checkout"
	in_tree dkms build "kcodec/$version" -k "$release"
	in_tree dkms install "kcodec/$version" -k "$release"
	dkms_has_installed_them
	in_tree dkms remove "kcodec/$version" --all
	rm -r "$tree/usr/src/kcodec-$version"
	nothing_is_left
}

# with_headers RELEASE: a kernel that has a copy of this one's headers, and no modules.
with_headers() {
	mkdir "$tree/lib/modules/$1"
	cp -a "$tree/usr/src/linux-headers-$release" "$tree/usr/src/linux-headers-$1"
	ln -s "/usr/src/linux-headers-$1" "$tree/lib/modules/$1/build"
}

without_headers() {
	rm -r "$tree/lib/modules/$1" "$tree/usr/src/linux-headers-$1"
}

dkms_skips_a_kernel_before_6_1() {
	with_headers 5.10.0-32-amd64
	in_tree run-parts --exit-on-error --arg=5.10.0-32-amd64 /etc/kernel/header_postinst.d
	[ -z "$(find "$tree/lib/modules/5.10.0-32-amd64" -name '*.ko*')" ]
	without_headers 5.10.0-32-amd64
}

dkms_builds_kcodec_alone_without_af_alg() {
	other=6.2.0-no-af-alg
	with_headers $other
	sed -i /CONFIG_CRYPTO_USER_API/d "$tree/usr/src/linux-headers-$other/.config" \
		"$tree/usr/src/linux-headers-$other/include/config/auto.conf"
	in_tree run-parts --exit-on-error --arg=$other /etc/kernel/header_postinst.d
	[ "$(find "$tree/lib/modules/$other" -name '*.ko*' -printf '%f' | cut -d. -f1,2)" = kcodec.ko ]
	in_tree dkms remove "kcodec/$version" -k $other
	without_headers $other
}

the_packages_install() {
	files >"$work/before"
	install_our_packages
	dkms_has_installed_them
}

# Only the logs and the package manager's own records may remain.
purging_leaves_nothing() {
	in_tree apt purge --yes kcodec kcodec-dkms kcodec-zram-dkms
	files | comm -13 "$work/before" - >"$work/new"
	fails grep -Ev '^var/(log|(cache|lib)/apt|lib/dpkg|lib/systemd)/|^var/lib/systemd$' "$work/new"
	fails grep kcodec "$work/new" "$tree/lib/modules/$release/modules.dep"
}

add_proof() {
	cp userspace-tests/install/proof.sh userspace-tests/vm/swaps.sh scripts/lib/tap.sh "$tree/root"
	cp userspace-tests/install/proof.service "$tree/etc/systemd/system"
	in_tree systemctl -q enable proof.service
	# No zram device until the first boot asks for one.
	: >"$tree/etc/systemd/zram-generator.conf"
}

# check_boot NAME: the guest's results become subtests.
check_boot() {
	status=0
	boot "$1" || status=$?
	tr -d '\r' <"$work/$1.tap" | sed 's/^/    /'
	grep -q '^1\.\.' "$work/$1.tap" && ! grep -q '^not ok' "$work/$1.tap" || status=1
	! grep -q 'Kernel panic' "$work/$1.console" || status=1
	[ $status = 0 ] || tail -n 30 "$work/qemu.log" "$work/$1.console" | sed 's/^/# | /'
	tap_report $status "$1_boot of $release"
}

rm -rf "$work"
mkdir -p "$work"
trap 'rm -rf "$tree" "$work/disk"' EXIT
trap 'exit 1' HUP INT TERM
unpack_tree
! needs_backend "$release" || install_from_mirror "linux-source-$(series_of "$release")" >&2
add_proof

tap_traced the_packages_build
tap_traced lintian_finds_no_error
tap_traced make_install_works_from_a_checkout
tap_traced dkms_works_from_a_checkout
tap_traced the_packages_install
tap_traced dkms_skips_a_kernel_before_6_1
tap_traced dkms_builds_kcodec_alone_without_af_alg
make_disk
check_boot first
check_boot second
tap_traced purging_leaves_nothing
test_kernel_upgrades
tap_finish

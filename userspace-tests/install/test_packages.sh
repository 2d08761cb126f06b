#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# Usage: test_packages.sh [SUITE]
#
# Installs the Debian packages in a fresh system of this machine's release, or of
# SUITE, boots that twice, and removes them again. upgrade.sh then takes the system
# through two kernel upgrades. It needs root.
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

[ "$(id -u)" = 0 ] || die "building a system needs root: run 'sudo make test-packages'"
need debian-archive-keyring e2fsprogs lintian mmdebstrap qemu-system-x86 util-linux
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
	check_out
	in_tree make -s -C /root/checkout deb
	cp "$tree/root/checkout/build/deb"/*.deb "$tree/root"
	mv "$tree/root/checkout/build/deb" "$work"
	rm -r "$tree/root/checkout"
}

install_our_packages() {
	in_tree sh -c 'apt install --yes --no-install-recommends /root/*.deb'
}

lintian_finds_no_error() {
	lintian --allow-root --fail-on error "$work"/deb/*.changes
}

check_out() {
	mkdir "$tree/root/checkout"
	tar -xf "$(scripts/packaging/build-dist)" --strip-components=1 -C "$tree/root/checkout"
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

# The headers of this future kernel stop every compilation.
a_failed_build_only_warns() {
	with_headers 9.0.0-future
	echo '#error gone' >"$tree/usr/src/linux-headers-9.0.0-future/include/generated/autoconf.h"
	in_tree run-parts --exit-on-error --arg=9.0.0-future /etc/kernel/header_postinst.d 2>"$work/told"
	grep 'WARNING: the modules do not build for Linux 9.0.0-future' "$work/told"
	without_headers 9.0.0-future
}

dkms_works_from_a_checkout() {
	check_out
	in_tree dkms add /root/checkout
	rm -r "$tree/root/checkout"
	in_tree dkms build "kcodec/$version" -k "$release"
	in_tree dkms install "kcodec/$version" -k "$release"
	dkms_has_installed_them
	a_failed_build_only_warns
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

# The owner has settings already, from "make install". dpkg would ask about a conffile.
the_packages_install() {
	files >"$work/before"
	echo '# Mine' >"$tree/etc/default/kcodec-swap"
	install_our_packages
	dkms_has_installed_them
	[ "$(cat "$tree/etc/default/kcodec-swap")" = '# Mine' ]
}

# dpkg asks about a conffile that both its owner and we have changed. Ours are the kernel's
# hooks, which therefore have to stay as they were released.
no_upgrade_can_ask_a_question() {
	# shellcheck disable=SC2016 # dpkg's own syntax
	in_tree dpkg-query -W -f '${Conffiles}\n' 'kcodec*' | awk 'NF { print $2 }' | uniq >"$work/sums"
	[ "$(cat "$work/sums")" = 248e833a21b8ed525ea1b95456333a73 ]
}

the_package_installs_beside_a_future_kernel() {
	with_headers 9.0.0-future
	mkdir "$tree/lib/modules/9.0.0-future/kernel"
	echo '#error gone' >"$tree/usr/src/linux-headers-9.0.0-future/include/generated/autoconf.h"
	in_tree dpkg-reconfigure kcodec-dkms 2>"$work/told"
	grep 'WARNING: the modules do not build for Linux 9.0.0-future' "$work/told"
	dkms_has_installed_them
	without_headers 9.0.0-future
}

# Only the logs and the package manager's own records may remain.
purging_leaves_nothing() {
	in_tree apt purge --yes kcodec kcodec-dkms kcodec-zram-dkms
	files | comm -13 "$work/before" - >"$work/new"
	fails grep -Ev '^var/(log|(cache|lib)/apt|cache/debconf|lib/dpkg|lib/systemd)/|^var/lib/systemd$' \
		"$work/new"
	fails grep kcodec "$work/new" "$tree/lib/modules/$release/modules.dep"
}

# The guest has no zram device until its first boot asks for one.
add_recipes() {
	add_proof userspace-tests/install/proof.sh
	: >"$tree/etc/systemd/zram-generator.conf"
}

rm -rf "$work"
mkdir -p "$work"
trap 'rm -rf "$tree" "$work/disk"' EXIT
trap 'exit 1' HUP INT TERM
unpack_tree
release=$(ls "$tree/lib/modules")
! needs_backend "$release" || install_from_mirror "linux-source-$(series_of "$release")" >&2
add_recipes

tap_traced the_packages_build
tap_traced lintian_finds_no_error
tap_traced make_install_works_from_a_checkout
tap_traced dkms_works_from_a_checkout
tap_traced the_packages_install
tap_traced no_upgrade_can_ask_a_question
tap_traced the_package_installs_beside_a_future_kernel
tap_traced dkms_skips_a_kernel_before_6_1
tap_traced dkms_builds_kcodec_alone_without_af_alg
make_disk
load_kernel
check_boot first
check_boot second
tap_traced purging_leaves_nothing
test_kernel_upgrades
tap_finish

#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# Usage: test_machine.sh 12|13 [STEP...]
#
# The life of one Debian machine whose owner follows the README. It starts with the last
# release installed. What compiles runs in a chroot on the machine's disk, between two boots.
# guest.sh has the tests that run inside.
#
# The steps are: prepare upgrade hibernate future_kernel fallback new_kernel signatures purge.
# If you name some, the disk stays in build/ for the next call. It needs root.
# shellcheck disable=SC2317 # the steps and the tests are called by name
set -eu
# shellcheck source=scripts/lib/common.sh
. "$(dirname -- "$0")/../../scripts/lib/common.sh"
[ "$(id -u)" = 0 ] || die "building a system needs root: run 'sudo make test-machine'"
# The disk is mounted where only this script sees it, and for no longer than it runs.
[ -n "${KCODEC_UNSHARED:-}" ] || KCODEC_UNSHARED=1 exec unshare --mount "$0" "$@"
cd "$root"
. scripts/fetch/debian.sh
. scripts/lib/tap.sh
. scripts/qemu/run.sh
. scripts/zram/driver.sh
. userspace-tests/install/tree.sh
. userspace-tests/machine/disk.sh

STEPS="prepare upgrade hibernate future_kernel fallback new_kernel signatures purge"

# The README's commands, but for those that start a VM of their own.
readme_commands() {
	awk '/^```/ { inside = $0 == "```sh"; next } inside' README.md | grep -vE '^make (demo|test)'
}

a_user_builds_the_packages() {
	tar -xf "$(scripts/packaging/build-dist)" -C "$tree/home/user"
	mv "$tree/home/user/kcodec-$version" "$tree$CHECKOUT"
	in_tree chown -R user: $CHECKOUT
	readme_commands | grep '^make ' >"$tree/home/user/readme-build"
	readme_commands | grep -v '^make ' >"$tree/home/user/readme-install"
	as_user "cd $CHECKOUT && sh -e ../readme-build"
}

they_pull_in_no_kernel_source() {
	apt_for_tree -o Dir::State::status=/dev/null -o APT::Install-Recommends=true --simulate \
		install "$tree$CHECKOUT"/build/deb/*.deb >"$work/plan"
	grep '^Inst openssl ' "$work/plan"
	fails grep '^Inst linux-source' "$work/plan"
}

step_prepare() {
	copy_last_release
	mount_disk
	tap_traced a_user_builds_the_packages
	tap_traced they_pull_in_no_kernel_source
	tap_traced build_modules_ahead
}

step_upgrade() {
	boot_machine upgrade
	rm -f "$tree"/etc/dkms/kcodec*.conf
	tap_traced is_configured
	tap_traced stock_zram_is_untouched
}

# The guest's script stops in the first boot, and goes on in the second.
step_hibernate() {
	unmount_disk
	truncate -s 1G "$work/second-disk"
	mkswap -q "$work/second-disk"
	status=0
	boot hibernate resume=/dev/vdb && boot resumed resume=/dev/vdb || status=$?
	cat "$work/resumed.tap" >>"$work/hibernate.tap"
	cat "$work/resumed.console" >>"$work/hibernate.console"
	grep -q '^1\.\.' "$work/resumed.tap" || status=1
	report_boot hibernate $status
	mount_disk
}

# To the modules, a future kernel is one whose headers they do not compile with.
a_kernel_installs_although_nothing_builds() {
	for source in "$tree/usr/src/kcodec-$version/module/port.h" \
		"$tree/usr/src/kcodec-zram-$version/backend_crypto.h"; do
		sed -i '1i#error a future kernel' "$source"
	done
	install_from_mirror "linux-image-$release" "linux-headers-$release" >"$work/told" 2>&1 ||
		{ cat "$work/told" && false; }
	is_configured
	grep -F "WARNING: the modules do not build for Linux $release" "$work/told"
	grep -F "WARNING: Linux $release keeps its stock zram driver" "$work/told"
	[ "$(zram_in_initramfs)" = kernel/drivers/block/zram ]
}

# From here on the initramfs loads zram, as on a machine that has its logs or its root there.
step_future_kernel() {
	release=$(kernels_of $SERIES | tail -n 1)
	echo zram >>"$tree/etc/initramfs-tools/modules"
	tap_traced a_kernel_installs_although_nothing_builds
}

step_fallback() {
	boot_machine without_modules
}

# These hooks come after the initramfs is made, when the headers are installed after the kernel.
the_kernels_hooks_build_both() {
	sed -i '/^#error a future kernel/d' "$tree/usr/src/kcodec-$version/module/port.h" \
		"$tree/usr/src/kcodec-zram-$version/backend_crypto.h"
	in_tree dpkg-reconfigure "linux-headers-$release"
	for module in kcodec algif_compression zram; do
		[ "$(in_tree modinfo -k "$release" -F version $module)" = "$version" ]
	done
	zram_is_in updates/dkms
	stock_zram_is_untouched
	[ "$(in_tree dkms status -k "$release" | grep -c ': installed$')" = 2 ]
}

the_initramfs_has_our_driver_and_its_fallback() {
	[ "$(zram_in_initramfs)" = "kernel/drivers/block/zram updates/dkms" ]
}

step_new_kernel() {
	tap_traced the_kernels_hooks_build_both
	tap_traced the_initramfs_has_our_driver_and_its_fallback
}

step_signatures() {
	boot_machine signatures module.sig_enforce=1
}

nothing_of_ours_is_left() {
	is_configured
	zram_is_in kernel/drivers/block/zram
	[ "$(zram_in_initramfs)" = kernel/drivers/block/zram ]
	for release in $(in_tree ls /lib/modules); do
		stock_zram_is_untouched
	done
	[ -z "$(cd "$tree" && find etc usr var/lib -name '*kcodec*')" ]
}

step_purge() {
	boot_machine purge
	tap_traced nothing_of_ours_is_left
}

case ${1:-} in
12) suite=bookworm ;;
13) suite=trixie ;;
*) misuse "name Debian 12 or 13" ;;
esac
need debian-archive-keyring e2fsprogs git mmdebstrap qemu-system-x86 util-linux
version=$(package_version)
work=$root/build/test-machine-$1
tree=$work/tree
shift
mkdir -p "$tree"
trap 'exit 1' HUP INT TERM
if [ $# = 0 ]; then
	trap 'rm -f "$work/disk" "$work/second-disk"' EXIT
	# shellcheck disable=SC2086 # a list of words
	set -- $STEPS
fi

[ "$1" = prepare ] || mount_disk
for step; do
	began=$(date +%s)
	"step_$step"
	echo "# $step took $(($(date +%s) - began)) s"
done
umount "$tree"
tap_finish

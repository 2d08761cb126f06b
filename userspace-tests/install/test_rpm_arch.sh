#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# The RPM and Arch packages. Their own systems are not to be had here, so each set is unpacked
# into a Debian system, whose DKMS then builds for a kernel from the source that it is told.
# shellcheck disable=SC2317 # the tests are called by name
set -eu
# shellcheck source=scripts/lib/common.sh
. "$(dirname -- "$0")/../../scripts/lib/common.sh"
cd "$root"
. scripts/fetch/debian.sh
. scripts/lib/tap.sh
. userspace-tests/install/tree.sh

[ "$(id -u)" = 0 ] || die "building a system needs root: run 'sudo make test-rpm-arch'"
need debian-archive-keyring libarchive-tools mmdebstrap rpmlint util-linux
suite=trixie
version=$(package_version)
work=$root/build/test-rpm-arch
tree=$work/tree

# Without apt and dpkg, as on those systems.
builds() {
	mkdir -p "$work/bin"
	find /usr/bin/ -mindepth 1 -maxdepth 1 ! -name 'apt*' ! -name 'dpkg*' ! -name git \
		-exec ln -sf -t "$work/bin" {} +
	env -u MAKEFLAGS PATH="$work/bin" make -s "$1" >"$work/$1.list"
	[ "$(wc -l <"$work/$1.list")" = 3 ]
}

rpmlint_finds_no_error() {
	rpmlint --rpmlintrc scripts/packaging/rpm/rpmlintrc build/rpm/*.rpm build/rpm/source/*.rpm
}

pacman_reads_them() {
	xargs -n 1 pacman --config /dev/null --dbpath "$work" --query --file <"$work/arch.list" |
		sort >"$work/found"
	printf "%s $version-1\\n" kcodec kcodec-dkms kcodec-zram-dkms | sort | diff - "$work/found"
}

the_tools_run() {
	xargs -n 1 bsdtar -x -C "$tree" --exclude='^.[A-Z]*' -f <"$work/$1.list"
	[ "$(in_tree kcodec-swap --version)" = "kcodec-swap $version" ]
	in_tree sh -c 'kcodec -c /usr/bin/dpkg | kcodec -d | cmp - /usr/bin/dpkg'
	grep '^#KCODEC_SWAP=' "$tree/etc/default/kcodec-swap"
}

# run_scriptlet FORMAT NAME post|preun: as the package manager would, on a first installation
# or a last removal. On Arch, a hook of DKMS's does the installing.
run_scriptlet() {
	package=$(grep "/$2-dkms-$version" "$work/$1.list")
	case $1:$3 in
	rpm:post) in_tree sh -c "$(rpm -qp --qf '%{POSTIN}' "$package")" sh 1 ;;
	rpm:preun) in_tree sh -c "$(rpm -qp --qf '%{PREUN}\n%|POSTUN?{%{POSTUN}}|' "$package")" sh 0 ;;
	arch:post) in_tree dkms install "$2/$version" -k "$release" ;;
	arch:preun) in_tree bash -c "$(bsdtar -xOf "$package" .INSTALL); pre_remove; post_remove || :" ;;
	esac
}

dkms_builds_the_modules() {
	run_scriptlet "$1" kcodec post
	[ "$(in_tree modinfo -k "$release" -F version kcodec)" = "$version" ]
}

dkms_builds_the_driver_from_a_named_tarball() {
	tar -czf "$tree/root/linux.tar.gz" -C "$(dirname "$source")" "$(basename "$source")"
	fails in_tree kcodec-zram-setup
	in_tree kcodec-zram-setup /root/linux.tar.gz
	rm "$tree/root/linux.tar.gz"
	zram_is_in updates/dkms
	stock_zram_is_untouched
}

the_kernel_hook_uses_that_source_again() {
	in_tree dkms unbuild "kcodec-zram/$version" -k "$release"
	zram_is_in kernel/drivers/block/zram
	case $1 in
	rpm) in_tree /usr/lib/kernel/install.d/41-kcodec-zram.install add "$release" ;;
	arch) in_tree "$(sed -n 's/^Exec = //p' "$tree"/usr/share/libalpm/hooks/*kcodec*)" ;;
	esac
	zram_is_in updates/dkms
}

removing_restores_the_kernel() {
	run_scriptlet "$1" kcodec-zram preun
	run_scriptlet "$1" kcodec preun
	zram_is_in kernel/drivers/block/zram
	stock_zram_is_untouched
	[ -z "$(find "$tree/usr/lib/modules" "$tree/var/lib" -name 'kcodec*')" ]
}

rm -rf "$work"
mkdir -p "$work"
trap 'rm -rf "$tree" "$work/bin"' EXIT
trap 'exit 1' HUP INT TERM
need rpm makepkg pacman-package-manager fakeroot zstd liblz4-dev liblzo2-dev libzstd-dev zlib1g-dev
source=$(scripts/kernel source $SERIES)

tap_traced builds rpm
tap_traced rpmlint_finds_no_error
tap_traced builds arch
tap_traced pacman_reads_them
for format in rpm arch; do
	rm -rf "$tree"
	unpack_tree
	release=$(ls "$tree/lib/modules")
	for test in the_tools_run dkms_builds_the_modules dkms_builds_the_driver_from_a_named_tarball \
		the_kernel_hook_uses_that_source_again removing_restores_the_kernel; do
		tap_traced $test $format
	done
done
tap_finish

#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# Our own tarball, the forms in which a user may have a kernel's source, and life without apt.
set -eu
# shellcheck source=scripts/lib/common.sh
. "$(dirname -- "$0")/../../scripts/lib/common.sh"
cd "$root"
. scripts/lib/tap.sh
. scripts/zram/driver.sh

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
version=$(package_version)

# without PATTERN COMMAND...: runs it with the programs whose names match taken off the PATH.
without() {
	bin=$(mktemp -d "$work/bin.XXXXXX")
	find /usr/bin/ -mindepth 1 -maxdepth 1 -regextype egrep ! -regex ".*/($1)" \
		-exec ln -s -t "$bin" {} +
	shift
	env -u KCODEC_HAVE_PACKAGES -u MAKEFLAGS PATH="$bin" "$@"
}

the_tarball_makes_itself_again_without_git_or_apt() {
	tar -xf "$(scripts/packaging/build-dist)" -C "$work"
	copy=$work/kcodec-$version
	diff -r --no-dereference -x '*.o' -x '.*.cmd' scripts "$copy/scripts"
	touch "$copy/module/left.o" "$copy/module/.left.o.cmd"
	without 'git|apt.*|dpkg.*' make -s -C "$copy" dist
	cmp "build/kcodec-$version.tar.gz" "$copy/build/kcodec-$version.tar.gz"
}

without_apt_only_what_is_missing_is_named() {
	without 'apt.*|dpkg.*' scripts/need gcc make libc6-dev kmod xz-utils debian-archive-keyring
	fails without 'apt.*|dpkg.*|xz|rpmbuild' scripts/need gcc rpm xz-utils 2>"$work/said"
	grep 'packages have: rpmbuild xz$' "$work/said"
	fails without 'apt.*|dpkg.*' env CC='gcc -nostdinc' scripts/need gcc libc6-dev 2>"$work/said"
	grep 'packages have: stdio.h$' "$work/said"
}

without_apt_the_demo_asks_for_the_running_kernels_headers() {
	mkdir "$work/mocks"
	printf '#!/bin/sh\necho 6.99.0\n' >"$work/mocks/uname"
	chmod +x "$work/mocks/uname"
	# shellcheck disable=SC2016 # for the inner shell to expand
	fails without 'apt.*|dpkg.*' sh -c 'KERNEL= PATH=$0:$PATH scripts/demo/run' "$work/mocks" \
		2>"$work/said"
	grep 'install the headers of Linux 6.99.0' "$work/said"
}

# pack ARCHIVE TOP: the kernel's source under that top folder. A deeper Makefile must not get out.
pack() {
	mkdir -p "$work/pack/$2" "$(dirname "$1")"
	cp -R "$source/Makefile" "$source/drivers" "$work/pack/$2"
	touch "$work/pack/$2/drivers/Makefile"
	tar -caf "$1" -C "$work/pack" --remove-files "$2"
}

gives_the_driver() {
	rm -rf "$work/driver"
	unpack_driver "$1" "$work/driver"
	cmp "$source/$DRIVER/zram_drv.c" "$work/driver/$DRIVER/zram_drv.c"
	[ "$(tree_version "$work/driver")" = "$(tree_version "$source")" ]
	[ ! -e "$work/driver/drivers/Makefile" ]
}

each_form_of_source_gives_the_driver() {
	pack "$work/linux-6.12.9.tar.xz" linux-6.12.9
	pack "$work/ubuntu/linux-source-6.12.0.tar.bz2" linux-source-6.12.0
	pack "$work/a download.tgz" ./linux-stable
	for form in "$source" "$work"/linux-*.xz "$work"/ubuntu/* "$work/ubuntu" "$work"/*.tgz; do
		gives_the_driver "$form"
	done
}

what_is_no_source_is_named() {
	for form in README.md Documentation "build/kcodec-$version.tar.gz"; do
		if (unpack_driver "$form" "$work/none") 2>"$work/said"; then false; fi
		grep -F "cannot read $DRIVER from $form" "$work/said"
	done
}

# finds RELEASE PATH
finds() {
	[ "$(installed_source "$1" "$work/headers")" = "$2" ]
}

a_kernel_gets_the_source_of_its_series() {
	SOURCES=$work/src KEPT_SOURCES=$work/kept
	mkdir -p "$SOURCES/linux-source-6.14.0" "$SOURCES/linux-headers-6.14.0-1" "$KEPT_SOURCES"
	(cd "$SOURCES" && touch linux-source-6.12.tar.xz linux-source-6.14.0.tar.bz2 \
		linux-6.18.9.tar.xz linux-6.18.10.tar.xz linux-6.18.11.tar.sign linux-7.10.tar.gz)
	finds 6.12.9+deb13-amd64 "$SOURCES/linux-source-6.12.tar.xz"
	finds 6.14.0-1-generic "$SOURCES/linux-source-6.14.0.tar.bz2"
	finds 6.18.2-arch1-1 "$SOURCES/linux-6.18.10.tar.xz"
	fails installed_source 7.1.0 "$work/headers"
	ln -s "$source" "$KEPT_SOURCES/6.12"
	finds 6.12.20 "$KEPT_SOURCES/6.12"
}

need bzip2 kmod xz-utils
source=$(scripts/kernel source 6.12)
tap_traced the_tarball_makes_itself_again_without_git_or_apt
tap_traced without_apt_only_what_is_missing_is_named
tap_traced without_apt_the_demo_asks_for_the_running_kernels_headers
tap_traced each_form_of_source_gives_the_driver
tap_traced what_is_no_source_is_named
tap_traced a_kernel_gets_the_source_of_its_series
tap_finish

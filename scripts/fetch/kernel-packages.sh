# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh disable=SC2154 # scripts/kernel sets $series, $flavour and $architecture
# Turns Debian's kernel packages into headers, an image and source. Each fetch_
# function fills the current directory.

STABLE_RELEASE=trixie

# The releases that may have the series. Our own comes first, for its compiler.
candidate_releases() {
	case $series/$(host_release) in
	6.1/* | 6.12/bookworm) echo bookworm ;;
	6.12/* | latest/*) echo $STABLE_RELEASE ;;
	*) echo $STABLE_RELEASE testing unstable ;;
	esac
}

# An older cache has pins that do not name their Debian release.
open_archive() {
	use_archive "${pinned_release:-$(candidate_releases | cut -d' ' -f1)}" "$architecture"
}

# The next two print "RELEASE VERSION" for each kernel of a flavour. A metapackage
# depends only on a kernel whose packages have all arrived.
kernels_of_metapackages() {
	dependencies "linux-headers-$1:$architecture" "linux-headers-$series-$1:$architecture" |
		sed -n "s/^linux-headers-\\([0-9][^ ]*\\) (= \\(.*\\))/\\1 \\2/p"
}

# A series stays in the archive for a while after the metapackages have left it.
kernels_by_name() {
	versions "^linux-headers-${series}[.][^-]*(-[0-9]+)?-$1\$" | sed 's/^linux-headers-//'
}

newest_in_series() {
	awk -v series="$series" 'series == "latest" || index($1, series ".") == 1' |
		sort -V -k2 | tail -n 1
}

# Writes the newest kernel of the series to the file "version". Headers, image and
# source are then all of that version.
pin_version() {
	suffix=$flavour
	[ "$flavour" != i386 ] || suffix=686-pae
	for candidate in $(candidate_releases); do
		use_archive "$candidate" "$architecture"
		newest=$(kernels_of_metapackages "$suffix" | newest_in_series)
		[ -n "$newest" ] || newest=$(kernels_by_name "$suffix" | newest_in_series)
		[ -n "$newest" ] || continue
		echo "$newest $candidate" >version
		return
	done
	die "Debian has no Linux $series for $flavour"
}

# with_parts PACKAGE PATTERN: prints the package, and those of its dependencies that match.
with_parts() {
	echo "$1:$architecture"
	dependencies "$1:$architecture" | cut -d' ' -f1 | grep -E "$2" | sort -u
}

# A newer release's build tools need its C library, so run them on a copy of that.
adapt_build_tools() {
	find usr/lib/linux-kbuild-* -type f -perm -u+x | while read -r tool; do
		ldd "$tool" 2>&1 | grep -q 'GLIBC.*not found' || continue
		[ -d libc ] || (mkdir libc && cd libc && unpack libc6)
		libraries=$(realpath --relative-to="${tool%/*}" libc/usr/lib/x86_64-linux-gnu)
		mv "$tool" "$tool.elf"
		cat >"$tool" <<-END
			#!/bin/sh
			lib=\${0%/*}/$libraries
			exec "\$lib/ld-linux-x86-64.so.2" --library-path "\$lib" --argv0 "\$0" "\$0.elf" "\$@"
		END
		chmod +x "$tool"
	done
}

# drop_option NAME: hides it from the makefiles. The C code still sees it, so the
# kernel's structures stay as they are.
drop_option() {
	sed -i "/^CONFIG_$1=/d" build/include/config/auto.conf
}

adapt_compiler() {
	if [ "$architecture" = arm64 ]; then
		echo 'override CROSS_COMPILE = aarch64-linux-gnu-' >>build/.kernelvariables
	fi
	# Another release's compiler may not exist here, so always take the default one.
	sed -i 's/gcc-[0-9]*$/gcc/' build/.kernelvariables
	if ! gcc -fmin-function-alignment=16 -E - </dev/null >/dev/null 2>&1; then
		drop_option CC_HAS_MIN_FUNCTION_ALIGNMENT
	fi
	# Type information for BPF would take pahole, and no test reads it.
	drop_option DEBUG_INFO_BTF_MODULES
	# shellcheck disable=SC2016 # make's own syntax
	echo 'override PAHOLE_VERSION = $(CONFIG_PAHOLE_VERSION)' >>build/.kernelvariables
}

fetch_headers() {
	say "fetching the headers of Linux $release"
	open_archive
	# shellcheck disable=SC2046 # a list of words
	unpack $(with_parts "linux-headers-$release" '^linux-(headers|kbuild)-')
	ln -s "usr/src/linux-headers-$release" build
	# The packages expect to be in /usr/src. Let them work wherever the cache is.
	# shellcheck disable=SC2016 # make's own syntax
	sed -i 's|/usr/src/|$(dir $(realpath $(dir $(lastword $(MAKEFILE_LIST)))))|' build/Makefile
	adapt_compiler
	adapt_build_tools
}

fetch_image() {
	say "fetching Linux $release"
	open_archive
	mkdir packages
	(
		cd packages || exit
		# shellcheck disable=SC2046 # a list of words
		unpack $(with_parts "linux-image-$release" '^linux-(binary|modules|base)-[0-9]')
	)
	vmlinuz=$(find packages -type f -name 'vmlinuz*')
	if [ "$architecture" = arm64 ]; then
		cp "$vmlinuz" kernel
	else
		unwrap_image "$vmlinuz" >kernel
	fi
	pack_modules packages
	rm -rf packages
}

# unpack_source [PATH...]: all of the tree, or the paths that match.
unpack_source() {
	say "fetching the source of Linux $version"
	open_archive
	name=linux-source-$(echo "$version" | grep -oE '^[0-9]+\.[0-9]+')
	mkdir package
	(cd package && unpack "$name=$version")
	for path; do
		set -- "$@" "$name/$path"
		shift
	done
	tar -x -I 'xz -T0' -f "package/usr/src/$name.tar.xz" --no-same-owner \
		--strip-components=1 --wildcards "$@"
	rm -rf package
}

fetch_source() {
	unpack_source Makefile drivers/block/zram \
		scripts/checkpatch.pl scripts/spelling.txt scripts/const_structs.checkpatch \
		'tools/testing/selftests/kselftest*' tools/testing/selftests/run_kselftest.sh
}

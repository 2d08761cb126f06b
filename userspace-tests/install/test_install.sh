#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# make install and make uninstall, into a staging directory.
set -eu
cd "$(dirname -- "$0")/../.."
. scripts/lib/tap.sh

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
stage="$work/a stage"
prefix=$stage/opt/k
kdir=$(scripts/kernel headers 6.1)
release=$(scripts/kernel release 6.1)

staged_make() {
	make -s DESTDIR="$stage" PREFIX=/opt/k "$@"
}

staged_files() {
	find "$stage" ! -type d -printf '%m %P\n' | LC_ALL=C sort
}

installs_each_file() {
	install -D /dev/null "$prefix/share/kcodec-swap/of_an_older_version.sh"
	staged_make install KDIR="$kdir"
	diff -r scripts/swap/lib "$prefix/share/kcodec-swap"
	staged_files | grep -v '^644 opt/k/share/kcodec-swap/' >"$work/found"
	diff - "$work/found" <<-END
		644 lib/modules/$release/updates/algif_compression.ko
		644 lib/modules/$release/updates/kcodec.ko
		644 opt/k/lib/systemd/system/kcodec-swap-recompress.service
		644 opt/k/lib/systemd/system/kcodec-swap-recompress.timer
		644 opt/k/lib/systemd/system/kcodec-swap.service
		644 opt/k/share/bash-completion/completions/kcodec
		644 opt/k/share/bash-completion/completions/kcodec-swap
		644 opt/k/share/man/man1/kcodec.1
		644 opt/k/share/man/man8/kcodec-swap.8
		755 opt/k/bin/kcodec
		755 opt/k/bin/kcodec-swap
		755 opt/k/libexec/kcodec-swapon
		755 opt/k/libexec/kcodec-watch
	END
	for service in "$prefix"/lib/systemd/system/*.service; do
		grep '^ExecStart=/opt/k/bin/kcodec-swap ' "$service"
	done
}

kcodec_swap_finds_its_parts_installed_and_in_the_tree() {
	"$prefix/bin/kcodec-swap" --help | grep 'auto takes tans'
	scripts/kcodec-swap --help | grep 'auto takes tans'
}

tool_and_manual_have_the_version_of_the_modules() {
	version=$("$prefix/bin/kcodec" --version)
	version=${version#kcodec }
	for module in "$stage/lib/modules/$release/updates"/*.ko; do
		[ "$(/sbin/modinfo -F version "$module")" = "$version" ]
	done
	grep -x "PACKAGE_VERSION=\"$version\"" dkms.conf
	[ "$(grep -oP 'kcodec[/-]\K[0-9.]*[0-9]' Documentation/installing.rst | sort -u)" = "$version" ]
}

# completes WORD...: prints what bash would offer for the last one.
completes() {
	# shellcheck disable=SC2016 # for bash to expand
	bash -c '. "$0"; COMP_WORDS=(kcodec-swap "$@") COMP_CWORD=$#; _kcodec_swap
		 echo "${COMPREPLY[@]}"' "$prefix/share/bash-completion/completions/kcodec-swap" "$@"
}

completion_knows_commands_and_algorithms() {
	[ "$(completes z)" = "zswap zram" ]
	[ "$(completes status '')" = --json ]
	[ "$(completes zram lzw 1G --w)" = --writeback ]
	[ "$(completes zram lzw 1G --writeback /dev/nul)" = /dev/null ]
	[ "$(completes auto --size r)" = ram/2 ]
	mkdir "$work/bin"
	# shellcheck disable=SC2016 # for the mock to expand
	printf '#!/bin/sh\nexec /sbin/modinfo "$1" "$2" "%s"\n' \
		"$stage/lib/modules/$release/updates/kcodec.ko" >"$work/bin/modinfo"
	chmod +x "$work/bin/modinfo"
	[ "$(PATH=$work/bin:$PATH completes zswap canh)" = canhuff ]
	[ "$(PATH=$work/bin:$PATH completes auto --size 1G canh)" = canhuff ]
}

uninstall_removes_only_ours() {
	install -m 644 /dev/null "$prefix/bin/other"
	staged_make uninstall
	[ "$(staged_files)" = "644 opt/k/bin/other" ]
	[ ! -e "$prefix/share/kcodec-swap" ]
	rm -r "$stage"
}

wrong_headers_install_nothing() {
	fails staged_make install KDIR="$work/none"
	[ ! -e "$stage" ]
}

without_headers_it_installs_the_tools_and_says_so() {
	staged_make install KDIR= | grep 'No kernel headers'
	[ -x "$prefix/bin/kcodec" ]
	[ ! -e "$stage/lib" ]
}

scripts/need kmod
tap_traced installs_each_file
tap_traced kcodec_swap_finds_its_parts_installed_and_in_the_tree
tap_traced tool_and_manual_have_the_version_of_the_modules
tap_traced completion_knows_commands_and_algorithms
tap_traced uninstall_removes_only_ours
tap_traced wrong_headers_install_nothing
tap_traced without_headers_it_installs_the_tools_and_says_so
tap_finish

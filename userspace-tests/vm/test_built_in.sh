#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# Adds kcodec to Debian's source of Linux 6.12, boots that kernel, and links each
# algorithm alone. The kernel's objects stay in the cache, so a later run compiles
# only kcodec.
# shellcheck disable=SC2317 # the tests are called by name
set -eu
# shellcheck source=scripts/lib/common.sh
. "$(dirname -- "$0")/../../scripts/lib/common.sh"
. "$root/scripts/lib/kbuild.sh"
. "$root/scripts/lib/tap.sh"
. "$root/scripts/in-tree/generate.sh"

CONFIG=$root/scripts/guest/built-in.config
TESTS=$root/userspace-tests/vm

the_kernel_builds() {
	"$root/scripts/add-to-kernel" -z "$tree"
	{
		cat "$CONFIG"
		algorithms | awk '{ print "CONFIG_" $3 "=y" }'
	} >"$home/fragment"
	configure_kernel "$tree" "$build" "$home/fragment"
	fresh_make -C "$build" bzImage modules
}

every_symbol_has_the_prefix() {
	nm --defined-only --extern-only --format=just-symbols "$build/crypto/kcodec/built-in.a" \
		"$build/drivers/block/zram/backend_crypto.o" | grep -v -e ':$' -e '^$' >"$home/symbols"
	grep -qx kcodec_lzhuff "$home/symbols"
	fails grep -vE '^(__pfx_)?kcodec_' "$home/symbols"
}

# shellcheck disable=SC2046 # a list of words
it_swaps_from_boot() {
	KCODEC_VM_APPEND="zswap.enabled=1 zswap.compressor=lzhuff" "$root/scripts/vm" -k "$build" \
		-f "$root/scripts/lib/tap.sh" -f "$TESTS/swaps.sh" -f "$TESTS/built_in_guest.sh" \
		-- ./built_in_guest.sh $(algorithms | cut -d' ' -f2)
}

# This kernel also serves as one without AF_ALG, and with CONFIG_WERROR.
the_module_builds_alone_without_af_alg() {
	fails kernel_has "$build" CRYPTO_USER_API
	modules=$("$root/scripts/build-modules" -t "$build")
	[ "$(cd "$modules" && echo ./*.ko)" = ./kcodec.ko ]
	# shellcheck disable=SC2016 # for bash to expand
	[ "$(kernel_source_dir=$build bash -c '. "$0" && echo "${BUILT_MODULE_NAME[*]}"' \
		"$root/dkms.conf")" = kcodec ]
}

# symbols OPTION OBJECT...
symbols() {
	nm --format=just-symbols "$@" | grep '^kcodec_' | sort -u
}

# link_module [OPTION]: with that algorithm's option, or with none.
link_module() {
	{
		sed 's/KCODEC=y/KCODEC=m/' "$CONFIG"
		[ $# = 0 ] || echo "CONFIG_$1=y"
	} >"$home/fragment"
	configure_kernel "$tree" "$build" "$home/fragment"
	fresh_make -C "$build" crypto/kcodec/
}

# holds_only ID: the module has that algorithm, lacks nothing, and uses each of its tables.
holds_only() {
	cd "$build"
	[ -z "$(symbols --undefined-only crypto/kcodec/kcodec.o)" ]
	algorithms | awk '{ print "kcodec_" $1 }' >"$home/algorithms"
	[ "$(symbols crypto/kcodec/kcodec.o | grep -xFf "$home/algorithms")" = "kcodec_$1" ]
	# shellcheck disable=SC2046 # a list of words
	symbols --undefined-only $(cat crypto/kcodec/kcodec.mod) >"$home/used"
	grep /tables/ crypto/kcodec/kcodec.mod | while read -r table; do
		symbols --defined-only "$table" | grep -xFf "$home/used"
	done
}

# links_alone ID
links_alone() {
	link_module "$(algorithms | sed -n "s/^$1 .* //p")"
	holds_only "$1"
}

choosing_none_gives_lzhuff() {
	link_module
	holds_only lzhuff
}

need gcc make bc bison flex libelf-dev perl
source=$("$root/scripts/kernel" tree 6.12)
home=${source%/*}/built-in
tree=$home/tree
build=$home/build
mkdir -p "$home"
exec 8>"$home/lock"
flock 8
# Hard links keep the files' times, and add-to-kernel replaces the files that it edits.
rm -rf "$tree"
cp -al "$source" "$tree"

[ -e "$build/vmlinux" ] || say "building a kernel, once; that takes about 5 minutes on two cores"
tap_traced the_kernel_builds
tap_traced every_symbol_has_the_prefix
tap_traced it_swaps_from_boot
tap_traced the_module_builds_alone_without_af_alg
for id in $(algorithms | cut -d' ' -f1); do
	tap_traced links_alone "$id"
done
tap_traced choosing_none_gives_lzhuff
tap_finish

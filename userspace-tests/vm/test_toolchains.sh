#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# The modules and the zram driver compile under CONFIG_WERROR for a kernel that was
# configured with clang, and for User-Mode Linux. Those kernels are only prepared,
# not built, so their source must tell whether they export every symbol.
# shellcheck disable=SC2317 # the tests are called by name
set -eu
# shellcheck source=scripts/lib/common.sh
. "$(dirname -- "$0")/../../scripts/lib/common.sh"
. "$root/scripts/lib/kbuild.sh"
. "$root/scripts/lib/tap.sh"

OPTIONS="64BIT WERROR MODULES MODULE_UNLOAD NET BLOCK BLK_DEV CRYPTO CRYPTO_LZO CRYPTO_USER_API_HASH"

# prepare VARIABLE=VALUE: makes the current directory fit for building modules against.
prepare() {
	# shellcheck disable=SC2086 # a list of words
	printf 'CONFIG_%s=y\n' $OPTIONS >fragment
	echo CONFIG_ZRAM=m >>fragment
	configure_kernel "$source" . "$PWD/fragment" "$1"
	fresh_make "$1" modules_prepare
	touch Module.symvers
}

# Reads symbols, and prints those that neither Debian's kernel nor this architecture exports.
unexported() {
	while read -r symbol; do
		cut -f 2 "$debian/Module.symvers" | grep -qxF "$symbol" ||
			grep -rqE "EXPORT_SYMBOL(_GPL)?\($symbol\)" "$source/arch/um" \
				"$source/arch/x86" "$source/kernel" "$source/lib" "$source/mm" ||
			echo "$symbol"
	done
}

# compiles_with VARIABLE=VALUE OPTION: the scripts must find out by themselves.
compiles_with() {
	kdir=${source%/*}/prepared-${1#*=}-$(echo "$OPTIONS" | checksum -)
	once "$kdir" prepare "$1"
	kernel_has "$kdir" "$2"

	export KBUILD_MODPOST_WARN=1
	log=$root/build/toolchain.log
	output=$root/build/modules/${1#*=}
	rm -rf "$output"
	{
		"$root/scripts/build-modules" -o "$output" "$kdir" &&
			zram=$("$root/scripts/build-zram" "$kdir")
	} >"$log" 2>&1 || { grep -v modpost "$log" && false; }
	nm --undefined-only --format=just-symbols "$output/kcodec.ko" \
		"$output/algif_compression.ko" "$zram" >"$output/needed"
	grep -qx crypto_register_scomps "$output/needed"
	[ -z "$(grep -v -e ':$' -e '^$' "$output/needed" | sort -u | unexported)" ]
	# objtool's warnings stop no build, even under CONFIG_WERROR.
	fails grep warning: "$log"
}

need gcc make bc bison flex libelf-dev clang
source=$("$root/scripts/kernel" tree 6.12)
debian=$("$root/scripts/kernel" headers 6.12)
tap_traced compiles_with CC=clang CC_IS_CLANG
tap_traced compiles_with ARCH=um UML
tap_finish

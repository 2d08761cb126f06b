#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# The modules and the zram driver compile under CONFIG_WERROR for a kernel that was
# configured with clang, and for User-Mode Linux. Those kernels are only prepared,
# not built, so this cannot tell whether they export every symbol.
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
		"$root/scripts/build-modules" -o "$output" "$kdir" && "$root/scripts/build-zram" "$kdir"
	} >"$log" 2>&1 || { grep -v modpost "$log" && false; }
	ls "$output/kcodec.ko" "$output/algif_compression.ko"
	# objtool's warnings stop no build, even under CONFIG_WERROR.
	fails grep warning: "$log"
}

need gcc make bc bison flex libelf-dev clang
source=$("$root/scripts/kernel" tree 6.12)
tap_traced compiles_with CC=clang CC_IS_CLANG
tap_traced compiles_with ARCH=um UML
tap_finish

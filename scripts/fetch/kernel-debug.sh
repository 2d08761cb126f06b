# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh disable=SC2154 # common.sh sets $root
# Builds the debug kernel, as a "build" and an "image" directory.

DEBUG_CONFIG=$root/scripts/guest/debug.config

# Kconfig silently drops an option whose dependencies are not met.
check_config() {
	lost=$(grep '^CONFIG_' "$DEBUG_CONFIG" | grep -vxFf .config) || return 0
	die "the debug kernel would lack: $lost"
}

# Of 2 GB, keeps what building a module takes.
keep_headers() {
	mkdir ../build
	cp -a --parents .config Makefile Module.symvers include scripts tools/objtool/objtool \
		arch/x86/Makefile* arch/x86/include ../build
}

build_debug_kernel() {
	need gcc make bc bison flex libelf-dev perl
	mkdir tree image
	(
		cd tree || exit
		unpack_source
		say "building the debug kernel, once; that takes about 20 minutes on two cores"
		fresh_make KCONFIG_ALLCONFIG="$DEBUG_CONFIG" allnoconfig
		check_config
		fresh_make bzImage modules
		keep_headers
	)
	(cd image && image_of_build ../tree)
	rm -rf tree
}

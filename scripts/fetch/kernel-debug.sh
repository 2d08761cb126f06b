# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh disable=SC2154 # common.sh sets $root
# Builds the debug kernel, as a "build" and an "image" directory.

DEBUG_CONFIG=$root/scripts/guest/debug.config

# The built tree takes 2 GB, so keep only what a module is built against.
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
		configure_kernel . . "$DEBUG_CONFIG"
		fresh_make bzImage modules
		keep_headers
	)
	(cd image && image_of_build ../tree)
	rm -rf tree
}

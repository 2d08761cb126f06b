# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh disable=SC2154 # common.sh sets $root
# Builds the kernel "debug" or "lockdep", as a "build" and an "image" directory.

# debug_config NAME
debug_config() {
	cat "$root/scripts/guest/checked.config" "$root/scripts/guest/$1.config"
}

# The built tree takes 2 GB, so keep only what a module is built against.
keep_headers() {
	mkdir ../build
	cp -a --parents .config Makefile Module.symvers include scripts arch/x86/Makefile* \
		arch/x86/include ../build
	[ ! -e tools/objtool/objtool ] || cp -a --parents tools/objtool/objtool ../build
}

# build_debug_kernel NAME
build_debug_kernel() {
	need gcc make bc bison flex libelf-dev perl
	mkdir tree image
	debug_config "$1" >fragment
	(
		cd tree || exit
		unpack_source
		say "building the $1 kernel, once; that takes up to 20 minutes on two cores"
		configure_kernel . . "$PWD/../fragment"
		fresh_make bzImage modules
		keep_headers
	)
	(cd image && image_of_build ../tree)
	rm -rf tree
}

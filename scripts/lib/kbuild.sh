# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# Runs a kernel's build system with the architecture and tools that the kernel was built with.

# kernel_has KDIR OPTION
kernel_has() {
	grep -qs "^CONFIG_$2=[ym]" "$1/include/config/auto.conf"
}

# The kernel's Makefile takes ARCH and LLVM from the environment, and a choice made
# there wins. It ignores CC, which may name a particular clang.
toolchain_of() {
	if kernel_has "$1" UML; then
		echo "ARCH=${ARCH:-um}"
	fi
	[ -z "${LLVM:-}" ] || return 0
	if kernel_has "$1" CC_IS_CLANG; then
		echo "CC=$(echo "${CC:-}" | grep -oE '[^ ]*clang[^ ]*' || echo clang)"
	fi
	if kernel_has "$1" LD_IS_LLD; then
		echo LLVM=1
	fi
}

# kbuild KDIR ARGUMENT...
kbuild() {
	# shellcheck disable=SC2046 # a list of words
	fresh_make $(toolchain_of "$1") -C "$@"
}

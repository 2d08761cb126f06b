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
		! kernel_has "$1" LD_IS_LLD || echo LLVM=1
	elif kernel_has "$1" LD_IS_LLD; then
		echo LD=ld.lld
	fi
}

# kbuild KDIR ARGUMENT...
kbuild() {
	# shellcheck disable=SC2046 # a list of words
	fresh_make $(toolchain_of "$1") -C "$@"
}

# configure_kernel TREE BUILD_DIR FRAGMENT [VARIABLE=VALUE...]: switches on only
# the options in FRAGMENT. Kconfig silently drops one whose dependencies are not
# met, so this checks that all have arrived.
configure_kernel() (
	kernel_source=$1 fragment=$3
	kernel_objects=$(realpath -m -- "$2")
	shift 3
	fresh_make -C "$kernel_source" O="$kernel_objects" KCONFIG_ALLCONFIG="$fragment" "$@" \
		allnoconfig || exit
	lost=$(grep '^CONFIG_' "$fragment" | grep -vxFf "$kernel_objects/.config") || exit 0
	die "the kernel would lack: $lost"
)

#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# Both ways of building the modules, and that the build refuses a codec that
# breaks the kernel's limits. It works on a copy of the tree.
# shellcheck disable=SC2317 # tap_silent calls the tests
set -u
root=$(cd "$(dirname "$0")/../.." && pwd)
. "$root/scripts/lib/tap.sh"

headers=$("$root/scripts/kernel" headers 6.12) || exit
copy=$(mktemp -d)
trap 'rm -rf "$copy"' EXIT
cd "$root" && cp -R Kbuild Makefile dkms.conf module scripts userspace-tests "$copy" || exit
cd "$copy" || exit
unset MAKEFLAGS MFLAGS MAKELEVEL

builds_beside_the_sources() {
	make -s -j"$(nproc)" -C "$headers" M="$PWD" && ls kcodec.ko algif_compression.ko >/dev/null
}

builds_under_build() {
	make -s modules KDIR="$headers" >/dev/null &&
		ls build/modules/*/kcodec.ko build/modules/*/algif_compression.ko >/dev/null
}

refuses_missing_headers() {
	! make -s modules KDIR="$copy/missing" 2>log && grep -q 'not a kernel build directory' log
}

# refuses MESSAGE BODY: a codec with that function does not build.
refuses() {
	printf 'void breach(void); void breach(void) { %s }\n' "$2" >module/codecs/breach.c
	if make -s modules KDIR="$headers" >log 2>&1 || ! grep -q "breach.*$1" log; then
		cat log
		return 1
	fi
}

tap_silent "make -C KDIR M=DIR" builds_beside_the_sources
tap_silent "make modules" builds_under_build
tap_silent "missing headers" refuses_missing_headers
tap_silent "vector instruction" refuses 'uses the FPU' 'asm("pxor %xmm0, %xmm0");'
tap_silent "x87 instruction" refuses 'uses the FPU' 'asm("fld1");'
tap_silent "large frame" refuses 'frame of' 'volatile char bytes[600]; bytes[0] = bytes[1];'
tap_silent "writable global" refuses 'is writable' 'static volatile int calls; calls++;'
tap_finish

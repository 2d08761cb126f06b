#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# Both ways of building the modules, and the checks on their objects: a codec that
# breaks our limits fails those, but never a user's make. It works on a copy of the tree.
# shellcheck disable=SC2317 # tap_silent calls the tests
set -u
root=$(cd "$(dirname "$0")/../.." && pwd)
. "$root/scripts/lib/tap.sh"

headers=$("$root/scripts/kernel" headers 6.12) || exit
sanitized_headers=$("$root/scripts/kernel" headers debug) || exit
export KCODEC_CACHE="${KCODEC_CACHE:-$root/build/cache}"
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

# The checks on objects need only one small algorithm, which builds much sooner.
keep_only_lzw() {
	sed -i '/^KCODEC(/ { /(lzw,/!d }' module/codecs/list.h
	find module/coding module/search module/modes module/codecs module/tables -name '*.c' \
		! -path '*/lzw/*' ! -name codec.c -delete
}

# add_function NAME BODY
add_function() {
	printf 'void %s(void); void %s(void) { %s }\n' "$1" "$1" "$2" >module/codecs/breach.c
}

# fails_with PATTERN COMMAND...
fails_with() {
	pattern=$1
	shift
	if "$@" >log 2>&1 || ! grep -q "$pattern" log; then
		cat log
		return 1
	fi
}

# finds MESSAGE NAME BODY: a user can build that function, and the check refuses it.
finds() {
	add_function "$2" "$3"
	KCFLAGS=-Werror KCPPFLAGS=-fstack-usage make -s modules KDIR="$headers" >/dev/null &&
		fails_with "breach.*$1" scripts/lint/check-objects build/modules/*
}

refuses_instrumented_objects() {
	add_function kcodec_harmless ''
	objects=$(scripts/build-modules -o sanitized "$sanitized_headers" KCPPFLAGS=-fstack-usage) &&
		fails_with 'cannot check frames' scripts/lint/check-objects "$objects"
}

checks_a_kernel_with_sanitizers() {
	add_function kcodec_breach "$LARGE_FRAME $WRITABLE_GLOBAL"
	fails_with 'breach.*frame of' scripts/lint/check-modules debug && grep -q 'is writable' log
}

LARGE_FRAME='volatile char bytes[600]; bytes[0] = 0; bytes[1] = bytes[0];'
WRITABLE_GLOBAL='{ static volatile int calls; calls++; }'

tap_silent "make -C KDIR M=DIR" builds_beside_the_sources
tap_silent "make modules" builds_under_build
tap_silent "missing headers" refuses_missing_headers
keep_only_lzw
tap_silent "vector instruction" finds 'uses the FPU' kcodec_breach 'asm("pxor %xmm0, %xmm0");'
tap_silent "x87 instruction" finds 'uses the FPU' kcodec_breach 'asm("fld1");'
tap_silent "large frame" finds 'frame of' kcodec_breach "$LARGE_FRAME"
tap_silent "writable global" finds 'is writable' kcodec_breach "$WRITABLE_GLOBAL"
tap_silent "bare symbol" finds 'lacks the prefix' breach ''
tap_silent "a check that cannot run fails" refuses_instrumented_objects
tap_silent "the checks run on a kernel with sanitizers" checks_a_kernel_with_sanitizers
tap_finish

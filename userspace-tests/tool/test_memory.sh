#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# A frame of any size takes constant memory.
set -eu
. scripts/lib/tap.sh
. userspace-tests/tool/lib.sh

GIB=1073741824
LIMIT_KIB=16384

a_gibibyte_takes_under_16_mib() {
	sample mixed $GIB | cksum >sent
	sample mixed $GIB |
		env time -f %M -o compress.kib kcodec compress --engine native |
		env time -f %M -o decompress.kib kcodec decompress --engine native |
		cksum >received
	grep -q " $GIB$" received
	cmp sent received
	[ "$(cat compress.kib)" -lt $LIMIT_KIB ]
	[ "$(cat decompress.kib)" -lt $LIMIT_KIB ]
}

run_tests a_gibibyte_takes_under_16_mib

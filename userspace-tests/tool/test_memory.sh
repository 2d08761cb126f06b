#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# A frame or .Z file of any size takes constant memory.
set -eu
. scripts/lib/tap.sh
. userspace-tests/tool/lib.sh

GIB=1073741824
LIMIT_KIB=16384

# stays_small OPTION...: a gibibyte comes back, and neither direction takes much memory.
stays_small() {
	sample mixed $GIB | cksum >sent
	sample mixed $GIB |
		env time -f %M -o compress.kib kcodec compress "$@" |
		env time -f %M -o decompress.kib kcodec decompress |
		cksum >received
	grep -q " $GIB$" received
	cmp sent received
	[ "$(cat compress.kib)" -lt $LIMIT_KIB ]
	[ "$(cat decompress.kib)" -lt $LIMIT_KIB ]
}

a_gibibyte_takes_under_16_mib() {
	stays_small
}

so_does_a_z_file() {
	stays_small --raw -a lzw
}

run_tests a_gibibyte_takes_under_16_mib so_does_a_z_file

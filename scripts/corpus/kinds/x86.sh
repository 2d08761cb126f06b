#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# Machine code for x86-64.
# Packages: binutils g++ libssl-dev nodejs
# Pages: 448
set -eu

LIB=/usr/lib/x86_64-linux-gnu

for file in /usr/bin/bash /usr/bin/perl "$(g++ -print-prog-name=cc1plus)" $LIB/libc.so.6 \
	$LIB/libstdc++.so.6 $LIB/libcrypto.so "$LIB"/libnode.so.*; do
	objcopy -O binary --only-section .text "$file" "/srv/${file##*/}"
done

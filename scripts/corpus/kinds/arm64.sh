#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# Machine code for arm64.
# Packages: binutils libc6-arm64-cross libgfortran5-arm64-cross libstdc++6-arm64-cross
# Pages: 448
set -eu

for name in libc.so.6 libm.so.6 libgfortran.so.5 libstdc++.so.6; do
	objcopy -I elf64-little -O binary --only-section .text /usr/aarch64-linux-gnu/lib/$name \
		/srv/$name
done

#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# The metadata of file systems, without the files' contents.
# Packages: e2fsprogs linux-libc-dev python3-botocore
# Pages: 448
set -eu

for folder in /usr/include /usr/lib/python3; do
	mke2fs -q -t ext4 -b 4096 -d $folder image 1G
	e2image -r image "/srv/${folder##*/}"
	rm image
done

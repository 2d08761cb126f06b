#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# The last pages of text files, filled with zeros, as tmpfs keeps them.
# Packages: linux-libc-dev perl python3-botocore python3-doc
# Pages: 448
set -eu

PAGE_BYTES=4096
FILES=200

# tails FOLDER PATTERN
tails() {
	find "$1" -type f -name "$2" | sort | shuf -n $FILES --random-source /usr/bin/bash |
		while IFS= read -r file; do
			dd if="$file" bs=$PAGE_BYTES skip=$(($(wc -c <"$file") / PAGE_BYTES)) \
				conv=sync status=none
		done
}

tails /usr/include/linux '*.h' >/srv/c
tails /usr/lib/python3/dist-packages/botocore '*.json' >/srv/json
tails /usr/share/doc/python3-doc/html/ '*.txt' >/srv/manual
tails /usr/share/perl '*.pm' >/srv/perl

#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# "make zram" for the headers of every series in Debian's stable release and its
# backports. Headers come without the driver's source, so the script must find that.
# shellcheck disable=SC2317 # the tests are called by name
set -eu
# shellcheck source=scripts/lib/common.sh
. "$(dirname -- "$0")/../../scripts/lib/common.sh"
. "$root/scripts/fetch/debian.sh"
. "$root/scripts/fetch/kernel-packages.sh"
. "$root/scripts/lib/tap.sh"

builds_for() {
	headers=$("$root/scripts/kernel" headers "$1")
	module=$("$root/scripts/build-zram" "$headers")
	modinfo -F vermagic "$module" | grep "^$1[.]"
	nm "$module" | grep -w kcodec_zram_find
	nm "$module" | grep -w recompress_store
}

need kmod
use_archive $STABLE_RELEASE amd64
for series in $(versions '^linux-source-[0-9.]+$' | sed 's/^linux-source-//; s/ .*//' | sort -uV); do
	tap_traced builds_for "$series"
done
tap_finish

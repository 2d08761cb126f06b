#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# Each of scripts/zram/linux-*.patch applies to its series, and the driver then swaps with
# every algorithm.
# shellcheck disable=SC2317 # the tests are called by name
set -eu
# shellcheck source=scripts/lib/common.sh
. "$(dirname -- "$0")/../../scripts/lib/common.sh"
. "$root/scripts/lib/tap.sh"

the_patch_works() {
	kernel=$1
	# The newest kernel is in the cache already.
	case $("$root/scripts/kernel" release latest) in "$1".*) kernel=latest ;; esac
	tree=$("$root/scripts/kernel" tree "$kernel")
	mkdir "$work/$1"
	(cd "$tree" && cp -R --parents Makefile drivers/block/zram \
		Documentation/admin-guide/blockdev/zram.rst "$work/$1")
	patch -d "$work/$1" -p1 --fuzz=0 <"$root/scripts/zram/linux-$1.patch"
	export KSRC="$work/$1"
	module=$("$root/scripts/build-zram" "$kernel")
	nm "$module" | grep -w backend_crypto_has
	"$root/scripts/kselftest" -k "$kernel" -z swap:test_zram
}

need patch
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
for file in "$root"/scripts/zram/linux-*.patch; do
	series=${file##*/linux-}
	tap_traced the_patch_works "${series%.patch}"
done
tap_finish

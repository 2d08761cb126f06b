#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# What scripts/add-to-kernel does to a tree, and what it refuses. The tree is Debian's
# zram driver in a skeleton of a kernel; test_built_in.sh builds a real one.
# shellcheck disable=SC2317 # the tests are called by name
set -eu
# shellcheck source=scripts/lib/common.sh
. "$(dirname -- "$0")/../../scripts/lib/common.sh"
. "$root/scripts/lib/tap.sh"

ZRAM=drivers/block/zram

# Leaves the current directory in a new tree.
enter_tree() {
	cd "$(mktemp -d "$work/tree.XXXXXX")"
	cp -R "$source/Makefile" "$source/drivers" .
	mkdir crypto
	touch crypto/api.c crypto/Makefile
	printf '%s\n' 'menu "Compression"' endmenu >crypto/Kconfig
}

add() {
	"$root/scripts/add-to-kernel" "$@" .
}

# With times and inodes, because make would build a file again that was only rewritten.
listing() {
	find . -type f -printf '%p %s %i %T@\n' | sort | checksum -
}

# refuses MESSAGE [OPTION]: and leaves the tree as it was.
refuses() {
	message=$1
	shift
	before=$(listing)
	fails add "$@" 2>"$work/error"
	grep "$message" "$work/error"
	[ "$(listing)" = "$before" ]
}

a_second_run_changes_nothing() {
	enter_tree
	add -z
	grep -x 'source "crypto/kcodec/Kconfig"' crypto/Kconfig
	grep kcodec/ crypto/Makefile
	grep -x 'config ZRAM_BACKEND_CRYPTO' $ZRAM/Kconfig
	before=$(listing)
	add -z
	[ "$(listing)" = "$before" ]
}

it_replaces_an_older_copy() {
	enter_tree
	add
	echo stale | tee crypto/kcodec/port.h >crypto/kcodec/coding/gone.c
	add
	cmp crypto/kcodec/port.h "$root/module/port.h"
	[ ! -e crypto/kcodec/coding/gone.c ]
	diff -r "$source/$ZRAM" $ZRAM
}

it_refuses_other_trees() {
	enter_tree
	mkdir crypto/kcodec
	touch crypto/kcodec/theirs.c
	refuses 'did not make it' -z
	sed -i 's/^VERSION = 6/VERSION = 5/' Makefile
	refuses 'needs 6.1 or later'
	rm Makefile
	refuses "not a kernel's source tree"
}

it_refuses_an_unknown_layout() {
	for change in 's/"zcomp.h"/"other.h"/' 's/return backends\[i\]/return NULL/' \
		's/zcomp_available_show/show/' 's/setup_params/set_up/'; do
		enter_tree
		sed -i "$change" $ZRAM/zcomp.c
		refuses 'unknown layout' -z
	done
	: >crypto/Kconfig
	refuses 'unknown layout'
}

zram_before_6_12_is_left_alone() {
	enter_tree
	sed -i 's/^PATCHLEVEL = .*/PATCHLEVEL = 11/' Makefile
	add -z
	diff -r "$source/$ZRAM" $ZRAM
}

# The patch opens with the kernel's manual, which the skeleton lacks.
a_patched_zram_is_left_alone() {
	enter_tree
	sed -n "\\|^diff --git a/$ZRAM/|,\$p" "$root/scripts/zram/linux-6.12.patch" | patch -p1
	cp -R $ZRAM patched
	add -z
	diff -r patched $ZRAM
}

# objects_of OPTION
objects_of() {
	sed -n "s/^kcodec-.(CONFIG_CRYPTO_KCODEC_$1) += //p" crypto/kcodec/Makefile | xargs
}

# Its name starts with another's, and it is the only user of a block with a table.
a_new_algorithm_takes_its_files_and_one_line() {
	mkdir "$work/project"
	cp -R "$root/Kbuild" "$root/module" "$root/scripts" "$work/project"
	cd "$work/project/module"
	echo 'KCODEC(lzw_two, "lzw-two")' >>codecs/list.h
	mkdir codecs/lzw_two
	echo '#include "coding/block.h"' >codecs/lzw_two/main.c
	for file in coding/block.h coding/block_more.c tables/block.c tables/lzw_two_words.c; do
		echo >$file
	done

	enter_tree
	"$work/project/scripts/add-to-kernel" .
	grep -A 1 -x 'config CRYPTO_KCODEC_LZW_TWO' crypto/kcodec/Kconfig | grep '"lzw-two"'
	[ "$(objects_of LZW_TWO)" = \
		'codecs/lzw_two/main.o coding/block_more.o tables/block.o tables/lzw_two_words.o' ]
	[ "$(grep -cE 'lzw_two|(coding|tables)/block' crypto/kcodec/Makefile)" = 4 ]
}

need patch
source=$("$root/scripts/kernel" source 6.12)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
tap_traced a_second_run_changes_nothing
tap_traced it_replaces_an_older_copy
tap_traced it_refuses_other_trees
tap_traced it_refuses_an_unknown_layout
tap_traced zram_before_6_12_is_left_alone
tap_traced a_patched_zram_is_left_alone
tap_traced a_new_algorithm_takes_its_files_and_one_line
tap_finish

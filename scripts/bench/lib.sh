# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh disable=SC2154 # common.sh sets $root
# What the benchmarks that are scripts share. They build these two programs first.

KCODEC=$root/build/kcodec
SPREAD=$root/build/bench-spread

# has_pages FILE...: fails, and says why, if no page of the files would reach a compressor.
has_pages() {
	"$KCODEC" bench --engine native -a canhuff --passes 1 -- "$@" >/dev/null
}

watch_machine() {
	machine_mark=$("$SPREAD" start)
}

# Prints a warning if the machine is emulated, or has been busy since watch_machine.
warn_of_machine() {
	"$SPREAD" machine "$machine_mark"
}

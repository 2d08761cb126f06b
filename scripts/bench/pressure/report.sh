# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh disable=SC2154 # the benchmark shares variables

# report_runs FILE: prints the tables, and fails if any run in the file has measured nothing.
report_runs() {
	awk -f "$root/scripts/bench/pressure/figures.awk" "$1" >"$1.values"
	# If no run has a figure, table.awk says what each one lacks.
	: >"$1.medians"
	[ ! -s "$1.values" ] || "$SPREAD" figures ROUNDS= <"$1.values" >"$1.medians" || return
	awk -f "$root/scripts/bench/pressure/table.awk" "$1.medians" "$1"
}

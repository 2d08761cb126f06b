# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh disable=SC2154 # the benchmark shares variables

# print_spread FILE: says how far the ratios of zstd's runs agree. FILE is as for table.awk.
print_spread() {
	awk '$1 == "zstd" {
		print "the ratio by compr_data_size\t" $2 / $3
		print "the ratio by mem_used_total\t" $2 / $4
	}' "$1" >"$1.values"
	"$SPREAD" figures <"$1.values" >"$1.medians" || return
	echo "Each row is one run. zstd was repeated, and a gap within its spread may be chance:"
	awk -F '\t' '{ print (NF == 1 ? $0 : "  " $3 " in " $1) }' "$1.medians"
}

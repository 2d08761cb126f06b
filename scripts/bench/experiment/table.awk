# SPDX-License-Identifier: GPL-2.0-only
# Makes a table of lines that hold an algorithm's name and zram's mm_stat. The
# percentages are per byte stored, since a leaner algorithm makes the guest swap less.
# Of several runs with one name, the first is shown. Fails if a run has measured nothing.

function against_zstd(bytes, name)
{
	return 100 * (bytes[name] / data[name] / (bytes["zstd"] / data["zstd"]) - 1)
}

function give_up(why)
{
	print "run-experiment: " why >"/dev/stderr"
	failed = 1
	exit 1
}

!($2 + 0 > 0 && $3 + 0 > 0 && $4 + 0 > 0) {
	give_up("zram compressed nothing in this run: " $0)
}

!($1 in data) {
	names[++count] = $1
	data[$1] = $2
	compressed[$1] = $3
	memory[$1] = $4
}

END {
	if (failed)
		exit 1
	if (!("zstd" in data))
		give_up("there is no run of zstd, with which the others are compared")
	printf "\n%-17s %14s  %15s %6s %8s  %14s %6s %8s\n", "algorithm", "orig_data_size",
	       "compr_data_size", "ratio", "vs zstd", "mem_used_total", "ratio", "vs zstd"
	for (i = 1; i <= count; i++) {
		name = names[i]
		printf "%-17s %14.0f  %15.0f %6.2f %+7.1f%%  %14.0f %6.2f %+7.1f%%\n", name,
		       data[name], compressed[name], data[name] / compressed[name],
		       against_zstd(compressed, name),
		       memory[name], data[name] / memory[name], against_zstd(memory, name)
	}
	if (data["zstd"] < 20e6)
		print "With so little data, zsmalloc's partly filled pages blur mem_used_total."
}

# SPDX-License-Identifier: GPL-2.0-only
# Reads what "bench-spread figures" has made of figures.awk's output, and then the runs that
# figures.awk read. Prints the tables. A row is the run that is nearest the median in the data
# that it held, but its times are the median's. Fails if a run has measured nothing.

function complain(what)
{
	print "the guest of '" $2 "' " what >"/dev/stderr"
	failed = 1
}

function print_heading()
{
	printf "\n%s\n\n", title[table]
	printf layout, "", "swap", "idle", "programs", "held", "", "swap", "swap-ins", "codec", \
		"us a", "then read", "spread", "spread", ""
	printf layout, "set-up", "MiB", "cost", "alive", "MiB", "gain", "used", "", "ms", \
		"page", "again, MiB", "held", "time", "ended by"
}

function print_row(row,    figure, count, time, is_timed)
{
	count = split(typical[row], figure, " ")
	time = row ", time a page"
	is_timed = time in median
	if (table != table_of[row]) {
		table = table_of[row]
		first_held = figure[5]
		print_heading()
	}
	printf layout, label[row], int(figure[2] / 1024), \
		sprintf("%.1f%%", 100 * figure[3] / figure[1]), table == "leak" ? "-" : figure[4], \
		int(figure[5] / 1024), sprintf("%.2f", figure[5] / first_held), \
		sprintf("%.0f%%", 100 * figure[6] / figure[2]), figure[7], \
		is_timed ? int(median[time] * (figure[7] + figure[8]) / 1000) : "-", \
		is_timed ? sprintf("%.1f", median[time]) : "-", int(figure[10] / 256), \
		spread[row ", data held"], is_timed ? spread[time] : "-", \
		figure[11] (count > 11 ? " " figure[12] : "")
}

BEGIN {
	FS = "|"
	title["machine"] = "Programs are opened in turn, on a whole machine"
	title["limited"] = "The same, in a control group with memory.max = 48M"
	title["leak"] = "A leak grows beside a program at work"
	layout = "%-36s %8s %6s %8s %8s %6s %6s %8s %6s %7s %10s %6s %6s  %s\n"
}

FILENAME == ARGV[1] {
	if (split($0, field, "\t") == 3) {
		median[field[1]] = field[2]
		spread[field[1]] = field[3]
	} else {
		warnings = warnings $0 "\n"
	}
	next
}

split($3, figure, " ") < 11 || figure[5] <= 0 {
	complain("held no data")
	next
}

figure[6] <= 0 || figure[7] + figure[8] <= 0 {
	complain("swapped nothing")
	next
}

# Only a disk by itself swaps without a compressor.
figure[9] <= 0 && $2 !~ /^a disk/ {
	complain("timed no compressor")
	next
}

{
	row = $1 ", " $2
	distance = (figure[5] - median[row ", data held"]) ^ 2
	if (!(row in typical))
		rows[++row_count] = row
	else if (distance >= least_distance[row])
		next
	least_distance[row] = distance
	typical[row] = $3
	table_of[row] = $1
	label[row] = $2
}

END {
	for (i = 1; i <= row_count; i++)
		print_row(rows[i])
	printf "\n%s", warnings
	exit failed || !row_count
}

# SPDX-License-Identifier: GPL-2.0-only
# Reads lines of "TABLE|LABEL|FIGURES", with the figures that init.c prints, and prints the
# tables. Fails if a guest has swapped nothing, because then it measured nothing.

BEGIN {
	FS = "|"
	title["machine"] = "Programs are opened in turn, on a whole machine"
	title["limited"] = "The same, in a control group with memory.max = 48M"
	title["leak"] = "A leak grows beside a program at work"
	layout = "%-36s %8s %6s %8s %8s %6s %6s %8s %6s %7s %10s  %s\n"
}

$1 != table {
	table = $1
	first_held = 0
	printf "\n%s\n\n", title[table]
	printf layout, "", "swap", "idle", "programs", "held", "", "swap", "swap-ins", "codec", \
		"us a", "then read", ""
	printf layout, "set-up", "MiB", "cost", "alive", "MiB", "gain", "used", "", "ms", \
		"page", "again, MiB", "ended by"
}

{
	count = split($3, figure, " ")
	ram = figure[1]; swap = figure[2]; held = figure[5]; used = figure[6]
	pages = figure[7] + figure[8]
	end = figure[11] (count > 11 ? " " figure[12] : "")
	if (!first_held)
		first_held = held
	printf layout, $2, int(swap / 1024), sprintf("%.1f%%", 100 * figure[3] / ram), \
		table == "leak" ? "-" : figure[4], int(held / 1024), sprintf("%.2f", held / first_held), \
		sprintf("%.0f%%", 100 * used / swap), figure[7], int(figure[9] / 1e6), \
		sprintf("%.1f", pages ? figure[9] / 1000 / pages : 0), int(figure[10] / 256), end
	if (used <= 0) {
		print "the guest of '" $2 "' swapped nothing" >"/dev/stderr"
		failed = 1
	}
}

END { exit failed || !NR }

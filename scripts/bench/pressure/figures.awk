# SPDX-License-Identifier: GPL-2.0-only
# Reads lines of "TABLE|LABEL|FIGURES", with the figures that init.c prints, one for each run.
# Prints those figures whose spread is shown, for "bench-spread figures". table.awk reports
# the runs that lack one.

BEGIN { FS = "|" }

{
	split($3, figure, " ")
	pages = figure[7] + figure[8]
	if (figure[5] > 0)
		print $1 ", " $2 ", data held\t" figure[5]
	if (figure[9] > 0 && pages > 0)
		print $1 ", " $2 ", time a page\t" figure[9] / 1000 / pages
}

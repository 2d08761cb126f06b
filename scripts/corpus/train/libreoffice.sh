#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# A spreadsheet of 9,000 rows, and its X server.
# Packages: libreoffice-calc xvfb xdotool fonts-dejavu-core
# Pages: 768
set -eu

# These codes stand for commas, double quotes and UTF-8. With them no dialogue opens.
FORMAT=CSV:44,34,76

awk 'BEGIN {
	for (row = 1; row <= 9000; row++)
		printf "%d,%.2f,article %d\n", row, 100 * rand(), 80 * rand()
}' >stock.csv
show-window 'stock.csv.*Calc' soffice --norestore --nologo --infilter=$FORMAT stock.csv
hold

#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# Tables as comma-separated text.
# Packages: perl python3-vega-datasets r-base-core
# Pages: 448
set -eu

cat /usr/lib/python3/dist-packages/vega_datasets/_data/*.csv >/srv/vega
cat /usr/share/perl/*.*.*/Unicode/Collate/allkeys.txt | tr -s ' ;' , >/srv/collation
Rscript - >/srv/r <<-'END'
	for (name in ls("package:datasets")) {
		table <- get(name)
		if (is.data.frame(table) || is.ts(table))
			write.csv(table)
	}
END

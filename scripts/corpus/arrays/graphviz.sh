#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# Graphviz, as it begins to draw a large grid that it has laid out.
# Packages: graphviz fonts-dejavu-core
# Pages: 768
set -eu

gvgen -g 90,90 >grid.dot
sfdp -Tsvg grid.dot | hold-after 4096

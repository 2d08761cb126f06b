#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# JSON: descriptions of web services, lists of countries and languages, and data sets.
# Packages: iso-codes python3-botocore python3-vega-datasets
# Pages: 448
set -eu

PYTHON=/usr/lib/python3/dist-packages

cat $PYTHON/botocore/data/[a-e]*/*/*.json >/srv/services
cat /usr/share/iso-codes/json/*.json >/srv/codes
cat $PYTHON/vega_datasets/_data/*.json >/srv/data

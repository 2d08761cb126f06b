#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# HTML, style sheets and scripts, some of them minified.
# Packages: libjs-bootstrap4 libjs-d3 libjs-jquery libjs-jquery-ui python3-doc
# Pages: 448
set -eu

SCRIPTS=/usr/share/javascript

cat /usr/share/doc/python3-doc/html/library/*.html >/srv/html
cat $SCRIPTS/bootstrap4/css/*.css >/srv/css
cat $SCRIPTS/jquery/jquery.js $SCRIPTS/jquery-ui/jquery-ui.js $SCRIPTS/d3/d3.js >/srv/scripts
cat $SCRIPTS/jquery/*.min.js $SCRIPTS/jquery-ui/*.min.js $SCRIPTS/d3/*.min.js >/srv/minified

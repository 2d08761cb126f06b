#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# Prose in English.
# Packages: fortunes perl-doc python3-doc
# Pages: 448
set -eu

cat /usr/share/common-licenses/* >/srv/licences
cat /usr/share/games/fortunes/*.u8 >/srv/sayings
cat /usr/share/perl/*.*.*/pod/perl*tut.pod >/srv/perl
cat /usr/share/doc/python3-doc/html/_sources/howto/*.txt >/srv/python

#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# Source code in C, C++, Python and Perl.
# Packages: g++ linux-libc-dev perl python3
# Pages: 448
set -eu

cat /usr/include/linux/*.h >/srv/c
cat /usr/include/c++/*/bits/*.h >/srv/c++
cat /usr/include/c++/*/bits/*.tcc >/srv/templates
cat /usr/lib/python3.*/*.py /usr/share/perl/*.*.*/*.pm >/srv/scripts

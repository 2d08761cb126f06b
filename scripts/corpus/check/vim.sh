#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# An editor with some hundreds of files open, each with a change that can be undone.
# Packages: vim python3 python3-doc
# Pages: 512
set -eu

cat >edit.vim <<-'END'
	set hidden
	argdo %substitute/e/E/ge
	!hold
END
exec vim -u NONE -e -s -S edit.vim /usr/lib/python3.*/*.py \
	/usr/share/doc/python3-doc/html/library/[a-d]*.html

#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# Manual pages and programs' messages in twelve languages, in UTF-8.
# Packages: gettext libgtk-3-common manpages-de manpages-fr manpages-pl manpages-uk manpages-zh
# Pages: 448
set -eu

for language in de fr pl uk zh_CN; do
	find /usr/share/man/$language -type f -name '*.gz' -exec zcat {} + >/srv/$language
done
for language in ar cs el hi ja ru vi; do
	msgunfmt /usr/share/locale/$language/LC_MESSAGES/gtk30-properties.mo >messages
	msgexec --input messages 0 | tr '\0' '\n' >/srv/$language
done

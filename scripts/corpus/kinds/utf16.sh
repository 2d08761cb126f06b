#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# Text in UTF-16, as Java, JavaScript and Qt keep it.
# Packages: gettext libgtk-3-common libjs-jquery manpages-fr manpages-pl manpages-zh python3-doc
# Pages: 448
set -eu

widen() {
	iconv -c -f UTF-8 -t UTF-16LE
}

for language in fr pl zh_CN; do
	find /usr/share/man/$language -type f -name '*.gz' -exec zcat {} + | widen >/srv/$language
done
for language in ar el; do
	msgunfmt /usr/share/locale/$language/LC_MESSAGES/gtk30-properties.mo >messages
	msgexec --input messages 0 | tr '\0' '\n' | widen >/srv/$language
done
cat /usr/share/doc/python3-doc/html/tutorial/*.html | widen >/srv/html
widen </usr/share/javascript/jquery/jquery.js >/srv/script

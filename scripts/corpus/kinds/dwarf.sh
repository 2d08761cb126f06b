#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# Debugging information: that of the C library, and that of a C++ program.
# Packages: binutils g++ libc6-dbg
# Pages: 448
set -eu

id=$(readelf --notes /usr/lib/x86_64-linux-gnu/libc.so.6 | sed -n 's|.*Build ID: \(..\)|\1/|p')
objcopy --decompress-debug-sections "/usr/lib/debug/.build-id/$id.debug" /srv/libc

g++ -g -c -x c++ -o /srv/templates - <<-'END'
	#include <bits/stdc++.h>

	template class std::basic_regex<char>;
	template class std::deque<std::string>;
	template class std::map<std::string, std::vector<int>>;
END

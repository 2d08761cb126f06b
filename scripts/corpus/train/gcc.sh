#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# A C++ compiler in the middle of optimising many instances of templates.
# Packages: g++
# Pages: 1536
set -eu

TYPES=60
ASSEMBLY_BYTES=1000000

echo '#include <bits/stdc++.h>' >catalogue.cc
for n in $(seq $TYPES); do
	cat <<-END
		struct Key$n {
			int id;
			bool operator<(const Key$n &other) const { return id < other.id; }
		};

		bool lookup$n(const std::string &pattern, int id)
		{
			std::map<Key$n, std::vector<Key$n>> groups;

			groups[{id}].resize(pattern.size());
			return groups.count({$n}) && std::regex_search("$n", std::regex(pattern));
		}
	END
done >>catalogue.cc
g++ -O2 -g -S -o - catalogue.cc | hold-after $ASSEMBLY_BYTES

#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# A key-value store with a leader board, and with a hash for each line of a manual.
# Packages: redis-server python3-doc
# Pages: 1536
set -eu

PLAYERS=100000

redis-server --bind 127.0.0.1 --save '' &
until redis-cli ping 2>/dev/null; do
	kill -0 $!
	sleep 1
done
awk -v players=$PLAYERS 'BEGIN {
	for (n = 0; n < players; n++)
		printf "ZADD scores %d player:%012d\n", players * rand(), players * rand()
}' | redis-cli --pipe
awk 'NF > 3 {
	gsub(/[^A-Za-z0-9 .,]/, "")
	printf "HSET line:%d words %d text \"%s\"\n", NR, NF, $0
}' /usr/share/doc/python3-doc/html/_sources/library/*.txt | redis-cli --pipe
hold

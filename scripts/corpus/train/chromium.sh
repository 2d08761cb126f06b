#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# A browser that shows a long page of a manual.
# Packages: chromium curl fonts-dejavu-core python3-doc
# Pages: 1536
set -eu

PORT=9222

# Chromium's own sandbox would hide its processes from the sampler.
chromium --headless --no-sandbox --disable-gpu --no-first-run --disable-background-networking \
	--disable-component-update --user-data-dir="$HOME/profile" --remote-debugging-port=$PORT \
	file:///usr/share/doc/python3-doc/html/library/stdtypes.html &
until curl --silent http://localhost:$PORT/json | grep -q '"title": "Built-in Types'; do
	kill -0 $!
	sleep 1
done
await-idle
kill -0 $!
hold

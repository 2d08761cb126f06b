#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# Logs of system calls, of a Java machine, of make and of a web server.
# Packages: curl default-jdk-headless make python3 python3-doc strace
# Pages: 448
set -eu

MANUAL=/usr/share/doc/python3-doc/html
PORT=8000

strace -f -tt -o /srv/strace python3 -m pydoc -k socket >/dev/null
java -Xlog:all=debug:file=/srv/java::filecount=0 -version
make --debug=all --dry-run --file /dev/null /usr/include/linux/[a-c]*.h >/srv/make

python3 -m http.server --bind 127.0.0.1 --directory $MANUAL $PORT 2>/srv/server &
find $MANUAL/ -type f -printf "url = http://127.0.0.1:$PORT/%P\n" >requests
curl --silent --head --retry 30 --retry-connrefused --retry-delay 1 --config requests >/dev/null

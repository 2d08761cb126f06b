#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# An ordinary user's first steps with a clone of the last commit and an empty cache.
set -eu
cd "$(dirname -- "$0")/../.."
. scripts/lib/tap.sh

# The home is not under build/, which that user may be unable to reach.
home=$(mktemp -d)
trap 'rm -rf "$home"' EXIT

# Runs a shell command as ourselves, or as nobody if we are root.
as_user() {
	set -- env -u KCODEC_CACHE -u MAKEFLAGS -u MAKELEVEL -C "$home" HOME="$home" \
		PATH="$home/mock:/usr/bin:/bin" sh -ec "$1"
	[ "$(id -u)" != 0 ] || set -- setpriv --reuid nobody --regid nogroup --clear-groups "$@"
	"$@"
}

# mock NAME SCRIPT
mock() {
	printf '#!/bin/sh\n%s\n' "$2" >"$home/mock/$1"
	chmod 755 "$home/mock/$1"
}

the_clone_builds() {
	as_user "git clone -q file://$home/origin kcodec; cd kcodec; make -j2; build/kcodec list"
	[ -z "$(as_user 'git -C kcodec status --porcelain')" ]
}

the_demo_names_a_missing_package() {
	mock dpkg-query 'case $* in *qemu*) exit 1 ;; esac; exec /usr/bin/dpkg-query "$@"'
	trap 'rm "$home/mock/dpkg-query"' EXIT
	fails as_user 'make -C kcodec demo >log 2>&1'
	grep 'apt-get install .*qemu-system-x86' "$home/log"
}

the_demo_runs() {
	as_user 'make -C kcodec demo >log 2>&1 || { cat log; false; }'
	grep 'pages went out through' "$home/log"
}

the_installed_tools_outlive_the_clone() {
	# shellcheck disable=SC2016 # for the user's shell to expand
	as_user 'make -C kcodec install PREFIX="$HOME/.local" KDIR=
		 rm -rf kcodec
		 PATH=$HOME/.local/bin:$PATH
		 kcodec compress log | kcodec decompress | cmp - log
		 kcodec-swap --help'
}

# That user cannot install packages, so run the demo once as ourselves to install them.
scripts/need git
make -s demo >/dev/null
git clone -q --bare --no-local . "$home/origin"
mkdir "$home/mock"
mock sudo 'exit 1'
[ "$(id -u)" != 0 ] || chown -R nobody:nogroup "$home"

tap_traced the_clone_builds
tap_traced the_demo_names_a_missing_package
tap_traced the_demo_runs
tap_traced the_installed_tools_outlive_the_clone
tap_finish

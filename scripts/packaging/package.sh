# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh disable=SC2034,SC2154 # common.sh sets $root
# What the builders of packages share. Each starts from the tarball of "make dist".

# begin_package FORMAT: sets $version, $tarball, and $output, which is emptied.
begin_package() {
	need gcc make libc6-dev liblz4-dev liblzo2-dev libzstd-dev zlib1g-dev
	umask 022
	version=$(package_version)
	tarball=$("$root/scripts/packaging/build-dist")
	output=$root/build/$1
	rm -rf "$output"
	mkdir -p "$output"
}

# logged COMMAND...: runs a packaging tool, which must not see the make that started us.
logged() {
	env -u MAKEFLAGS -u MFLAGS -u MAKELEVEL "$@" >"$output/log" 2>&1 && return
	tail -n 30 "$output/log" >&2
	die "the build failed; all of it is in $output/log"
}

# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# What the programs in scripts/ share. They print their result on standard
# output, and everything else on standard error.

# A script is one or two folders below the root of the project.
root=$(CDPATH='' cd -- "$(dirname -- "$0")/.." && pwd -P)
[ -e "$root/Kbuild" ] || root=${root%/*}
# shellcheck disable=SC2034 # for the scripts that include this
cache=$(realpath -m -- "${KCODEC_CACHE:-$root/build/cache}")

# Debian keeps depmod and modinfo off an ordinary user's PATH.
PATH=$PATH:/usr/sbin:/sbin

say() {
	printf '%s\n' "${0##*/}: $*" >&2
}

die() {
	say "$@"
	exit 1
}

need() {
	"$root/scripts/need" "$@"
}

# Prints the comment that opens the script, below its licence.
print_usage() {
	sed -n '3,/^[^#]/s/^# \{0,1\}//p' "$0"
}

misuse() {
	[ $# = 0 ] || say "$@"
	print_usage >&2
	exit 2
}

# Runs make without the variables and job slots of any make that started us.
fresh_make() {
	env -u MAKEFLAGS -u MFLAGS -u MAKELEVEL make -s -j"$(nproc)" "$@" >&2
}

# make_locked TARGET...: builds targets of this project, one script at a time.
make_locked() {
	mkdir -p "$root/build"
	(flock 9 && fresh_make -C "$root" "$@") 9>"$root/build/.lock"
}

# once DIR COMMAND...: unless that has succeeded before, runs COMMAND in an empty
# DIR, while other callers wait. Never call it as a condition, which would switch
# off "set -e" in COMMAND.
once() (
	dir=$1
	shift
	[ ! -e "$dir/.complete" ] || exit 0
	mkdir -p "${dir%/*}"
	exec 9>"$dir.lock"
	flock 9
	[ ! -e "$dir/.complete" ] || exit 0
	rm -rf "$dir"
	mkdir "$dir"
	cd "$dir" || exit
	"$@" >&2
	touch "$dir/.complete"
)

# Prints a short name for the contents of a file, so that a change renews the cache.
checksum() {
	cat "$@" | cksum | cut -d' ' -f1
}

package_version() {
	sed -n 's/^PACKAGE_VERSION="\(.*\)"/\1/p' "$root/dkms.conf"
}

# kernel_release KDIR: what "uname -r" says under that kernel.
kernel_release() {
	[ -r "$1/include/generated/utsrelease.h" ] || die "$1 is not a kernel build directory"
	sed -n 's/^#define UTS_RELEASE "\(.*\)"/\1/p' "$1/include/generated/utsrelease.h"
}

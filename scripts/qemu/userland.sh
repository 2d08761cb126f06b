# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh disable=SC2154,SC2034 # common.sh sets $root; the callers read the rest
# Where the guest's programs come from. An amd64 guest runs this machine's own. An
# arm64 guest runs Debian's arm64 packages, and what the cross compiler builds.

. "$root/scripts/fetch/debian.sh"

# choose_architecture NAME: sets $architecture, the tools' prefix $cross, and the
# directory $built for our programs.
choose_architecture() {
	architecture=$1
	case $architecture in
	amd64) cross='' built=build ;;
	arm64 | arm64-16k) cross=aarch64-linux-gnu- built=build/arm64 ;;
	*) misuse "-a takes amd64, arm64 or arm64-16k, not '$architecture'" ;;
	esac
}

# make_for_guest TARGET...
make_for_guest() {
	need make gcc libc6-dev
	if [ -z "$cross" ]; then
		make_locked "$@"
	else
		need gcc-aarch64-linux-gnu libc6-dev-arm64-cross
		make_locked BUILD="$built" CC="${cross}gcc" AR="${cross}ar" PEERS= "$@"
	fi
}

# The guest itself needs busybox and timeout. The tests list what else they run.
guest_packages() {
	{
		printf '%s\n' busybox-static coreutils libgcc-s1
		sed '/^#/d; /^$/d; s/ .*//' "$root"/userspace-tests/kselftest/*/programs
	} | sort -u
}

# Unpacks the guest's packages and their libraries. A "-common" package has no code.
fetch_userland() {
	say "fetching the programs of the arm64 guest"
	use_archive "$(host_release)" arm64
	wanted='' more=$(guest_packages)
	while [ "$more" != "$wanted" ]; do
		wanted=$more
		# shellcheck disable=SC2046,SC2086 # lists of words
		more=$({
			echo "$wanted"
			dependencies $(printf '%s:arm64 ' $wanted) | grep -oE '^(lib|zlib)[^ :]*' |
				grep -v -e '-common$'
		} | sort -u)
	done
	# shellcheck disable=SC2046,SC2086 # lists of words
	unpack $(printf '%s:arm64 ' $wanted)
}

# Sets $userland to the directory that holds those packages.
open_userland() {
	userland=$cache/userland-arm64-$(guest_packages | checksum)
	once "$userland" fetch_userland
}

# guest_program PACKAGE PATH: prints where the guest's build of that program is.
guest_program() {
	if [ -z "$cross" ]; then
		need "$1" </dev/null
		echo "$2"
		return
	fi
	# Debian moves programs from / to /usr, one release after another. A link such as awk is
	# made only when its package is installed, and leads to the program of the package's name.
	for program in "$userland$2" "$userland/usr$2" "$userland/usr/bin/$1"; do
		[ ! -e "$program" ] || { echo "$program" && return; }
	done
	die "the arm64 package $1 has no $2"
}

# needed_libraries FILE...: ldd cannot run another CPU's loader, so read the files.
# systemd keeps its own libraries in a folder apart.
needed_libraries() {
	"${cross}readelf" -d "$@" 2>/dev/null | sed -n 's/.*Shared library: \[\(.*\)\]/\1/p' |
		sort -u | while read -r name; do
		for folder in "lib/${cross%-}" "usr/lib/${cross%-}" "usr/lib/${cross%-}/systemd"; do
			[ ! -e "$userland/$folder/$name" ] || echo "$userland/$folder/$name"
		done
	done
}

# Prints what the files on standard input need, and then what those libraries need in turn.
foreign_libraries() {
	set --
	while IFS= read -r file; do
		set -- "$@" "$file"
	done
	libraries=$(needed_libraries "$@")
	[ -n "$libraries" ] || return 0
	printf '%s\n' "$libraries"
	printf '%s\n' "$libraries" | foreign_libraries
}

# libraries_of: prints the loader and the shared libraries of the programs that
# standard input lists.
libraries_of() {
	if [ -z "$cross" ]; then
		xargs -r -d '\n' ldd 2>/dev/null | sed -n 's/^\t\(.* => \)\{0,1\}\(\/.*\) (0x[0-9a-f]*)$/\2/p'
		return
	fi
	foreign_libraries
}

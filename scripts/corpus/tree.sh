# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh disable=SC2154 # common.sh sets $cache, and debian.sh sets $archive
# The workloads run in a Debian tree of their own, in the cache. So nothing that happens to
# be on this machine shapes the pages, and no database server is installed on it.

# These are in every tree, for scripts/corpus/init and scripts/corpus/bin/.
# shellcheck disable=SC2034 # for the script that includes this
TREE_PACKAGES="mawk util-linux"

# find_tree RELEASE LIST: prints a finished tree with every package in the sorted file LIST.
find_tree() {
	for candidate in "$cache/corpus-$1"-*/; do
		if [ -e "$candidate.complete" ] &&
			[ -z "$(LC_ALL=C comm -23 "$2" "${candidate}packages")" ]; then
			echo "${candidate}tree"
			return
		fi
	done
}

# Packages create files of several owners, so an ordinary user needs a range of IDs.
choose_bootstrap_mode() {
	mode=root
	[ "$(id -u)" != 0 ] || return 0
	mode=unshare
	need uidmap
	for ranges in /etc/subuid /etc/subgid; do
		grep -qs -e "^$(id -un):" -e "^$(id -u):" $ranges ||
			die "$ranges has no line for $(id -un); see --add-subuids in usermod(8)"
	done
}

# announce_size RELEASE LIST
announce_size() {
	LC_ALL=C xargs -a "$2" apt-get -c "$archive/apt.conf" --print-uris --no-install-recommends \
		-o Debug::NoLocking=true install '?essential' apt >plan ||
		die "Debian $1 lacks a package that the workloads name"
	download=$(sed -n 's/^Need to get \(.*\) of archives.*/\1/p' plan)
	size=$(sed -n 's/^After this operation, \(.*\) of additional.*/\1/p' plan)
	say "installing $(grep -c "^'" plan) packages of Debian $1 into $PWD, once"
	say "that downloads $download and takes $size, and as much again in $TMPDIR meanwhile"
	rm plan
}

# The files come out as the caller's own and without set-user-ID bits. What mmdebstrap copied
# from this machine, such as its name and its mirrors, is left out.
unpack_tree() {
	mkdir tree
	tar -x -C tree --no-same-owner --no-same-permissions --anchored --exclude='./dev/*' \
		--exclude=./etc/apt --exclude=./etc/hostname --exclude=./etc/resolv.conf \
		--exclude='./var/log/*'
}

# bootstrap RELEASE LIST: fills the current directory.
bootstrap() {
	umask 022
	export TMPDIR="${TMPDIR:-/var/tmp}"
	need mmdebstrap
	choose_bootstrap_mode
	use_archive "$1" amd64
	announce_size "$1" "$2"
	cp "$2" packages
	# With these traps, Ctrl-C returns only after mmdebstrap has removed its files.
	trap 'exit 1' HUP INT TERM
	{
		trap 'exit 1' HUP INT TERM
		mmdebstrap --mode=$mode --variant=apt --format=tar --dpkgopt=force-unsafe-io \
			--include="$(xargs <packages)" "$1" - - <"$archive/sources.list" 2>log ||
			touch failed
	} | unpack_tree || touch failed
	if [ -e failed ]; then
		tail -n 20 log
		rm -rf tree
		die "the installation failed; see $PWD/log"
	fi
	echo "127.0.0.1 localhost corpus" >tree/etc/hosts
}

# provide_tree RELEASE LIST: sets $tree, and installs it unless the cache has one that will do.
provide_tree() {
	tree=$(find_tree "$1" "$2")
	[ -z "$tree" ] || return 0
	tree=$cache/corpus-$1-$(checksum "$2")/tree
	once "${tree%/*}" bootstrap "$1" "$2"
}

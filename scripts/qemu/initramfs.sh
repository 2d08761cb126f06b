# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh disable=SC2154 # common.sh and userland.sh set the variables
# Assembles the guest's only file system, in the directory $guest.

create_guest() {
	guest=$1
	mkdir -m 755 "$guest"
	(
		cd "$guest" || exit
		umask 022
		mkdir -p dev etc mnt proc root run sys tmp usr/bin usr/lib work
		ln -s bin usr/sbin
		ln -s usr/bin bin
		ln -s usr/bin sbin
		ln -s usr/lib lib
		ln -s usr/lib lib64
		printf '%s\n' root:x:0:0::/root:/bin/sh nobody:x:65534:65534::/:/bin/sh >etc/passwd
		printf '%s\n' root:x:0: nogroup:x:65534: >etc/group
	)
	install "$root/scripts/guest/init" "$guest/init"
}

add_user_file() {
	[ -r "$1" ] || die "cannot read $1"
	copy=$guest/work/$(basename -- "$(realpath -s -- "$1")")
	[ ! -e "$copy" ] || die "two files are named ${copy##*/}"
	if [ -d "$1" ]; then
		cp -RL -- "$1" "$copy"
	else
		cp -L -- "$1" "$copy"
	fi
}

# The loader and the shared libraries of every program in the guest.
add_libraries() {
	find "$guest/usr/bin" "$guest/work" -type f -perm -u+x | libraries_of | sort -u |
		xargs -r -d '\n' -n 1 install -t "$guest/usr/lib"
}

add_programs() {
	# Installing one flavour of busybox on this machine would remove the other.
	busybox=$(command -v busybox) && [ -z "$cross" ] ||
		busybox=$(guest_program busybox-static /bin/busybox)
	install -t "$guest/usr/bin" "$busybox" "$root/$built/kcodec" "$root/scripts/swap/kcodec-swap"
	(umask 022 && install -D -t "$guest/usr/libexec" "$root/$built/kcodec-swapon" \
		"$root/$built/kcodec-watch")
	(umask 022 && install -D -m 644 -t "$guest/usr/share/kcodec-swap" "$root"/scripts/swap/lib/*.sh)
	# The kselftest runner passes an option that busybox's lacks.
	install -t "$guest/usr/bin" "$(guest_program coreutils /usr/bin/timeout)"
	ln -s busybox "$guest/usr/bin/sh"
	add_libraries
}

# add_modules RELEASE IMAGE_DIR MODULES_DIR ZRAM_MODULE
add_modules() {
	directory=$guest/usr/lib/modules/$1
	mkdir -p "$directory"
	tar -xf "$2/modules.tar" -C "$directory"
	for module in "$3"/*.ko "$3"/tests/*.ko "$4"; do
		[ ! -e "$module" ] || "${cross}strip" --strip-debug -o "$directory/${module##*/}" "$module"
	done
	(cd "$directory" && touch modules.order modules.builtin modules.builtin.modinfo)
	depmod -b "$guest" "$1"
}

# Quotes each word for the guest's shell. The dot protects trailing newlines.
add_command() {
	{
		printf exec
		for word; do
			quoted=$(printf '%s.' "$word" | LC_ALL=C sed "s/'/'\\\\''/g")
			printf " '%s'" "${quoted%.}"
		done
	} >"$guest/etc/command"
}

# Like any shell without a terminal, the guest's runs its standard input.
add_script() {
	cat >"$guest/etc/command"
}

pack_guest() {
	(cd "$guest" && find . -print0 | cpio -o -0 -H newc -R 0:0 --quiet)
}

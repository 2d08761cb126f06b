# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh disable=SC2154 # the caller sets $zram_files to this folder
# Finds zram's source, and adds the crypto API backend to it. The package
# kcodec-zram-dkms has this folder alone, so the caller also supplies die().

DRIVER=drivers/block/zram
# kcodec-zram-setup keeps a folder here for each series whose source it was given.
KEPT_SOURCES=/var/lib/kcodec-zram
SOURCES=/usr/src

# series_of RELEASE: 6.12 for 6.12.9-amd64.
series_of() {
	echo "$1" | grep -oE '^[0-9]+\.[0-9]+'
}

# needs_backend RELEASE: before Linux 6.12, zram looks up every name in the crypto API.
needs_backend() {
	case $(series_of "$1") in
	[0-5].* | 6.? | 6.1[01]) return 1 ;;
	esac
}

# tree_version TREE: 6.12.9, for example, or nothing if TREE has no kernel's Makefile.
tree_version() {
	[ ! -e "$1/Makefile" ] ||
		sed -nE 's/^(VERSION|PATCHLEVEL|SUBLEVEL) = ([0-9]+)$/\2/p' "$1/Makefile" | paste -sd.
}

has_driver() {
	[ -e "$1/$DRIVER/zram_drv.c" ]
}

# is_source PATH: whether that is a kernel tree, or has the name of an archive of one.
is_source() {
	case $1 in
	*.tar | *.tar.gz | *.tar.bz2 | *.tar.xz | *.tar.zst) [ -f "$1" ] ;;
	*) has_driver "$1" ;;
	esac
}

# first_source: prints the first path on standard input that is a source, or fails.
first_source() {
	while read -r candidate; do
		is_source "$candidate" && echo "$candidate" && return
	done
	return 1
}

# installed_source RELEASE KDIR: prints the tree or archive that this machine has for that
# kernel, or fails. Debian's is linux-source-6.12.tar.xz, Ubuntu's linux-source-6.14.0.tar.bz2,
# and kernel.org's linux-6.12.9.tar.xz.
installed_source() (
	wanted=$(series_of "$1")
	{
		printf '%s\n' "$KEPT_SOURCES/$wanted" "$2/source" "$2"
		for name in "$SOURCES/linux-source-$wanted" "$SOURCES/linux-$wanted"; do
			printf '%s\n' "$name" "$name"[.-]* | sort -rV
		done
	} | first_source
)

# unpack_driver SOURCE TREE: copies only the driver and the top Makefile out of a kernel
# tree, an archive of one, or the folder in which Ubuntu's package has its archive.
unpack_driver() {
	mkdir -p "$2/$DRIVER"
	if has_driver "$1"; then
		cp "$1/Makefile" "$2" &&
			cp "$1/$DRIVER"/*.[ch] "$1/$DRIVER/Kconfig" "$1/$DRIVER/Makefile" "$2/$DRIVER"
	elif [ -d "$1" ]; then
		inner=$(printf '%s\n' "$1"/linux*.tar* | first_source) && unpack_driver "$inner" "$2"
	else
		top='*' depth=1
		case $(tar -tf "$1" 2>/dev/null | head -n 1) in ./*) top='./*' depth=2 ;; esac
		tar -xf "$1" -C "$2" --no-same-owner --no-same-permissions --strip-components=$depth \
			--wildcards --no-wildcards-match-slash "$top/Makefile" "$top/$DRIVER"
	fi || die "cannot read $DRIVER from $1, which should be a kernel tree or a tar archive of one"
}

# update_file FILE: writes standard input to it. A file that would stay the same
# keeps its time, so that make does not build it again.
update_file() {
	cat >"$1.new"
	if cmp -s "$1.new" "$1"; then
		rm "$1.new"
	else
		mv "$1.new" "$1"
	fi
}

# append_once FILE WORD: appends standard input, unless the file has that word.
append_once() {
	grep -qF "$2" "$1" || cat "$1" - | update_file "$1"
}

# skip_recompressed_pages DIR: before Linux 6.15, recompression decodes every page
# that it has already recompressed, and max_pages does not count those. With a slow
# algorithm, one write could then take minutes. This adds the test that 6.15 makes
# first. A driver that looks different works without it, and is left alone.
skip_recompressed_pages() {
	grep -qF 'if (prio <= zram_get_priority(zram, index))' "$1/zram_drv.c" || return 0
	! grep -qF '+ 1 >= prio_max' "$1/zram_drv.c" || return 0
	skip='\tif (zram_get_priority(zram, index) + 1 >= prio_max)\n\t\treturn 0;\n\n'
	sed -i "s/^\\tcomp_len_old = zram_get_obj_size(zram, index);\$/$skip&/" "$1/zram_drv.c"
}

unknown_layout() {
	die "the zram driver of $1 has an unknown layout, which this kcodec cannot extend"
}

# add_backend DIR ORIGIN: edits the driver in DIR, or changes nothing and fails.
# The message calls the driver's source ORIGIN.
add_backend() {
	if ! grep -qs kcodec_zram_find "$1/zcomp.c"; then
		# One of the linux-*.patch files has added a backend that does the same.
		! grep -qs backend_crypto_has "$1/zcomp.c" || return 0
		hooked=$(awk -f "$zram_files/hooks.awk" "$1/zcomp.c") || unknown_layout "$2"
		printf '%s\n' "$hooked" | update_file "$1/zcomp.c"
	fi
	skip_recompressed_pages "$1"
	for file in backend_crypto.c backend_crypto.h; do
		update_file "$1/$file" <"$zram_files/$file"
	done
	# shellcheck disable=SC2016 # make's own syntax
	printf '\nzram-$(CONFIG_ZRAM_BACKEND_CRYPTO)\t+= backend_crypto.o\n' |
		append_once "$1/Makefile" ZRAM_BACKEND_CRYPTO
	sed 1d "$zram_files/Kconfig" | append_once "$1/Kconfig" ZRAM_BACKEND_CRYPTO
}

# prepare_driver TREE DIR VERSION: fills DIR with what "make -C KDIR M=DIR" builds zram.ko from.
# The stock driver has no version, so ours also tells the two apart.
prepare_driver() {
	cp "$1/$DRIVER"/*.[ch] "$1/$DRIVER/Kconfig" "$1/$DRIVER/Makefile" "$zram_files/Kbuild" "$2" ||
		unknown_layout "Linux $(tree_version "$1")"
	chmod u+w "$2"/*
	add_backend "$2" "Linux $(tree_version "$1")"
	echo "MODULE_VERSION(\"$3\");" >>"$2/zram_drv.c"
}

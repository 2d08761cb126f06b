# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh disable=SC2154 # common.sh sets $root
# An image directory holds what the VM boots: "kernel", and "modules.tar" with
# the stock modules that scripts/guest/modules lists.

GUEST_MODULES=$root/scripts/guest/modules

# number_at FILE OFFSET BYTES
number_at() {
	od -An -j "$2" -N "$3" -t "u$3" "$1" | tr -d ' '
}

# Prints the vmlinux in a bzImage, because an emulated CPU takes seconds to
# decompress it. The offsets are those of the x86 boot protocol.
unwrap_image() {
	setup_sectors=$(number_at "$1" $((0x1f1)) 1)
	start=$(((setup_sectors + 1) * 512 + $(number_at "$1" $((0x248)) 4)))
	# The payload ends in four bytes that give its unpacked size.
	length=$(($(number_at "$1" $((0x24c)) 4) - 4))
	case $(number_at "$1" $start 1) in
	253) decompressor=xz ;;
	*) decompressor=zstd ;;
	esac
	tail -c +$((start + 1)) "$1" | head -c $length | $decompressor -dc
}

# add_module NAME: copies it and what it depends on, unless it is built in.
add_module() (
	file=$(grep -E -m 1 "/$(echo "$1" | sed 's/[-_]/[-_]/g')\\.ko[^/]*\$" index) || exit 0
	copy=modules/$(basename "${file%.ko*}").ko
	[ ! -e "$copy" ] || exit 0
	case $file in
	*.xz) xz -dc "$file" ;;
	*.zst) zstd -dc "$file" ;;
	*.gz) gzip -dc "$file" ;;
	*) cat "$file" ;;
	esac >"$copy"
	for dependency in $(modinfo -F depends "$copy" | tr , ' '); do
		add_module "$dependency"
	done
)

# pack_modules TREE: writes modules.tar. The modules are kept in an archive, because
# "make -C KDIR M=$PWD clean" deletes every loose module below the checkout.
pack_modules() {
	mkdir modules
	find -H "$1" -type f -name '*.ko*' ! -name '.*' ! -path '*/updates/*' >index
	sed '/^#/d' "$GUEST_MODULES" | xargs -n 1 | while read -r module; do
		add_module "$module"
	done
	find -H "$1" -type f -name 'modules.builtin*' ! -name '*.bin' -exec cp {} modules \;
	tar -cf modules.tar -C modules .
	rm -rf modules index
}

# image_of_build KDIR RELEASE: for a built kernel tree, or an installed kernel's headers.
image_of_build() {
	if [ -e "$1/arch/x86/boot/bzImage" ]; then
		cp "$1/arch/x86/boot/bzImage" kernel
		pack_modules "$1"
	elif [ -r "/boot/vmlinuz-$2" ] || [ -r "/lib/modules/$2/vmlinuz" ]; then
		cp "/boot/vmlinuz-$2" kernel 2>/dev/null || cp "/lib/modules/$2/vmlinuz" kernel
		pack_modules "/lib/modules/$2"
	else
		die "found neither $1/arch/x86/boot/bzImage nor /boot/vmlinuz-$2"
	fi
}

# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# This machine's kernels, and their initramfs. Both DKMS packages carry this file.

# A kernel that was removed may have left its directory, but not its modules.
installed_kernels() {
	for modules in /lib/modules/*/kernel; do
		[ ! -d "$modules" ] || basename "${modules%/kernel}"
	done
}

have() {
	command -v "$1" >/dev/null
}

# initramfs_of RELEASE: prints its path, as Debian, Fedora or Arch names it, or fails.
initramfs_of() {
	for image in "/boot/initrd.img-$1" "/boot/initramfs-$1.img" \
		"/boot/initramfs-$(cat "/lib/modules/$1/pkgbase" 2>/dev/null).img"; do
		[ -s "$image" ] && echo "$image" && return
	done
	return 1
}

list_initramfs() {
	lsinitramfs "$1" || lsinitrd "$1" || lsinitcpio "$1"
} 2>/dev/null

# make_initramfs RELEASE IMAGE
make_initramfs() {
	if have update-initramfs; then
		update-initramfs -u -k "$1"
	elif have mkinitcpio; then
		mkinitcpio -p "$(cat "/lib/modules/$1/pkgbase")"
	else
		dracut --force "$2" "$1"
	fi
}

# refresh_initramfs MODULE RELEASE: call it after that module was installed or removed. DKMS
# leaves the initramfs alone, and a copy in there would be loaded first, and stay. Never fails.
refresh_initramfs() (
	image=$(initramfs_of "$2") || exit 0
	packed=$(list_initramfs "$image" | grep "/$1\\.ko") || exit 0
	# Nothing has changed if both the image and the system have only the kernel's own module.
	installed=$(modinfo -k "$2" -F filename "$1" 2>/dev/null) || true
	printf '%s\n' "$packed" "$installed" | grep -qvF "/$2/kernel/" || exit 0
	make_initramfs "$2" "$image" >&2 ||
		echo "kcodec: WARNING: $image keeps the earlier module $1. Make it again." >&2
)

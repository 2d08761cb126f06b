# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh disable=SC2154 # test_packages.sh sets $tree, $work and $suite
# A fresh Debian system in a directory: how to make it, enter it and boot it.

BASE_PACKAGES="systemd-sysv udev dbus kmod initramfs-tools linux-image-amd64 linux-headers-amd64
	dkms libc6-dev systemd-zram-generator liblzo2-2"
BOOT_SECONDS=900
FAULTS_PANIC="panic=-1 oops=panic panic_on_warn=1"

# Whatever runs in here cannot load a module, and its mounts and processes end with it.
confined() {
	unshare --mount --pid --fork setpriv --bounding-set -sys_module "$@"
}

in_tree() {
	# shellcheck disable=SC2016 # for the inner shell to expand
	confined chroot "$tree" env -i PATH=/usr/sbin:/usr/bin DEBIAN_FRONTEND=noninteractive \
		sh -c 'mount -t proc -o ro proc /proc && exec "$@"' sh "$@"
}

# No service may start on this machine, and the initramfs needs only the guest's disk.
prepare_tree() {
	mkdir -p "$1/usr/sbin" "$1/etc/initramfs-tools/conf.d" "$1/etc/systemd"
	printf '#!/bin/sh\nexit 101\n' >"$1/usr/sbin/policy-rc.d"
	chmod +x "$1/usr/sbin/policy-rc.d"
	printf 'MODULES=list\nRESUME=none\nCOMPRESS=gzip\n' >"$1/etc/initramfs-tools/conf.d/guest"
	printf '%s\n' virtio_pci virtio_blk crc32c_generic ext4 >"$1/etc/initramfs-tools/modules"
}

# Leaves tree.tar in the current directory.
bootstrap() {
	say "bootstrapping Debian $suite, once"
	prepare_tree tree
	packages=$(echo "$BASE_PACKAGES" | xargs | tr ' ' ,)
	confined debootstrap --variant=minbase --include="$packages" "$suite" tree "$(mirror '')" \
		>log 2>&1 || die "debootstrap failed: see $PWD/log"
	rm -f tree/var/cache/apt/archives/*.deb
	tar -cf tree.tar --numeric-owner -C tree .
	rm -rf tree
}

unpack_tree() {
	base=$cache/debootstrap-$suite-$(echo "$BASE_PACKAGES" | checksum)
	once "$base" bootstrap
	mkdir "$tree"
	tar -xf "$base/tree.tar" --numeric-owner -C "$tree"
	release=$(ls "$tree/lib/modules")
}

# install_from_mirror PACKAGE...: this machine's apt fetches what the tree lacks,
# because the tree has none of its proxies.
install_from_mirror() {
	use_archive "$suite" amd64
	mkdir -p "$tree/root/mirror/partial"
	apt-get -c "$archive/apt.conf" -qq -o Dir::State::status="$tree/var/lib/dpkg/status" \
		-o Dir::Cache::archives="$tree/root/mirror" -o Dir::Cache::pkgcache= \
		-o Dir::Cache::srcpkgcache= install --download-only --no-install-recommends "$@"
	in_tree sh -c 'apt-get install --yes --no-install-recommends /root/mirror/*.deb'
	rm -r "$tree/root/mirror"
}

make_disk() {
	rm -f "$work/disk"
	mke2fs -q -t ext4 -O ^has_journal -d "$tree" "$work/disk" 3G >/dev/null
}

# boot NAME: boots the disk with the kernel $release until it restarts. The guest
# reports on its second serial port.
boot() {
	timeout $BOOT_SECONDS qemu-system-x86_64 -machine "accel=$(accelerators)" \
		-cpu max -smp 2 -m 768 -nodefaults -nic none -display none -no-reboot \
		-drive "file=$work/disk,format=raw,if=virtio,cache=unsafe" \
		-serial "file:$work/$1.console" -serial "file:$work/$1.tap" \
		-kernel "$tree/boot/vmlinuz-$release" -initrd "$tree/boot/initrd.img-$release" \
		-append "root=/dev/vda rw console=ttyS0 $FAULTS_PANIC release=$release proof=$1" \
		2>"$work/qemu.log"
}

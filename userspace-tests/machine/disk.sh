# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh disable=SC2154 # test_machine.sh sets $tree, $work, $suite and $version
# The machine's disk: its state under the last release, and taking turns on it with the guest.

LAST_RELEASE=7c459a6
CHECKOUT=/home/user/kcodec

as_user() {
	in_tree setpriv --reuid user --regid user --clear-groups \
		env HOME=/home/user CCACHE_DIR=/var/cache/ccache/user sh -ec "$1"
}

# Follows the README of the last release, in the current directory. Its packages brought the
# kernel's source along.
install_last_release() {
	say "installing the last release on Debian $suite, once"
	work=$PWD tree=$PWD/tree
	unpack_tree
	in_tree systemd-sysusers --inline 'u user 1000 - /home/user /bin/sh'
	mkdir "$tree/home/user"
	echo 'user ALL=(ALL) NOPASSWD: ALL' >"$tree/etc/sudoers.d/user"
	git -C "$root" archive --prefix=last/ $LAST_RELEASE >last.tar ||
		die "this needs a clone that has the commit $LAST_RELEASE"
	tar -xf last.tar -C "$tree/home/user"
	in_tree chown -R user: /home/user
	as_user 'make -C ~/last deb'
	install_from_mirror "linux-source-$SERIES"
	in_tree sh -c 'apt install --yes /home/user/last/build/deb/*.deb'
	echo 'KCODEC_SWAP="auto"' >"$tree/etc/default/kcodec-swap"
	in_tree systemctl enable kcodec-swap
	rm -r last.tar "$tree/home/user/last"
	make_disk
	rm -r "$tree"
}

copy_last_release() {
	installed=$(base_of_tree)-$LAST_RELEASE
	once "$installed" install_last_release
	rm -f "$work/disk" "$work/second-disk"
	cp --sparse=always "$installed/disk" "$work/disk"
}

# Sets $release to the newest kernel, which is what a boot loader takes.
mount_disk() {
	mount -o loop "$work/disk" "$tree"
	release=$(find "$tree/boot" -name 'vmlinuz-*' | sed 's/.*vmlinuz-//' | sort -V | tail -n 1)
}

unmount_disk() {
	add_proof userspace-tests/machine/guest.sh
	echo "$version" >"$tree/root/version"
	load_kernel
	umount "$tree"
}

# boot_machine NAME [KERNEL_OPTION...]
boot_machine() {
	unmount_disk
	check_boot "$@"
	mount_disk
}

# build_ahead NAME DIRECTORY: builds the DKMS module of that package, and has the guest's DKMS
# copy the result to the directory in its build tree, in place of running the compiler.
build_ahead() {
	in_tree dpkg-deb -x "$CHECKOUT/build/deb/$1-dkms_${version}_all.deb" /root/ahead
	in_tree dkms build "$1/$version" -k "$release" --sourcetree /root/ahead/usr/src \
		--dkmstree /root/ahead/dkms
	mkdir "$tree/root/ahead/$1"
	cp "$tree/root/ahead/dkms/$1/$version/$release"/*/module/*.ko* "$tree/root/ahead/$1"
	find "$tree/root/ahead/$1" -name '*.xz' -exec xz -d {} +
	printf '%s\n' "MAKE[0]='install -D -t $2 /root/ahead/$1/*.ko'" CLEAN=true \
		>"$tree/etc/dkms/$1-$version.conf"
}

# The guest upgrades the packages while it swaps, but would compile for a quarter of an hour.
build_modules_ahead() {
	mkdir -p "$tree/root/ahead/dkms"
	build_ahead kcodec .
	! needs_backend "$release" || build_ahead kcodec-zram driver
}

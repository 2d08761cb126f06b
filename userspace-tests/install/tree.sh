# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh disable=SC2154 # the suite sets $tree, $work and $suite
# A fresh Debian system in a directory: how to make it, enter it and boot it.

# A small installation with the distribution's own zram swap, and what "make deb" needs.
BASE_PACKAGES="systemd-sysv udev dbus kmod sudo procps initramfs-tools zstd systemd-zram-generator
	dkms openssl ccache build-essential debhelper dh-dkms liblz4-dev liblzo2-dev libzstd-dev zlib1g-dev"
# The newest series that both releases have. Its stock zram does not take our algorithms.
SERIES=6.12
BOOT_SECONDS=1500
FAULTS_PANIC="panic=-1 oops=panic panic_on_warn=1"
# With random addresses, QEMU would translate the C library again for each new process.
EMULATION_OPTIONS="mitigations=off no_timer_check norandmaps"
TREE_PATH=/usr/lib/ccache:/usr/sbin:/usr/bin

# Whatever runs in here cannot load a module, and its mounts and processes end with it.
confined() {
	unshare --mount --pid --fork setpriv --bounding-set -sys_module "$@"
}

# The compiler's cache is this machine's, so that a second run need not compile again.
in_tree() {
	mkdir -p "$cache/ccache-$suite" "$tree/var/cache/ccache"
	chmod 1777 "$cache/ccache-$suite"
	# shellcheck disable=SC2016 # for the inner shell to expand
	confined sh -c 'mount --bind "$1" "$2/var/cache/ccache" && mount -t proc -o ro proc "$2/proc" &&
		shift && exec chroot "$@"' sh "$cache/ccache-$suite" "$tree" \
		env -i PATH=$TREE_PATH HOME=/root DEBIAN_FRONTEND=noninteractive \
		CCACHE_DIR=/var/cache/ccache/root "$@" </dev/null
}

# The guest needs few drivers, and depmod would take minutes over the others under emulation.
prepare_tree() {
	mkdir -p "$1/etc/initramfs-tools/conf.d" "$1/etc/dpkg/dpkg.cfg.d"
	{
		printf 'path-exclude=*/lib/modules/*/kernel/%s/*\n' arch drivers fs net sound
		printf 'path-include=*/lib/modules/*/kernel/%s*\n' drivers/block/zram \
			drivers/block/virtio drivers/virtio fs/autofs fs/ext4 fs/jbd2 fs/mbcache
	} >"$1/etc/dpkg/dpkg.cfg.d/guest"
	printf 'MODULES=list\nRESUME=none\nCOMPRESS=gzip\n' >"$1/etc/initramfs-tools/conf.d/guest"
	printf '%s\n' virtio_pci virtio_blk crc32c_generic ext4 >"$1/etc/initramfs-tools/modules"
}

# kernels_of SERIES: its releases, oldest first.
kernels_of() {
	use_archive "$suite" amd64
	versions "^linux-image-$1[.][^-]*(-[0-9]+)?-amd64\$" | sort -V -k2 |
		sed 's/^linux-image-//; s/ .*//' | uniq
}

# A kernel of the release's own series, from which there is still an upgrade to $SERIES.
first_kernel() {
	case $suite in
	bookworm) kernels_of 6.1 | tail -n 1 ;;
	*) kernels_of $SERIES | tail -n 2 | head -n 1 ;;
	esac
}

# Leaves tree.tar in the current directory.
bootstrap() {
	say "bootstrapping Debian $suite, once"
	use_archive "$suite" amd64
	kernel=$(first_kernel)
	prepare_tree settings
	confined mmdebstrap --mode=root --variant=apt --dpkgopt=force-unsafe-io \
		--include="$(echo "$BASE_PACKAGES" | xargs) linux-image-$kernel linux-headers-$kernel" \
		--setup-hook='sync-in settings/etc /etc' "$suite" tree.tar - \
		<"$archive/sources.list" >log 2>&1 || die "mmdebstrap failed: see $PWD/log"
}

# An emulated machine is slow, and has no time for chores.
spare_the_guest() {
	mkdir -p "$tree/etc/systemd/system.conf.d"
	printf '%s\n' '[Manager]' DefaultTimeoutStartSec=600 DefaultDeviceTimeoutSec=600 \
		>"$tree/etc/systemd/system.conf.d/slow.conf"
	in_tree systemctl -q mask timers.target getty.target e2scrub_reap.service ldconfig.service \
		systemd-hwdb-update.service systemd-journal-catalog-update.service
	rm -f "$tree/var/lib/man-db/auto-update"
	echo guest >"$tree/etc/hostname"
	echo '127.0.0.1 localhost guest' >"$tree/etc/hosts"
	echo "DPkg::Path \"$TREE_PATH\";" >"$tree/etc/apt/apt.conf.d/ccache"
}

base_of_tree() {
	echo "$cache/debian-$suite-$(echo "$BASE_PACKAGES" | checksum)"
}

unpack_tree() {
	base=$(base_of_tree)
	once "$base" bootstrap
	mkdir -p "$tree"
	tar -xf "$base/tree.tar" --numeric-owner -C "$tree"
	spare_the_guest
}

# apt_for_tree ARGUMENT...: this machine's apt-get, with the mirror's lists and the tree's packages.
apt_for_tree() {
	use_archive "$suite" amd64
	apt-get -c "$archive/apt.conf" -o Dir::State::status="$tree/var/lib/dpkg/status" \
		-o Dir::Cache::pkgcache= -o Dir::Cache::srcpkgcache= "$@"
}

# install_from_mirror PACKAGE...: this machine's apt fetches what the tree lacks,
# because the tree has none of its proxies.
install_from_mirror() {
	mkdir -p "$tree/root/mirror/partial"
	apt_for_tree -qq -o Dir::Cache::archives="$tree/root/mirror" \
		install --download-only --no-install-recommends "$@"
	in_tree sh -c 'apt-get install --yes --no-install-recommends /root/mirror/*.deb'
	rm -r "$tree/root/mirror"
}

# No package is left half-way, and the kernel $release can boot.
is_configured() {
	[ -z "$(in_tree dpkg --audit)" ]
	[ -s "$tree/boot/initrd.img-$release" ]
}

# zram_is_in DIRECTORY: where below the kernel's modules modprobe finds the driver.
zram_is_in() {
	in_tree modinfo -k "$release" -F filename zram | grep -F "/$release/$1/zram.ko"
}

stock_zram_is_untouched() {
	in_tree sh -c "grep /zram.ko /var/lib/dpkg/info/linux-image-$release.md5sums | md5sum -c"
}

# Prints the directory of each zram driver in the initramfs.
zram_in_initramfs() {
	in_tree lsinitramfs "/boot/initrd.img-$release" | sed -n "s|.*/$release/\(.*\)/zram\.ko.*|\1|p" |
		sort | xargs
}

# add_proof SCRIPT: the guest runs that at the end of each boot.
add_proof() {
	cp "$1" "$tree/root/proof.sh"
	cp userspace-tests/vm/swaps.sh scripts/lib/tap.sh "$tree/root"
	cp userspace-tests/install/proof.service "$tree/etc/systemd/system"
	in_tree systemctl -q enable proof.service
}

make_disk() {
	rm -f "$work/disk"
	mke2fs -q -t ext4 -O ^has_journal -d "$tree" "$work/disk" 4G >/dev/null
}

# Does a boot loader's work: takes the kernel $release and its initramfs from the system.
load_kernel() {
	cp "$tree/boot/vmlinuz-$release" "$work/vmlinuz"
	cp "$tree/boot/initrd.img-$release" "$work/initrd"
}

# boot NAME [KERNEL_OPTION...]: boots the disk until it restarts or powers off. The guest reports
# on its second serial port. Its second disk is empty at first. One old CPU is the quickest to
# emulate.
boot() {
	boot_name=$1
	shift
	truncate -s 1G "$work/second-disk"
	options="root=/dev/vda rw console=ttyS0 $FAULTS_PANIC $EMULATION_OPTIONS $*"
	timeout --foreground $BOOT_SECONDS qemu-system-x86_64 -machine "accel=$(accelerators)" \
		-cpu Nehalem -m 768 -nodefaults -nic none -display none -no-reboot \
		-drive "file=$work/disk,format=raw,if=virtio,cache=unsafe" \
		-drive "file=$work/second-disk,format=raw,if=virtio,cache=unsafe" \
		-serial "file:$work/$boot_name.console" -serial "file:$work/$boot_name.tap" \
		-kernel "$work/vmlinuz" -initrd "$work/initrd" \
		-append "$options release=$release proof=$boot_name" \
		</dev/null 2>"$work/qemu.log"
}

# report_boot NAME STATUS: the guest's results become subtests.
report_boot() {
	status=$2
	tr -d '\r' <"$work/$1.tap" | sed '/^$/d; s/^/    /'
	grep -q '^1\.\.' "$work/$1.tap" && ! grep -q '^not ok' "$work/$1.tap" || status=1
	! grep -q 'Kernel panic' "$work/$1.console" || status=1
	[ "$status" = 0 ] || tail -n 30 "$work/qemu.log" "$work/$1.console" | sed 's/^/# | /'
	tap_report "$status" "$1_boot of $release"
}

# check_boot NAME [KERNEL_OPTION...]
check_boot() {
	status=0
	boot "$@" || status=$?
	report_boot "$1" $status
}

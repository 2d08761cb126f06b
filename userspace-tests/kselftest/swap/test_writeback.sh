#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# shellcheck disable=SC2016,SC2317 # mocks are expanded later, and tests are called by name
# kcodec-swap zram --writeback.
# shellcheck source=userspace-tests/kselftest/swap/command.sh
. ./command.sh

blank() {
	must dd if=/dev/zero of=$SPARE_DISK bs=1M count=2 conv=fsync status=none
}

# declines GLOB [DEVICE]
declines() {
	refused "cannot write back to*$1" zram lz4 8M --writeback "${2:-$SPARE_DISK}"
}

written_back() {
	awk -v page="$PAGE" '{ print $1 * 4096 / page }' /sys/block/zram1/bd_stat
}

pages_that_do_not_compress_go_to_the_device() {
	blank
	ln -s $SPARE_DISK /mnt/link
	run 0 zram lz4 16M --writeback=/mnt/link
	says "writeback to $SPARE_DISK"
	run 0 zram --writeback $SPARE_DISK lz4 16M
	says 'set up already'
	# More than one step of writeback.
	pages=$(((5 << 20) / PAGE))
	{ cat $DATA && repeat $((pages / NOISE_PAGES)) $NOISE; } >/mnt/mixed
	fill zram1 /mnt/mixed
	run 0 recompress
	is "$(written_back) $(cat /sys/block/zram1/writeback_limit_enable)" "$pages 0"
	run 0 status
	ratio=$(awk -v kept=$(((DATA_PAGES + 1) * PAGE)) '{ printf "%.1f", int(kept * 10 / $2) / 10 }' \
		/sys/block/zram1/mm_stat)
	says "compressed * KiB ($ratio*written back: $((PAGE * pages / 1024)) KiB of the data are on $SPARE_DISK"
	is "$(json '.zram[0] | [.writeback_device, .written_back_bytes]')" \
		"[\"$SPARE_DISK\",$((PAGE * pages))]"
	is_filled zram1 /mnt/mixed

	# Without blkid, only a blank device is taken, so off must have left it so.
	run 0 off
	use_busybox
	run 0 zram lz4 8M --writeback $SPARE_DISK
}

someones_limit_on_writes_is_kept() {
	blank
	run 0 zram lz4 8M --writeback $SPARE_DISK
	fill zram1 $NOISE
	echo 1 >/sys/block/zram1/writeback_limit_enable
	echo 0 >/sys/block/zram1/writeback_limit
	run 0 recompress
	is "$(written_back) $(cat /sys/block/zram1/writeback_limit_enable)" '0 1'
}

a_device_with_contents_is_refused() {
	for format in './mke2fs -qF -t ext4' mkdosfs mkswap; do
		blank
		# shellcheck disable=SC2086 # a list of words
		must $format $SPARE_DISK
		sum=$(head -c 131072 $SPARE_DISK | md5sum)
		use_debian
		declines 'holds a file system or other data (*)'
		use_busybox
		declines 'may hold a file system'
		is "$(head -c 131072 $SPARE_DISK | md5sum)" "$sum"
	done
}

a_device_in_use_is_refused() {
	must ./mke2fs -qF -t ext4 $SPARE_DISK
	mkdir /mnt/disk && must mount -t ext4 $SPARE_DISK /mnt/disk
	declines 'in use: it is mounted on /mnt/disk'
	must umount /mnt/disk
	add_swap $SPARE_DISK
	declines 'in use: it is swap'
	must swapoff $SPARE_DISK

	blank
	declines 'in use: process * has it open' 3<$SPARE_DISK
	modprobe loop && must losetup /dev/loop0 $SPARE_DISK
	declines 'in use: it is behind /dev/loop0'
	must losetup -d /dev/loop0
	run 0 zram zstd 8M --writeback $SPARE_DISK
	declines 'in use: it is behind /dev/zram1'
	run 0 off
	pretend /sys/power/resume "$(cat "/sys/block/${SPARE_DISK#/dev/}/dev")"
	declines 'hibernates'
}

what_cannot_be_a_backing_device_is_refused() {
	declines 'no such device' /dev/none
	declines 'not a block device' $DATA
	modprobe zram && echo 8M >/sys/block/zram0/disksize
	declines 'in zram itself' /dev/zram0
	must blockdev --setro $SPARE_DISK
	trap 'blockdev --setrw $SPARE_DISK' EXIT
	declines 'read-only'
}

run_tests pages_that_do_not_compress_go_to_the_device someones_limit_on_writes_is_kept \
	a_device_with_contents_is_refused a_device_in_use_is_refused \
	what_cannot_be_a_backing_device_is_refused

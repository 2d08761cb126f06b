# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# The words of which the set-ups in the file "rows" are made. They run in the guest.
set -e

GROUP=/sys/fs/cgroup/work
RAM_KIB=$(awk '$1 == "MemTotal:" { print $2 }' /proc/meminfo)

# driver stock|ours
driver() {
	[ -e /sys/module/zram ] || insmod "/modules/zram-$1.ko"
}

# zram ALGORITHM KIB: as a distribution sets it up, with the sysctls that auto would choose.
zram() {
	driver stock
	echo "$1" >/sys/block/zram0/comp_algorithm
	echo "$2K" >/sys/block/zram0/disksize
	mkswap -q /dev/zram0
	swapon -p 100 /dev/zram0
	echo 180 >/proc/sys/vm/swappiness
	echo 0 >/proc/sys/vm/page-cluster
}

# disk PERCENT_OF_RAM
disk() {
	mkswap -q /dev/ubda $((RAM_KIB * $1 / 100))
	swapon /dev/ubda
}

# auto stock|ours [ARGUMENT...]
auto() {
	driver "$1"
	shift
	insmod /modules/kcodec.ko
	/opt/bin/kcodec-swap auto "$@"
}

# limit BYTES: the group gets its limit after the set-up, as a container would.
limit() {
	echo "$1" >$GROUP/memory.max
}

# start_earlyoom [OPTION...]
start_earlyoom() {
	/opt/bin/earlyoom -r 0 "$@" &
	until grep -qx earlyoom /proc/$!/comm; do
		sleep 0.1
	done
}

# Starts earlyoom with the option that kcodec-swap asks for.
advised_earlyoom() {
	start_earlyoom
	percent=$(/opt/bin/kcodec-swap status 2>&1 | sed -n "s/.*Add '-s \([0-9]*\)'.*/\1/p")
	kill $!
	start_earlyoom -s "${percent:?}"
}

echo +memory >/sys/fs/cgroup/cgroup.subtree_control
mkdir $GROUP

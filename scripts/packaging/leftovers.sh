# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# Tells the user what installing or removing the modules cannot change.

# Where other tools are told an algorithm.
SWAP_SETTINGS="/etc/systemd/zram-generator.conf /etc/systemd/zram-generator.conf.d
	/etc/default/zramswap /etc/default/pop-zram /etc/default/grub /etc/default/grub.d
	/etc/kernel/cmdline /etc/rc.local /etc/tmpfiles.d /etc/udev/rules.d /etc/modprobe.d"

# report_outdated MODULE: after an installation. The kernel keeps what it has loaded.
report_outdated() {
	[ -e "/sys/module/$1/initstate" ] || return 0
	[ -n "$(modinfo -F version "$1" 2>/dev/null)" ] || return 0
	installed=$(modinfo -F version "$1" && modinfo -F srcversion "$1")
	[ "$installed" != "$(cd "/sys/module/$1" && cat version srcversion 2>/dev/null)" ] || return 0
	echo "kcodec: the earlier module $1 stays loaded, and goes on working." \
		"Reboot to get the new one." >&2
}

# report_users PATH...: before the kcodec.ko in those files or directories is removed.
report_users() {
	names=$(find "$@" -name 'kcodec.ko*' -exec modinfo -F alias {} + 2>/dev/null |
		sed -n 's/^crypto-//p' | sort -u)
	[ -n "$names" ] || return 0
	for file in /sys/module/zswap/parameters/compressor /sys/block/zram*/*comp_algorithm; do
		used=$(sed 's/.*\[\(.*\)\].*/\1/' "$file" 2>/dev/null | grep -xF "$names") || continue
		echo "kcodec: $(echo "$file" | cut -d/ -f4) uses $used. That stays, and goes on working,"
		echo "  until you undo it or reboot."
	done
	# shellcheck disable=SC2086 # a list of words
	grep -rlswF "$names" $SWAP_SETTINGS | while read -r file; do
		echo "kcodec: WARNING: $file names an algorithm that is being removed."
		echo "  Choose another there, or the next boot may have no compressed swap."
	done
} >&2

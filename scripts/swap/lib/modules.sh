# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash disable=SC2034,SC2154 # the parts share their variables
# Loading the compressors and the zram driver, and explaining why one does not load.

ZRAM_CONTROL=/sys/class/zram-control

# Prints the name and the driver of each compressor in the crypto API.
compressors() {
	awk '$1 == "name" { name = $3 } $1 == "driver" { driver = $3 }
	     $1 == "type" && $3 ~ /^([as]comp|compression)$/ { print name, driver }' /proc/crypto
}

is_compressor() {
	compressors | tr ' ' '\n' | grep -qxF -e "$1"
}

is_locked_down() {
	if [ -r /sys/kernel/security/lockdown ]; then
		! grep -qF '[none]' /sys/kernel/security/lockdown
	else
		grep -qE 'lockdown=(integrity|confidentiality)' /proc/cmdline ||
			dmesg 2>/dev/null | grep -q 'Lockdown: .*unsigned module'
	fi
}

# load_remedy MODULE: what to do about the error of modprobe that is in $reason.
load_remedy() {
	local sign="Sign the module, and enrol the key: mokutil --import /var/lib/dkms/mok.pub"

	if [ "$1" = kcodec ] && reads_as 1 /proc/sys/crypto/fips_enabled; then
		echo "kcodec does not register its algorithms in FIPS mode."
		return
	fi
	if reads_as 1 /proc/sys/kernel/modules_disabled; then
		echo "kernel.modules_disabled is set until the next boot. List $1 in /etc/modules."
		return
	fi
	case $reason in
	*[Kk]ey*) echo "Secure Boot takes only trusted modules. $sign" ;;
	*'not permitted'*)
		if grep -qE "module_blacklist=([^ ]*,)?$1([, ]|\$)" /proc/cmdline; then
			echo "module_blacklist= on the kernel's command line forbids it."
		elif is_locked_down; then
			echo "Kernel lockdown takes only signed modules. $sign"
		else
			echo "This process may not load modules. In a container, use the host."
		fi
		;;
	*'allocate memory'* | *'ut of memory'*) echo "Free some memory and try again." ;;
	*'modprobe: not found'* | *'command not found'*) echo "Install kmod, which has modprobe." ;;
	*'not found'* | *format* | *symbol*)
		if [ ! -d "/lib/modules/$(uname -r)" ]; then
			echo "An upgrade has removed the running kernel's modules. Reboot."
		elif [ "$1" = kcodec ]; then
			echo "Build and install it for Linux $(uname -r), and see 'dkms status'."
		else
			echo "Install it for Linux $(uname -r). It may be among the extra modules."
		fi
		;;
	*) echo "dmesg may have the reason." ;;
	esac
}

# Loads an algorithm's module, or finds out why it cannot be had.
need_algorithm() {
	is_compressor "$1" && return
	modprobe -q "crypto-$1" >/dev/null 2>&1
	is_compressor "$1" && return
	try modprobe kcodec ||
		die "the kernel has no compressor named '$1', and the kcodec module does not load" \
			"$reason" "$(load_remedy kcodec)"
	is_compressor "$1" || die "the kernel has no compressor named '$1'" \
		"Loaded now: $(compressors | cut -d ' ' -f 1 | sort -u | xargs)"
}

# modprobe tries only the driver in updates/, if there is one. That one may be unsigned.
load_stock_zram() {
	local module

	for module in "/lib/modules/$(uname -r)/kernel/drivers/block/zram"/zram.ko*; do
		insmod "$module" 2>/dev/null || continue
		warn "the added zram driver does not load, so this is the kernel's own" \
			"$reason" "$(load_remedy zram)"
		return 0
	done
	return 1
}

# The driver comes with an unused zram0, which is for the tools that insist on that one.
load_zram() {
	[ ! -d $ZRAM_CONTROL ] || return 0
	record loaded-zram
	try modprobe zram || load_stock_zram ||
		die "the zram driver does not load" "$reason" "$(load_remedy zram)"
}

# Another tool may have come to rely on the driver, and then it stays.
unload_zram() {
	grep -qsx 1 /sys/block/zram*/initstate || rmmod zram 2>/dev/null
	return 0
}

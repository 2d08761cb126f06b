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

# The certificate with which DKMS signs. Ubuntu's takes the one that its shim has made.
dkms_certificate() {
	local ubuntu=/var/lib/shim-signed/mok/MOK.der

	[ -e $ubuntu ] && [ ! -e /var/lib/dkms/mok.pub ] && echo $ubuntu || echo /var/lib/dkms/mok.pub
}

# module_field FIELD MODULE: of the installed module. Busybox pads the value, and would
# prefer a file of the module's name in the current directory.
module_field() {
	(cd / && modinfo -F "$1" "$2" 2>/dev/null) | awk '{ print $NF; exit }'
}

# is_outdated MODULE: whether the loaded module is another than the installed one. Ours have a
# version and a checksum of their source, except in the releases that called themselves 1.0.
is_outdated() {
	local field installed

	[ -e "/sys/module/$1/initstate" ] || return 1
	for field in version srcversion; do
		installed=$(module_field $field "$1")
		[ -n "$installed" ] || return 1
		reads_as "$installed" "/sys/module/$1/$field" || return 0
	done
	return 1
}

# describe_outdated MODULE
describe_outdated() {
	local loaded installed

	loaded=$(cat "/sys/module/$1/version" 2>/dev/null) || loaded=1.0
	installed=$(module_field version "$1")
	if [ "$loaded" = "$installed" ]; then
		echo "the loaded module $1 is an earlier build of $loaded than the installed one"
	else
		echo "the loaded module $1 is the earlier $loaded, and $installed is installed"
	fi
}

outdated_remedy() {
	echo "Reboot, or reload it once nothing uses it: kcodec-swap off && modprobe -r $1"
}

# The stock zram is no earlier version of ours, and driver_remedy speaks of that.
warn_if_outdated() {
	! is_outdated kcodec || warn "$(describe_outdated kcodec)" "$(outdated_remedy kcodec)"
	if grep -qs O /sys/module/zram/taint && is_outdated zram; then
		warn "$(describe_outdated zram)" "$(outdated_remedy zram)"
	fi
}

# load_remedy MODULE: what to do about the error of modprobe that is in $reason.
load_remedy() {
	local sign

	sign="Sign the module, and enrol the key: mokutil --import $(dkms_certificate)"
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
	is_compressor "$1" && return
	! is_outdated kcodec || die "the kernel has no compressor named '$1'" \
		"The likely cause: $(describe_outdated kcodec)." "$(outdated_remedy kcodec)"
	die "the kernel has no compressor named '$1'" \
		"Loaded now: $(compressors | cut -d ' ' -f 1 | sort -u | xargs)"
}

# Whether modprobe would take a driver that was added to the kernel's own. DKMS puts that in
# updates/, or on Fedora in extra/.
has_added_zram() {
	case $(module_field filename zram) in
	*updates/* | *extra/*) return 0 ;;
	*) return 1 ;;
	esac
}

# modprobe tries only the added driver, unless it has our rule and is not busybox's.
# The DKMS package of kcodec 1.0 leaves the stock driver in DKMS's own tree.
load_stock_zram() {
	local module needed

	for module in "/lib/modules/$(uname -r)/kernel/drivers/block/zram"/zram.ko* \
		"/var/lib/dkms/kcodec-zram/original_module/$(uname -r)"/*/zram.ko*; do
		[ -e "$module" ] || continue
		for needed in $(module_field depends "$module" | tr , ' '); do
			modprobe -q "$needed" 2>/dev/null
		done
		insmod "$module" 2>/dev/null && return
	done
	return 1
}

# The driver comes with an unused zram0, which is for the tools that insist on that one.
load_zram() {
	[ ! -d $ZRAM_CONTROL ] || return 0
	record loaded-zram
	if try modprobe zram; then
		# The rule in modprobe.d succeeds with the stock driver, and passes on the error.
		[ -n "$reason" ] && has_added_zram && ! grep -qs O /sys/module/zram/taint || return 0
	else
		load_stock_zram || die "the zram driver does not load" "$reason" "$(load_remedy zram)"
	fi
	warn "the added zram driver does not load, so this is the kernel's own" \
		"$(printf '%s\n' "$reason" | head -n 1)" "$(load_remedy zram)"
}

# Another tool may have come to rely on the driver, and then it stays.
unload_zram() {
	grep -qsx 1 /sys/block/zram*/initstate || rmmod zram 2>/dev/null
	return 0
}

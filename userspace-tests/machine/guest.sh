#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# Runs in the machine of test_machine.sh. The kernel command line's proof= names the boot.
# shellcheck disable=SC2317 # the tests are called by name
set -eu
# shellcheck source=scripts/lib/tap.sh
. /root/tap.sh
# shellcheck source=userspace-tests/vm/swaps.sh
. /root/swaps.sh

# Some megabytes of code and tables.
SAMPLE=/usr/bin/perl
LEAST_BYTES=$((1 << 20))
CHECKOUT=/home/user/kcodec
VERSION=$(cat /root/version)

selected() {
	sed 's/.*\[\(.*\)\].*/\1/' "$1"
}

is_ours() {
	grep -xF "$1" /run/our-algorithms
}

# Prints how many bytes of pages our algorithms hold, in zswap and in zram.
held_by_kcodec() {
	bytes=0
	if is_ours "$(cat $ZSWAP/compressor)" >/dev/null; then
		bytes=$(awk '$1 == "Zswapped:" { print $2 * 1024 }' /proc/meminfo)
	fi
	for device in /sys/block/zram*; do
		is_ours "$(selected "$device/comp_algorithm")" >/dev/null || continue
		read -r stored _ <"$device/mm_stat"
		bytes=$((bytes + stored))
	done
	echo "$bytes"
}

data_goes_to_swap() {
	rm -f /dev/shm/sample
	page_out_sample
	echo "$group" >/run/group
	data_is_in_swap
}

data_is_in_swap() {
	[ "$(cat "$(cat /run/group)/memory.swap.current")" -ge $LEAST_BYTES ]
}

data_goes_through_kcodec() {
	data_goes_to_swap
	[ "$(held_by_kcodec)" -ge $LEAST_BYTES ]
}

the_data_is_whole() {
	cmp $SAMPLE /dev/shm/sample
}

the_distributions_zram_swaps() {
	grep '^/dev/zram0 ' /proc/swaps
}

# told COMMAND...: keeps all that it prints in /run/told. Nobody is there to answer a question.
told() {
	"$@" </dev/null >/run/told 2>&1 || { cat /run/told && false; }
}

the_last_release_is_at_work() {
	[ "$(kcodec --version)" = 'kcodec 1.0' ]
	systemctl is-active kcodec-swap
	data_goes_through_kcodec
}

follow_the_readme() {
	told setpriv --reuid user --regid user --clear-groups \
		env -C $CHECKOUT HOME=/home/user sh -e "$1"
}

the_readmes_packages_install_over_it() {
	echo 'APT::Get::Assume-Yes "true";' >/etc/apt/apt.conf.d/yes
	echo '# My own note' >>/etc/default/kcodec-swap
	cp /etc/default/kcodec-swap /run/settings
	head -n 1 /home/user/readme-install | tee /run/first-line | grep 'apt install'
	follow_the_readme /run/first-line
	grep 'earlier module kcodec stays loaded.*Reboot' /run/told
	cmp /run/settings /etc/default/kcodec-swap
	data_is_in_swap
	the_data_is_whole
}

everything_has_the_same_version() {
	[ "$(kcodec --version)" = "kcodec $VERSION" ]
	[ "$(kcodec-swap --version)" = "kcodec-swap $VERSION" ]
	[ "$(modinfo -F version kcodec)" = "$VERSION" ]
	[ "$(dpkg-query -W -f '${Version}\n' 'kcodec*' | uniq)" = "$VERSION" ]
	[ "$(dkms status | sed 's|.*/\([^,:]*\)[,:].*|\1|' | uniq)" = "$VERSION" ]
}

the_older_loaded_module_is_named() {
	told kcodec-swap status
	grep "loaded module kcodec is the earlier 1.0, and $VERSION is installed" /run/told
	grep Reboot /run/told
}

# Until the reboot, the new scripts work with the old module, on the old scripts' records.
the_rest_of_the_readme_works() {
	data_goes_through_kcodec
	sed 1d /home/user/readme-install >/run/other-lines
	follow_the_readme /run/other-lines
	the_data_is_whole
	data_goes_through_kcodec
	the_data_is_whole
}

the_unit_swaps_with_the_new_module() {
	systemctl is-active kcodec-swap
	[ "$(cat /sys/module/kcodec/version)" = "$VERSION" ]
	told kcodec-swap status
	fails grep -i -e earlier -e fallback /run/told
	data_goes_through_kcodec
}

the_data_survives_hibernation() {
	swapon /dev/vdb
	systemctl start hibernate.target
	dmesg | grep 'hibernation exit'
	[ "$(held_by_kcodec)" -ge $LEAST_BYTES ]
	the_data_is_whole
}

auto_also_serves_a_machine_with_disk_swap() {
	systemctl restart kcodec-swap
	data_goes_through_kcodec
	the_data_is_whole
}

it_swaps_with_the_kernels_own_algorithms() {
	[ ! -e /sys/module/kcodec ]
	the_distributions_zram_swaps
	systemctl is-active kcodec-swap
	journalctl -b -u kcodec-swap | grep 'falls back'
	data_goes_to_swap
	the_data_is_whole
}

# Only the initramfs has run when systemd starts, so the driver came from there.
zram_came_from_the_initramfs() {
	dmesg | grep -E -m 1 'zram: Added device|systemd\[1\]' | grep zram
}

the_stock_driver_is_loaded() {
	zram_came_from_the_initramfs
	fails grep O /sys/module/zram/taint
}

modprobe_falls_back_with_its_options() {
	systemctl stop kcodec-swap dev-zram0.swap systemd-zram-setup@zram0
	udevadm settle
	modprobe -r zram
	modprobe zram num_devices=3
	[ -e /sys/block/zram2 ]
}

kcodec_swap_names_the_key() {
	journalctl -b -u kcodec-swap | grep 'mokutil --import /var/lib/dkms/mok.pub'
	[ -s /var/lib/dkms/mok.pub ]
}

our_driver_is_loaded() {
	zram_came_from_the_initramfs
	[ "$(cat /sys/module/zram/version)" = "$VERSION" ]
}

# One device is kcodec-swap's, without the unit. Another is the owner's own work.
swap_is_set_up_by_hand() {
	systemctl disable --now kcodec-swap
	cat /proc/sys/vm/swappiness >/run/swappiness
	zramctl --find --algorithm lzhuff --size 64M >/run/own-device
	mkswap "$(cat /run/own-device)"
	swapon --priority 1 "$(cat /run/own-device)"
	printf '%s\n' '[zram0]' 'compression-algorithm = lzhuff' >/etc/systemd/zram-generator.conf
	cut -d' ' -f1 /proc/swaps >/run/swaps
	kcodec-swap auto
	data_goes_through_kcodec
}

purging_undoes_ours_and_names_the_rest() {
	told apt purge --yes kcodec kcodec-dkms kcodec-zram-dkms
	the_data_is_whole
	cut -d' ' -f1 /proc/swaps | cmp - /run/swaps
	cmp /proc/sys/vm/swappiness /run/swappiness
	grep "$(basename "$(cat /run/own-device)") uses lzhuff. That stays" /run/told
	grep 'zram-generator.conf names an algorithm' /run/told
	the_distributions_zram_swaps
}

# The packages' programs stand in for a build, which would take minutes here.
keep_the_programs() {
	cp /usr/bin/kcodec /usr/libexec/kcodec-* $CHECKOUT/build
}

make_uninstall_undoes_a_set_up_too() {
	make -C $CHECKOUT --assume-old=tool install KDIR=
	/usr/local/bin/kcodec-swap auto lzhuff
	fails cmp /proc/sys/vm/swappiness /run/swappiness
	data_goes_through_kcodec
	make -C $CHECKOUT uninstall
	the_data_is_whole
	cut -d' ' -f1 /proc/swaps | cmp - /run/swaps
	cmp /proc/sys/vm/swappiness /run/swappiness
}

upgrade() {
	tap_traced the_last_release_is_at_work
	tap_traced the_readmes_packages_install_over_it
	tap_traced everything_has_the_same_version
	tap_traced the_older_loaded_module_is_named
	kcodec list --engine native | awk 'NR > 1 { print $1 }' >/run/our-algorithms
	tap_traced the_rest_of_the_readme_works
}

hibernate() {
	tap_traced the_unit_swaps_with_the_new_module
	# The serial port can lose the first bytes after it has slept.
	tap_traced the_data_survives_hibernation >/run/result
	printf '\n\n%s\n' "$(cat /run/result)"
	tap_traced auto_also_serves_a_machine_with_disk_swap
}

resumed() {
	tap_report 1 "the machine resumes, and does not boot afresh"
}

without_modules() {
	tap_traced it_swaps_with_the_kernels_own_algorithms
}

signatures() {
	tap_traced the_stock_driver_is_loaded
	tap_traced it_swaps_with_the_kernels_own_algorithms
	tap_traced kcodec_swap_names_the_key
	tap_traced modprobe_falls_back_with_its_options
}

purge() {
	tap_traced our_driver_is_loaded
	tap_traced the_unit_swaps_with_the_new_module
	tap_traced the_data_is_whole
	tap_traced swap_is_set_up_by_hand
	keep_the_programs
	tap_traced purging_undoes_ours_and_names_the_rest
	tap_traced make_uninstall_undoes_a_set_up_too
}

kcodec list --engine native | awk 'NR > 1 { print $1 }' >/run/our-algorithms
"$(sed 's/.*proof=//' /proc/cmdline)"
tap_finish

#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# The guest's side of test_soft_reboot.sh. As the first process, it installs systemd and
# becomes it. systemd then runs it again after each start, with the argument "check".

UNITS=/etc/systemd/system
GROUP=/sys/fs/cgroup/kept
STARTS=3

become_systemd() {
	echo 'init: started'
	/bin/busybox mount -t proc proc /proc
	/bin/busybox --install -s /usr/bin
	# The loader of systemd's own C library replaces the guest's.
	rm /usr/lib/*.so*
	tar -x -C / -f "${0%/*}/systemd.tar"
	ln -s x86_64-linux-gnu/ld-linux-x86-64.so.2 /usr/lib
	mkdir -p $UNITS/multi-user.target.wants /etc/default
	sed 's|@BINDIR@|/usr/bin|' "${0%/*}/kcodec-swap.service.in" >$UNITS/kcodec-swap.service
	printf '[Unit]\nAfter=kcodec-swap.service\n[Service]\nExecStart=%s check\n' "$0" \
		>$UNITS/check.service
	ln -s ../kcodec-swap.service ../check.service $UNITS/multi-user.target.wants
	echo KCODEC_SWAP=auto >/etc/default/kcodec-swap
	echo ID=test >/etc/os-release
	tr -d - </proc/sys/kernel/random/boot_id >/etc/machine-id
	exec /usr/lib/systemd/systemd --unit=multi-user.target
}

swap_out_a_file() {
	echo +memory >${GROUP%/*}/cgroup.subtree_control
	mkdir -p $GROUP
	sh -c "echo 0 >$GROUP/cgroup.procs && exec seq 100000" >/run/kept
	echo 1G 2>/dev/null >$GROUP/memory.reclaim
	! grep -qx 0 $GROUP/memory.swap.current
}

is_set_up() {
	kcodec-swap status --json | tee /run/status
	[ "$(grep -c '^/dev/zram' /proc/swaps)" = 1 ] && grep -qF '"undone": []' /run/status &&
		{ [ ! -e /run/kept ] || seq 100000 | cmp - /run/kept; }
}

# scripts/qemu/run.sh describes the ports.
check() {
	exec >/dev/ttyS2 2>&1
	echo >>/run/starts
	if ! is_set_up || ! swap_out_a_file; then
		echo 1 >/dev/ttyS1
	elif [ "$(wc -l </run/starts)" = $STARTS ]; then
		echo 0 >/dev/ttyS1
	else
		exec systemctl --no-block --job-mode=replace-irreversibly start soft-reboot.target
	fi
	sleep 1
	reboot -nf
}

if [ "${1-}" = check ]; then
	check
else
	become_systemd
fi

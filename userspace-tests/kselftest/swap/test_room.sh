#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# shellcheck disable=SC2016,SC2317 # mocks are expanded later, and tests are called by name
# The sizes that auto chooses: far more room, at a small cost. The guest needs 512 MiB.
# shellcheck source=userspace-tests/kselftest/swap/command.sh
. ./command.sh

RAM=$(meminfo MemTotal)

# Memory that is free, on a CPU's own list of free pages, or holding a file's pages.
unused_kib() {
	echo 3 >/proc/sys/vm/drop_caches
	echo 1 >/proc/sys/vm/stat_refresh
	awk -v page=$((PAGE / 1024)) '$1 == "count:" { pages += $2 }
		$1 == "pages" && $2 == "free" { pages += $3 }
		$1 ~ /^nr_zone_(in)?active_file$/ { pages += $2 }
		END { print pages * page }' /proc/zoneinfo
}

an_idle_machine_pays_at_most_four_percent() {
	[ ! -e /sys/module/kcodec ] || must rmmod kcodec
	before=$(unused_kib)
	run 0 auto
	cost=$((before - $(unused_kib)))
	echo "# $(size_kib zram1) KiB of swap cost $cost of $RAM KiB"
	holds "$cost > 0 && $cost * 25 <= $RAM"
	holds "$(size_kib zram1) >= 4 * $RAM"
}

a_weaker_algorithm_gets_a_smaller_device() {
	run 0 auto lz4
	is "$(size_kib zram1)" $((4 * RAM / 1024 * 1024))
}

# Only a device ahead of the others gets the pages.
has_a_large_device_in_front() {
	for tools in use_debian use_busybox; do
		$tools
		run 0 auto
		does_not_say warning
		holds "$(size_kib zram1) >= 4 * $RAM && $(priority zram1) >= 200"
		run 0 off
	done
}

a_small_zram_is_no_limit() {
	add_distribution_zram 100
	has_a_large_device_in_front
}

a_small_disk_is_no_limit() {
	add_disk 10
	has_a_large_device_in_front
}

# Data that does not compress must reach the disk before it has filled the RAM.
a_larger_disk_comes_before_the_reserve() {
	add_disk 30
	run 0 auto
	says 'auto: zswap, because*/dev/zram1: * MiB of swap in reserve'
	does_not_say warning
	holds "$(size_kib zram1) >= 4 * $RAM && $(priority zram1) <= $(priority ram0)"
	once=$(machine)
	run 0 auto
	is "$(machine)" "$once"
	run 0 status
	does_not_say warning
}

a_disk_as_large_as_the_ram_costs_no_device() {
	add_disk 110
	run 0 auto
	is "$(zram_swaps)" ''
}

the_size_is_kept_on_every_route() {
	for add in : 'add_distribution_zram 100' 'add_disk 10' 'add_disk 110'; do
		$add
		run 0 auto --size 256M
		is "$add: $(size_kib zram1)" "$add: $((256 << 10))"
		run 0 off
		"$DEBIAN/swapoff" -a
	done
}

without_the_driver_a_small_disk_is_named_as_the_limit() {
	add_disk 10
	mocks='modprobe() { [ "$1" != zram ] && command modprobe "$@"; }'
	run 0 auto
	says 'auto: zswap*warning: zswap can hold no more than'
	refused 'zram driver does not load' auto --size 256M
}

a_busy_machine_gets_what_fits() {
	pretend /proc/meminfo "$(sed 's/^MemAvailable:.*/MemAvailable: 8000 kB/' /proc/meminfo)"
	run 0 auto
	says 'warning: too little memory is available for a device of'
	holds "$(size_kib zram1) >= $RAM / 4 && $(json '.zram[0].table_bytes') <= 4000 * 1024"
	once=$(machine)
	run 0 auto
	is "$(machine)" "$once"
}

# as_daemon NAME [ARGUMENT...]: a script stands for it. "make bench-pressure" runs the real one.
as_daemon() {
	[ -z "${daemon-}" ] || { kill "$daemon" && wait "$daemon"; } 2>/dev/null
	[ -p /mnt/idle ] || mkfifo /mnt/idle
	printf '#!/bin/sh\nread -r _ <>/mnt/idle\n' >"/mnt/$1" && chmod +x "/mnt/$1"
	name=$1
	shift
	"/mnt/$name" "$@" &
	daemon=$!
	trap 'kill $daemon; rm -rf /etc/systemd' EXIT
	until grep -qx "$name" /proc/$daemon/comm; do sleep 0.1; done
}

a_daemon_that_would_be_blind_is_told_its_setting() {
	run 0 auto --size 150%
	as_daemon earlyoom -r 3600
	run 0 status
	does_not_say earlyoom
	run 0 auto --size 400%
	says "warning: earlyoom waits until only 10%*Add '-s 6[01]' to EARLYOOM_ARGS"
	as_daemon earlyoom -s 61 -r 3600
	run 0 status
	does_not_say earlyoom

	as_daemon systemd-oomd
	run 0 status
	says "warning: systemd-oomd's swap rule*SwapUsedLimit=[34][90]%"
	mkdir -p /etc/systemd && printf '[OOM]\nSwapUsedLimit=39%%\n' >/etc/systemd/oomd.conf
	run 0 status
	does_not_say oomd
}

run_tests an_idle_machine_pays_at_most_four_percent a_weaker_algorithm_gets_a_smaller_device \
	a_small_zram_is_no_limit a_small_disk_is_no_limit a_larger_disk_comes_before_the_reserve \
	a_disk_as_large_as_the_ram_costs_no_device the_size_is_kept_on_every_route \
	without_the_driver_a_small_disk_is_named_as_the_limit a_busy_machine_gets_what_fits \
	a_daemon_that_would_be_blind_is_told_its_setting

#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# shellcheck disable=SC2016,SC2317 # mocks are expanded later, and tests are called by name
# /etc/default/kcodec-swap, as people type and save it.
# shellcheck source=userspace-tests/kselftest/swap/command.sh
. ./command.sh

CONFIG=/etc/default/kcodec-swap

# shellcheck disable=SC2059 # the text has printf's escapes
write_config() {
	printf "$1" >$CONFIG
}

# reads_as ARGUMENTS TEXT...: what the unit makes of each text, without the cost of a set-up.
reads_as() {
	arguments=$1
	shift
	for text; do
		write_config "$text"
		output=$(PATH=$search "$shell" -c 'for part in messages system config; do
			. /usr/share/kcodec-swap/$part.sh; done; read_boot_arguments; echo "$value"' 2>&1)
		is "$text: $output" "$text: $arguments"
	done
}

every_spelling_is_understood() {
	for tools in use_busybox use_debian; do
		$tools
		reads_as 'zram zstd 64M' 'KCODEC_SWAP="zram zstd 64M"' 'KCODEC_SWAP=zram zstd 64M\n' \
			"export KCODEC_SWAP = 'zram zstd 64M'; # \"small\"\\r\\n" \
			'\357\273\277KCODEC_SWAP="zram zstd 64M" # small\n' \
			'# gr\374\337e\r;x\r\tkcodec_swap="ZRAM  Zstd\t64M "\r' \
			'KCODEC_SWAP=\342\200\234zram\302\240zstd 64M\342\200\235\n' \
			'KCODEC_SWAP="zram \\\n  zstd\n 64M"\n' \
			'KCODEC_SWAP="sudo kcodec-swap zram zstd 64M"\n'
		reads_as 'auto --size 4gb' 'KCODEC_SWAP="auto \342\200\223size 4 GB"'
		reads_as 'auto --size=ram/2' 'KCODEC_SWAP="auto --size=RAM / 2"'
		reads_as 'zram lz4 ram*2 --writeback /dev/disk/by-label/Spare' \
			'KCODEC_SWAP="zram lz4 ram * 2 --writeback /dev/disk/by-label/Spare"'
		reads_as auto 'KCODEC_SWAP=Yes' 'KCODEC_SWAP=1' \
			"\\377\\376$(echo KCODEC_SWAP=auto | sed 's/./&\\000/g')"
		reads_as '' '' '#KCODEC_SWAP=auto\n' 'KCODEC_SWAP=\n' 'KCODEC_SWAP="no"' \
			'KCODEC_SWAP=False' 'KCODEC_SWAP=0' 'KCODEC_SWAP=off'
	done
}

the_unit_does_what_the_file_says() {
	before=$(machine)
	write_config 'KCODEC_SWAP="no"\n'
	run 1 unit-wanted
	run 0 unit-start
	is "$(machine)" "$before"
	write_config 'export KCODEC_SWAP="zram lz4 8 M" # small\r\n'
	run 0 unit-wanted
	run 0 unit-start
	is "$(size_kib zram1)" 8192
}

# is_refused TEXT GLOB
is_refused() {
	write_config "$1"
	run 0 unit-wanted
	run 2 unit-start
	says "$2"
	is "$(zram_swaps)" ''
}

what_makes_no_sense_fails_with_its_cause() {
	is_refused 'auto\n' 'line 1 sets neither KCODEC_SWAP*: auto'
	is_refused '\nKCODEC-SWAP=auto\n' 'line 2 sets neither'
	is_refused 'KCODEC_SWAP="auto\n' 'line 1 has a quote that is never closed'
	is_refused 'SIZE=4G\nKCODEC_SWAP="zram lz4 $SIZE"\n' 'line 2 needs a shell'
	is_refused 'KCODEC_SWAP=lzhuff' "'lzhuff' is no set-up"
	is_refused 'KCODEC_SWAP="zram 64M"' "wrong number of arguments*correct it in $CONFIG"
	is_refused 'KCODEC_SWAP="zram lz4 1,5G"' "'1,5G' is not a size"
	is_refused 'KCODEC_SWAP="auto 4G"' "'4G' is a size"
}

what_can_be_read_two_ways_gets_a_message() {
	is_refused 'KCODEC_SWAP="zram lz4 4096"' "'4096' has no unit*4096M"
	write_config 'KCODEC_SWAP=auto\nKCODEC_SWAP="zram lz4 8.192M"\n'
	run 0 unit-start
	says 'lines 1 and 2 both set KCODEC_SWAP*read as a decimal point'
	holds "$(size_kib zram1) / 1024 == 8"
}

the_timer_reads_the_file_too() {
	write_config 'export KCODEC_IDLE_SECONDS="60" # a minute\r\n'
	run 0 unit-recompress
	write_config 'KCODEC_IDLE_SECONDS=1h\n'
	run 2 unit-recompress
	says "'1h' is not a number of seconds"
}

mkdir -p ${CONFIG%/*}
run_tests every_spelling_is_understood the_unit_does_what_the_file_says \
	what_makes_no_sense_fails_with_its_cause what_can_be_read_two_ways_gets_a_message \
	the_timer_reads_the_file_too

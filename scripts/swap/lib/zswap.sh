# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash disable=SC2034,SC2154 # the parts share their variables
# Switching zswap on and off.

ZSWAP=/sys/module/zswap/parameters

zswap_is_on() {
	reads_as Y $ZSWAP/enabled
}

# Records zswap's settings in the order for writing them back. Newer kernels have no zpool.
record_zswap() {
	local name

	record zswap "$(for name in enabled compressor zpool; do
		[ ! -e $ZSWAP/$name ] || echo "$name $(cat $ZSWAP/$name)"
	done)"
}

# Whether zswap was on before the first set-up, once record_zswap has run.
zswap_was_on() {
	local records="$STATE"

	[ -e "$records/zswap" ] || records=$PENDING
	reads_as "enabled Y" "$records/zswap"
}

# Prints the algorithm that a set-up has given zswap, if it has.
expected_compressor() {
	cat "$STATE/compressor" 2>/dev/null
}

# restore_zswap RECORDS
restore_zswap() {
	local name value status=0

	[ -e "$1/zswap" ] || return 0
	while read -r name value; do
		if [ -n "$value" ] && ! reads_as "$value" "$ZSWAP/$name" &&
			! put "$value" "$ZSWAP/$name"; then
			say "cannot set zswap's $name back to '$value'" "$reason"
			status=1
		fi
	done <"$1/zswap"
	[ $status = 0 ] && rm -f "$1/zswap" "$1/compressor"
}

# start_zswap NAME
start_zswap() {
	local chosen needed

	# A compressor that runs already takes nothing more.
	if ! zswap_is_on || ! reads_as "$1" $ZSWAP/compressor; then
		needed=$(compressors_kib 1)
		zswap_is_on || needed=$((needed + $(offline_scratch_kib)))
		need_memory "$needed" "starting $1" "Free some memory and try again."
	fi
	need_algorithm "$1"
	record_zswap
	record compressor "$1"
	if [ -e $ZSWAP/zpool ] && ! put zsmalloc $ZSWAP/zpool; then
		warn "zswap refuses zsmalloc, and $(cat $ZSWAP/zpool) saves less" "$reason"
	fi
	put "$1" $ZSWAP/compressor || die "zswap refuses '$1'" "$reason" "dmesg may say more."
	put Y $ZSWAP/enabled || die "zswap does not start" "$reason" "dmesg may say more."
	# Until its first start zswap accepts any name, and then falls back in silence.
	chosen=$(cat $ZSWAP/compressor)
	[ "$chosen" = "$1" ] || die "zswap fell back from '$1' to '$chosen'" "dmesg has the reason."
}

# The pages that zswap holds stay there until they are wanted.
stop_zswap() {
	record_zswap
	put N $ZSWAP/enabled || die "cannot switch zswap off" "$reason"
}

cmd_zswap() {
	expect_name "$1"
	begin_set_up
	[ -d $ZSWAP ] || die "this kernel has no zswap" "Try: kcodec-swap auto $1"
	start_zswap "$1"
	commit
	rm -f "$STATE/fallback"

	echo "zswap: on, $1"
	read_swaps
	warn_about_zswap
	warn_about_udev_rules
}

# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash disable=SC2034,SC2154 # the parts share their variables
# Whether something else has undone a part of the set-up. All of these need $swaps.

UDEV_RULES="/etc/udev/rules.d /run/udev/rules.d /usr/lib/udev/rules.d /lib/udev/rules.d"
REDO="To set it up again, repeat the command, or: systemctl restart kcodec-swap"

# Prints a file of udev rules that writes zswap's switch, as one of CachyOS's does. A file
# hides those of its name in the later folders.
udev_rule_about_zswap() {
	local folder file seen=' '

	for folder in $UDEV_RULES; do
		for file in "$folder"/*.rules; do
			case $seen in *" ${file##*/} "*) continue ;; esac
			seen="$seen${file##*/} "
			[ ! -f "$file" ] || printf '%s\0' "$file"
		done
	done | xargs -0 -r grep -ls '^[^#]*zswap/parameters/enabled' | head -n 1
}

warn_about_udev_rules() {
	local rule

	[ -n "$(expected_compressor)" ] || return 0
	rule=$(udev_rule_about_zswap)
	[ -z "$rule" ] || warn "the udev rule $rule may switch zswap off at any time" \
		"Put a copy without its command for zswap into /etc/udev/rules.d, under the same name."
}

# Prints a line for each part of the set-up that is no longer in effect.
list_undone() {
	local compressor file name ours original

	compressor=$(expected_compressor)
	if [ -z "$compressor" ]; then
		:
	elif ! zswap_is_on; then
		echo "zswap has been switched off"
	elif [ "$(setting zswap.compressor)" != "$compressor" ]; then
		echo "zswap has been switched from $compressor to $(setting zswap.compressor)"
	fi
	for file in "$STATE"/zram*; do
		name=${file##*/}
		[ ! -e "$file" ] || is_swap "$name" || echo "/dev/$name is no longer swap"
	done
	for file in "$STATE"/tuned.*; do
		[ -e "$file" ] || continue
		name=${file#"$STATE"/tuned.}
		read -r _ ours original <"$file"
		[ "$ours" = "$original" ] || [ "$(setting "$name")" = "$ours" ] ||
			echo "$name has been changed from $ours to $(setting "$name")"
	done
	[ ! -e "$STATE/watcher" ] || [ -n "$(watcher_pids)" ] ||
		echo "$WATCHER has ended, so zswap counts against the limits of new control groups"
}

warn_if_undone() {
	local line

	list_undone | while read -r line; do
		warn "the set-up has been undone: $line" "$REDO"
	done
	warn_about_udev_rules
}

# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash disable=SC2034,SC2154 # the parts share their variables
# The settings that auto tunes. "off" puts one back only if nobody has changed it since.

# setting_file NAME
setting_file() {
	case $1 in
	vm.*) echo "/proc/sys/vm/${1#vm.}" ;;
	zswap.*) echo "$ZSWAP/${1#zswap.}" ;;
	esac
}

# setting NAME. The shell's own read would get only the first digit of a sysctl.
setting() {
	cat "$(setting_file "$1")" 2>/dev/null
}

# original_setting NAME: the last value that was not ours.
original_setting() {
	local current ours='' original

	current=$(setting "$1")
	[ ! -e "$STATE/tuned.$1" ] || read -r _ ours original <"$STATE/tuned.$1"
	[ "$current" = "$ours" ] || original=$current
	echo "${original-}"
}

# tune NAME VALUE. Swap works without these settings, so a failure is only a warning.
tune() {
	local current

	current=$(setting "$1")
	[ -n "$current" ] && [ "$current" != "$2" ] || return 0
	record "tuned.$1" "$current $2 $(original_setting "$1")"
	if ! put "$2" "$(setting_file "$1")"; then
		warn "cannot set $1 to $2, so it stays $current" "$reason"
		rm "$PENDING/tuned.$1"
	fi
}

# untune NAME: takes back what an earlier run of auto set for another route.
untune() {
	[ ! -e "$STATE/tuned.$1" ] || tune "$1" "$(original_setting "$1")"
}

# restore_tuning RECORDS
restore_tuning() {
	local file name before ours original current status=0

	for file in "$1"/tuned.*; do
		[ -e "$file" ] || continue
		name=${file#"$1"/tuned.}
		read -r before ours original <"$file"
		[ "$1" = "$PENDING" ] || before=$original
		current=$(setting "$name")
		if [ "$current" = "$before" ]; then
			:
		elif [ "$current" != "$ours" ]; then
			note "$name stays $current, because someone else has set it since"
		elif put "$before" "$(setting_file "$name")"; then
			echo "$name: back to $before"
		else
			say "cannot set $name back to $before" "$reason"
			status=1
			continue
		fi
		rm "$file"
	done
	return $status
}

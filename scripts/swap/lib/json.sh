# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash disable=SC2034,SC2154 # the parts share their variables
# "status --json". Sizes are in bytes, and what is not known or does not apply is null.

# Quotes each line of its input as a string, with commas between them.
json_strings() {
	tr '\001-\011\013-\037' ' ' | sed 's/[\\"]/\\&/g; s/.*/"&"/; $!s/$/,/' |
		tr '\n' ' ' | sed 's/ $//'
}

json_string() {
	case $1 in
	'') printf null ;;
	*[!A-Za-z0-9/_+-]*) printf '%s\n' "$1" | tr '\n' ' ' | sed 's/ $//' | json_strings ;;
	*) printf '"%s"' "$1" ;;
	esac
}

json_sizes() {
	printf '"data_bytes": %s, "compressed_bytes": %s, "memory_used_bytes": %s, ' \
		$((data_kib * 1024)) "${compressed_bytes:-null}" $((memory_kib * 1024))
	printf '"table_bytes": %s, "total_memory_bytes": %s' \
		$((table_kib * 1024)) $(((memory_kib + table_kib) * 1024))
}

json_zswap() {
	local enabled=false

	[ -d "$ZSWAP" ] || { printf null && return; }
	! zswap_is_on || enabled=true
	read_zswap
	printf '{"enabled": %s, "algorithm": %s, "pool": %s, "max_pool_percent": %s, %s}' \
		$enabled "$(json_string "$(setting zswap.compressor)")" "$(json_string "$pool")" \
		"$(setting zswap.max_pool_percent)" "$(json_sizes)"
}

json_device() {
	local names=''

	# shellcheck disable=SC2086 # a list of names
	[ -z "$recompressor" ] || names=$(printf '%s\n' $recompressor | json_strings)
	is_swap "$1" || swap_priority=null
	[ "$device_count" = 0 ] || printf ,
	printf '\n    {"device": "/dev/%s", "ours": %s, "size_bytes": %s, "priority": %s, ' \
		"$1" "$ours" $((capacity_kib * 1024)) "$swap_priority"
	printf '"algorithm": %s, "recompressors": [%s], "recompressing": %s, ' \
		"$(json_string "$algorithm")" "$names" "$recompressing"
	printf '"writeback_device": %s, "written_back_bytes": %s, %s}' \
		"$(json_string "$backing")" $((written_back_kib * 1024)) "$(json_sizes)"
}

json_swaps() {
	local medium priority size used path comma=''

	[ -z "$swaps" ] || printf '%s\n' "$swaps" | while read -r medium priority size used path; do
		printf '%s\n    {"path": %s, "medium": "%s", "priority": %s, ' \
			"$comma" "$(json_string "$(unescape "$path")")" "$medium" "$priority"
		printf '"size_bytes": %s, "used_bytes": %s}' $((size * 1024)) $((used * 1024))
		comma=,
	done
}

json_limits() {
	local name bytes place comma=''

	list_limits | while read -r name bytes place; do
		printf '%s\n    {"name": "%s", "of": %s, "bytes": %s}' \
			"$comma" "$name" "$(json_string "$place")" "$bytes"
		comma=,
	done
}

# The route that the pages take, whoever has set it up.
# shellcheck disable=SC2016 # for awk
route_in_effect() {
	local first_medium

	first_medium=$(query_swaps 'NR == 1 || $2 > best { best = $2; medium = $1 }
		END { print medium }')
	if zswap_is_on; then
		case $first_medium in
		zram) echo zswap+zram ;;
		?*) echo zswap ;;
		esac
	elif [ "$first_medium" = zram ]; then
		echo zram
	fi
}

show_json() {
	local bypassed

	printf '{\n  "route": %s,\n' "$(json_string "$(route_in_effect)")"
	printf '  "zswap": %s,\n  "zram": [' "$(json_zswap)"
	each_device json_device
	printf '],\n  "swap": [%s],\n' "$(json_swaps)"
	read_bypassed
	[ -n "$bypassed_kib" ] && bypassed=$((bypassed_kib * 1024)) || bypassed=null
	printf '  "bypassed_bytes": %s,\n  "limits": [%s],\n' $bypassed "$(json_limits)"
	printf '  "undone": [%s],\n' "$(list_undone | json_strings)"
	printf '  "swappiness": %s,\n  "page_cluster": %s,\n' \
		"$(setting vm.swappiness || echo null)" "$(setting vm.page-cluster || echo null)"
	printf '  "warnings": [%s]\n}\n' \
		"$(warn_about_set_up 2>&1 | sed -n 's/^kcodec-swap: [a-z]*: //p' | json_strings)"
}

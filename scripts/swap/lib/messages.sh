# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash disable=SC2034,SC2154 # the parts share their variables
# Errors, warnings and notes, all on standard error.

# say MESSAGE [DETAIL...]
say() {
	printf 'kcodec-swap: %s\n' "$1"
	shift
	[ $# = 0 ] || printf '  %s\n' "$@"
} >&2

warn() {
	local message="$1"

	shift
	say "warning: $message" "$@"
}

note() {
	local message="$1"

	shift
	say "note: $message" "$@"
}

die() {
	say "$@"
	exit 1
}

misuse() {
	say "$1" "Try 'kcodec-swap --help'."
	exit 2
}

# amount KIB
amount() {
	if [ "$1" -ge 10240 ]; then
		echo "$(($1 / 1024)) MiB"
	else
		echo "$1 KiB"
	fi
}

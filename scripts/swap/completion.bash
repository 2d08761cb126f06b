# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# bash completion for kcodec-swap(8)

# Ours, loaded or not, and whatever else the kernel has loaded.
_kcodec_swap_algorithms() {
	PATH=$PATH:/usr/sbin:/sbin modinfo -F alias kcodec 2>/dev/null |
		sed -n '/-\(generic\|scomp\)$/!s/^crypto-//p'
	awk '$1 == "name" { name = $3 } $1 == "type" && $3 ~ /comp/ { print name }' /proc/crypto
}

_kcodec_swap() {
	local current=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]}
	local command=${COMP_WORDS[1]} words='' operands=0 i

	if [ "$previous" = --writeback ]; then
		compopt -o filenames 2>/dev/null
		mapfile -t COMPREPLY < <(compgen -f -- "${current:-/dev/}")
		return
	fi
	for ((i = 2; i < COMP_CWORD; i++)); do
		case ${COMP_WORDS[i]} in
		--size | --writeback) i=$((i + 1)) ;;
		*) operands=$((operands + 1)) ;;
		esac
	done
	case $COMP_CWORD:$previous:$command:$operands in
	1:*) words="auto zswap zram recompress status off --help --version" ;;
	*:--size:* | *:zram:1) words="50% 100% 150% 200% ram/2" ;;
	*:auto:0) words="$(_kcodec_swap_algorithms) --size" ;;
	*:auto:1) words=--size ;;
	*:zswap:0 | *:zram:0) words=$(_kcodec_swap_algorithms) ;;
	*:zram:2) words="$(_kcodec_swap_algorithms) --writeback" ;;
	*:zram:3) words=--writeback ;;
	*:status:0) words=--json ;;
	esac
	mapfile -t COMPREPLY < <(compgen -W "$words" -- "$current")
}

complete -F _kcodec_swap kcodec-swap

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
	local words=

	case $COMP_CWORD:${COMP_WORDS[1]} in
	1:*) words="zswap zram recompress status off --help" ;;
	2:zswap | [24]:zram) words=$(_kcodec_swap_algorithms) ;;
	esac
	mapfile -t COMPREPLY < <(compgen -W "$words" -- "${COMP_WORDS[COMP_CWORD]}")
}

complete -F _kcodec_swap kcodec-swap

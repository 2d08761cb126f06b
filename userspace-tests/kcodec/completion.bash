# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# bash completion for kcodec(1)

# _kcodec_offer PREFIX COMPGEN_ARGUMENT...
_kcodec_offer() {
	mapfile -t COMPREPLY < <(compgen -P "$1" "${@:2}")
}

_kcodec_algorithms() {
	"${COMP_WORDS[0]}" list --engine native 2>/dev/null | awk 'NR > 1 { print $1 }'
	[[ ${COMP_WORDS[1]} != bench ]] || echo lz4 lzo deflate zstd zstd-3 zstd-19 zstd-dict huff0
}

# compgen would expand what a name holds, and anyone can name a process, so odd names are left out.
_kcodec_processes() {
	(cd /proc && echo [0-9]*)
	cat /proc/[0-9]*/comm 2>/dev/null | grep -x '[[:alnum:]_.+-]*'
}

_kcodec_options() {
	echo --engine --help
	case ${COMP_WORDS[1]} in
	list)
		return
		;;
	bench)
		echo --algorithm --block --cold --force --json --pages --passes
		echo --per-file --pid --portable --save --svg --system --zstd-dict
		return
		;;
	compress) ;;
	decompress) echo --test ;;
	*) echo --compress --decompress --list --recursive --rm --suffix --test --version ;;
	esac
	echo --algorithm --best --fast --force --keep --output --quiet --raw --stdout --verbose
}

# The first word is a command or a file.
_kcodec_first_word() {
	_kcodec_offer '' -W 'list compress decompress bench' -- "$1"
	mapfile -t -O ${#COMPREPLY[@]} COMPREPLY < <(compgen -f -- "$1")
	compopt -o filenames -o default 2>/dev/null
}

_kcodec() {
	local word=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]}
	local last=${word##*,}

	COMPREPLY=()
	case $previous in
	-a | --algorithm) _kcodec_offer "${word%"$last"}" -W "$(_kcodec_algorithms)" -- "$last" ;;
	--engine) _kcodec_offer '' -W 'kernel native' -- "$word" ;;
	--block) _kcodec_offer '' -W '4K 16K 64K 128K' -- "$word" ;;
	--pid) _kcodec_offer '' -W "$(_kcodec_processes)" -- "$word" ;;
	--pages | --passes) ;;
	*)
		if [[ $word == -* ]]; then
			_kcodec_offer '' -W "$(_kcodec_options)" -- "$word"
		elif ((COMP_CWORD == 1)); then
			_kcodec_first_word "$word"
		elif [[ ${COMP_WORDS[1]} != list ]]; then
			compopt -o default
		fi
		;;
	esac
	return 0
}

complete -F _kcodec kcodec

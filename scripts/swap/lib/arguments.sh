# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash disable=SC2034,SC2154 # the parts share their variables
# The command line: options, names and sizes.

# read_arguments COMMAND ARGUMENT...: sets $command, the options, and $count operands in
# $first, $second and $third. If it fails, $complaint says why.
read_arguments() {
	local option value

	command=$1 count=0 json=false size_option='' writeback=''
	unset first second third
	shift
	while [ $# -gt 0 ]; do
		option=${1%%=*}
		case $command:$option in
		*:-h | *:--help) usage && exit ;;
		status:--json)
			complaint="--json takes no value"
			[ "$1" = --json ] || return 1
			json=true
			;;
		auto:--size | zram:--writeback)
			case $1 in
			*=*) value=${1#*=} ;;
			*) value=${2-} && [ $# -gt 1 ] && shift ;;
			esac
			complaint="$option needs a value"
			[ -n "$value" ] || return 1
			case $option in
			--size) size_option=$value ;;
			--writeback) writeback=$value ;;
			esac
			;;
		*:--*)
			complaint="'$command' has no option '$option'"
			return 1
			;;
		*)
			count=$((count + 1))
			case $count in
			1) first=$1 ;;
			2) second=$1 ;;
			3) third=$1 ;;
			esac
			;;
		esac
		shift
	done
}

expect_name() {
	case $1 in
	'' | [_-]* | *[!A-Za-z0-9_-]*) misuse "'$1' is not the name of an algorithm" ;;
	esac
	case $1 in
	[0-9]*[KMGTkmgt] | [0-9]*[KMGTkmgt]*[Bb] | ram)
		misuse "'$1' is a size, where the name of an algorithm belongs"
		;;
	esac
}

expect_seconds() {
	case $1 in
	'' | 0?* | *[!0-9]* | ??????????*) misuse "'$1' is not a number of seconds" ;;
	esac
}

# read_size TEXT: sets $size_kib, rounded up to whole pages. Every unit is a power of 1024,
# as for the kernel. No machine has room for 2^50 KiB, so larger sizes are cut to that,
# which keeps the shell's arithmetic from overflowing.
read_size() {
	read_page_size
	size_kib=$(SIZE=$1 awk -v page="$page_kib" '
	$1 == "MemTotal:" { ram = $2 }
	END {
		text = tolower(ENVIRON["SIZE"])
		number = "([0-9]+([.][0-9]+)?|[.][0-9]+)"
		value = match(text, number) ? substr(text, RSTART, RLENGTH) + 0 : 1
		if (value == 0 || text ~ "^0[0-9]")
			exit 1
		if (text ~ "^" number " ?%$")
			kib = ram * value / 100
		else if (text ~ "^ram( ?[*] ?" number ")?$" || text ~ "^" number " ?[*] ?ram$")
			kib = ram * value
		else if (text ~ "^ram ?/ ?" number "$")
			kib = ram / value
		else if (text ~ "^[0-9]+ ?b?$")
			kib = value / 1024
		else if (text ~ "^" number " ?[kmgt](i?b)?$") {
			kib = value
			match(text, "[kmgt]")
			for (power = index("kmgt", substr(text, RSTART, 1)); power > 1; power--)
				kib *= 1024
		} else
			exit 1
		if (kib > 1125899906842624)
			kib = 1125899906842624
		pages = sprintf("%.0f", kib / page) + 0
		printf "%.0f\n", (pages < kib / page ? pages + 1 : pages) * page
	}' /proc/meminfo) || misuse "'$1' is not a size, such as 512M, 1.5G, 1GiB, 150% or ram/2"
}

# read_device_size TEXT: the same, with a word on what other tools would read otherwise.
read_device_size() {
	read_size "$1"
	case $1 in
	[1-9]*.[0-9][0-9][0-9] | [1-9]*.[0-9][0-9][0-9][!0-9]*)
		warn "the point in '$1' is read as a decimal point, which makes $(amount "$size_kib")"
		;;
	*[!0-9]*) ;;
	*)
		# mkswap wants ten pages.
		[ "$size_kib" -ge $((10 * page_kib)) ] ||
			misuse "'$1' has no unit, and as bytes it is too little: write ${1}M, ${1}G or $1%"
		[ "$size_kib" -ge 1024 ] || warn "'$1' has no unit, so it is read as bytes, not as MiB"
		;;
	esac
}

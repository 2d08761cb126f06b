# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash disable=SC2034,SC2154 # the parts share their variables
# /etc/default/kcodec-swap. People write it as shell, as a systemd EnvironmentFile, and in
# editors of other systems, so this reads all of those. Nothing in it is ever run.

CONFIG=/etc/default/kcodec-swap
DEFAULT_IDLE_SECONDS=3600

# Prints the file as ASCII lines. UTF-16 has a zero beside each such byte. The octal
# sequences are UTF-8's byte-order mark, no-break space, curly quotes and long dashes.
plain_config() {
	tr -d '\000\376\377' <$CONFIG | sed "$(printf '%b' '
		s/\0357\0273\0277//g
		s/\0302\0240/ /g
		s/\0342\0200[\0234\0235\0236]/"/g
		s/\0342\0200[\0230\0231]/"/g
		s/\0342\0200[\0223\0224]/--/g
		s/\r$//')" | tr '\r' '\n'
}

# parse_config NAME: prints "value TEXT" if the file sets it, and "error TEXT" or "warning
# TEXT" for each fault. A line that means nothing is an error only if NAME is not set, because
# that line is then likely to be an attempt at it.
parse_config() {
	plain_config | awk -v wanted="$1" -v single="'" '
	function trim(text) {
		gsub(/^[ \t]+|[ \t]+$/, "", text)
		return text
	}
	# Takes out the quotes and any comment, and joins the lines that belong together.
	function read_value(text,    value, quote, c, i) {
		for (;;) {
			for (i = 1; i <= length(text); i++) {
				c = substr(text, i, 1)
				if (c == quote)
					quote = ""
				else if (quote == "" && (c == "\"" || c == single))
					quote = c
				else if (quote == "" && (c == "#" || c == ";"))
					break
				else
					value = value c
			}
			if (!sub(/\\$/, "", value) && quote == "")
				return trim(value)
			if ((getline text) <= 0) {
				if (quote != "")
					print "error line " start " has a quote that is never closed"
				return trim(value)
			}
			value = value " "
		}
	}
	/^[ \t]*([#;]|$)/ { next }
	{
		start = NR
		line = trim($0)
		sub(/^export[ \t]+/, "", line)
		name = toupper(trim(substr(line, 1, index(line, "=") - 1)))
		if (name != "KCODEC_SWAP" && name != "KCODEC_IDLE_SECONDS") {
			strays[++stray_count] = "line " NR " sets neither KCODEC_SWAP nor " \
				"KCODEC_IDLE_SECONDS: " line
			next
		}
		text = read_value(substr(line, index(line, "=") + 1))
		if (name != wanted)
			next
		if (found && text != result)
			print "warning lines " found " and " start " both set " name ", and the last counts"
		found = start
		result = text
	}
	END {
		for (i = 1; i <= stray_count && wanted == "KCODEC_SWAP"; i++)
			print (found ? "warning " : "error ") strays[i]
		if (result ~ /[$`]/)
			print "error line " found " needs a shell, and none reads this file: " result
		if (found)
			print "value " result
	}'
}

# read_config NAME DEFAULT: sets $value.
read_config() {
	local kind text

	value=$2
	[ -e $CONFIG ] || [ -L $CONFIG ] || return 0
	try cat $CONFIG || die "cannot read $CONFIG" "$reason"
	while read -r kind text; do
		case $kind in
		value) value=$text ;;
		warning) warn "$CONFIG: $text" ;;
		error) say "$CONFIG: $text" "See FILES in kcodec-swap(8)." && exit 2 ;;
		esac
	done <<-EOF
		$(parse_config "$1")
	EOF
}

# Sets $value to the arguments for the boot, or to nothing if the file asks for no swap.
# Only a path keeps its capitals, and a size loses the spaces within it.
read_boot_arguments() {
	read_config KCODEC_SWAP "${KCODEC_SWAP-}"
	value=$(printf '%s\n' "$value" | awk '{
		for (i = 1; i <= NF; i++) {
			word = $i ~ /\/.*\// || $i ~ /^[0-9.]/ ? $i : tolower($i)
			if (text == "" && word ~ /^(sudo|(.*\/)?kcodec-swap)$/)
				continue
			joined = text ~ /[0-9]$/ && word ~ /^([kmgt](i?b)?|%|[*](ram)?)$/ ||
				text ~ /ram$/ && word ~ /^[*\/][0-9.]*$/ || text ~ /(ram[*\/]|[0-9][*])$/
			text = text (text == "" || joined ? "" : " ") word
		}
		print text
	}')
	case $value in
	no | n | none | false | off | disable | disabled | 0) value= ;;
	yes | y | true | on | enable | enabled | 1) value=auto ;;
	esac
}

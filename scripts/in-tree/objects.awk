# SPDX-License-Identifier: GPL-2.0-only
# Reads the sources below module/, and prints "ID OBJECT" for each object that an
# algorithm needs. The variable "ids" lists the identifiers of codecs/list.h.
#
# An algorithm needs its own files, the headers that those include, the files that
# belong to those headers, and so on. A C file belongs to the first of these:
#
#   modes/NAME/*.c, tables/*_NAME.c             any header in modes/NAME/
#   codecs/ID/, tables/ID.c, tables/ID_*.c      the algorithm ID
#   NAME.c, NAME_*.c                            NAME.h in coding/, search/ or codecs/
#   any other                                   the first header that it includes

# Returns the value of the longest key that is the file's name or starts it, so
# that arith_max.c belongs to arith_max and not to arith.
function by_name(file, owners,    name) {
	name = file
	gsub(/^.*\/|\.c$/, "", name)
	while (!(name in owners)) {
		if (!sub(/_[^_]*$/, "", name))
			return ""
	}
	return owners[name]
}

function owner_of(file,    path, owner, suffix) {
	if (split(file, path, "/") >= 3)
		return path[1] == "modes" ? "modes/" path[2] : path[2]
	suffix = file
	gsub(/^.*_|\.c$/, "", suffix)
	if (path[1] == "tables" && ("modes/" suffix) in modes)
		return "modes/" suffix
	if (path[1] == "tables")
		owner = by_name(file, algorithms)
	if (owner == "")
		owner = by_name(file, blocks)
	return owner != "" ? owner : first_header[file]
}

function visit(id, item,    list, count, i) {
	if ((id, item) in visited)
		return
	visited[id, item] = 1
	if (item ~ /\.c$/)
		print id, substr(item, 1, length(item) - 1) "o"
	count = split(needs[item], list, " ")
	for (i = 1; i <= count; i++)
		visit(id, list[i])
}

FNR == 1 && FILENAME ~ /\.c$/ { sources[FILENAME] = 1 }

FNR == 1 && FILENAME ~ /^(coding|search|codecs)\/[^\/]*\.h$/ {
	block = FILENAME
	gsub(/^.*\/|\.h$/, "", block)
	blocks[block] = FILENAME
}

FNR == 1 && FILENAME ~ /^modes\/.*\.h$/ {
	mode = FILENAME
	sub(/\/[^\/]*$/, "", mode)
	modes[mode] = 1
	needs[FILENAME] = needs[FILENAME] " " mode
}

/^#include "/ {
	split($0, quoted, "\"")
	needs[FILENAME] = needs[FILENAME] " " quoted[2]
	if (!(FILENAME in first_header))
		first_header[FILENAME] = quoted[2]
}

END {
	count = split(ids, id_list, " ")
	for (i = 1; i <= count; i++)
		algorithms[id_list[i]] = id_list[i]
	for (file in sources) {
		owner = owner_of(file)
		needs[owner] = needs[owner] " " file
	}
	# The dictionary lies among the tables of rans.
	shared = "tables/shared_dictionary.c"
	needs[shared] = needs[shared] " tables/rans.c"
	for (id in algorithms)
		visit(id, id)
}

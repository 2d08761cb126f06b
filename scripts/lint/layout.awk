# SPDX-License-Identifier: GPL-2.0-only
# Reads the sources below module/, and prints each breach of the layout's rules.

BEGIN {
	count = split("compat arch coding search modes codecs tables crypto af_alg", folders, " ")
	for (i = 1; i <= count; i++)
		rows[folders[i]] = i
}

# port.h and kcodec.h are in no folder, and share the lowest row.
function row_of(file,    path) {
	return split(file, path, "/") > 1 ? rows[path[1]] : rows["compat"]
}

# Returns the folder of the algorithm or mode that the file belongs to, or "".
function owner_of(file,    path) {
	return split(file, path, "/") > 2 ? path[1] "/" path[2] : ""
}

function is_decoder(file) {
	return file ~ /(decode|read)[^\/]*$|\/retired\// && file ~ /^(codecs|modes)\//
}

# Returns a chain of includes that leads from the file into search/, or "".
function way_to_search(file,    list, count, i) {
	if (file ~ /^search\//)
		return file
	if (file in ways)
		return ways[file]
	ways[file] = ""
	count = split(includes[file], list, " ")
	for (i = 1; i <= count && ways[file] == ""; i++) {
		if (way_to_search(list[i]) != "")
			ways[file] = file " -> " way_to_search(list[i])
	}
	return ways[file]
}

function check_include(file, header) {
	if (row_of(header) > row_of(file))
		print file ": includes " header ", which is in a higher row"
	else if (row_of(header) == row_of(file) && owner_of(header) != "" &&
		 owner_of(header) != owner_of(file))
		print file ": includes " header ", which belongs to another algorithm or mode"
	# These two have the same code for both directions, so no file of theirs is a decoder.
	else if (file ~ /^codecs\/arith(_max)?\// && header ~ /^search\// && file !~ /\/choice\.h$/)
		print file ": includes " header ", which only choice.h may"
}

FNR == 1 {
	files[FILENAME] = 1
	if (!row_of(FILENAME))
		print FILENAME ": is in no row of the layout"
}

/^#[ \t]*include "/ {
	split($0, quoted, "\"")
	includes[FILENAME] = includes[FILENAME] " " quoted[2]
	check_include(FILENAME, quoted[2])
}

# port.h only copies the kernel's OPTIMIZER_HIDE_VAR(), which has no instruction.
/(^|[^A-Za-z0-9_])(asm|__asm|__asm__)( +(volatile|goto|inline))* *\(/ &&
FILENAME !~ /^(arch\/|port\.h$)/ {
	print FILENAME ":" FNR ": has assembly outside arch/"
}

END {
	for (file in files) {
		if (is_decoder(file) && way_to_search(file) != "")
			print file ": is a decoder, and reaches search/: " way_to_search(file)
	}
}

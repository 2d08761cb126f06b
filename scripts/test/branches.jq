# SPDX-License-Identifier: GPL-2.0-only
# Merges the branches in several "llvm-cov export" files. A function in a header
# is listed once for each file that includes it, and a branch counts as taken if
# any copy took it.

# The line in the function itself, for a place that may be inside a macro.
def own_line($function; $file; $line):
	if $file == 0 then $line
	else first($function.regions[] | select(.[7] == 1 and .[6] == $file))
		| own_line($function; .[5]; .[0])
	end;

[
	inputs.data[].functions[]
	| . as $function
	| (.filenames[0] | capture(".*(?<path>module/(codecs|coding|modes|search)/.*)").path)
		as $path
	| .branches | to_entries[]
	| own_line($function; .value[6]; .value[0]) as $line
	| { place: [$path, $line, .key, "true"], count: .value[4] },
	  { place: [$path, $line, .key, "false"], count: .value[5] }
]
| group_by(.place)[]
| .[0].place as [$path, $line, $index, $way]
| "\(if any(.count > 0) then 1 else 0 end) \($path) \($line) \($way)"

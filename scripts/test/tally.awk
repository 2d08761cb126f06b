# SPDX-License-Identifier: GPL-2.0-only
# Reads one suite's TAP or KTAP, prints it with a verdict, and writes "PASSED
# FAILED" to the file named by "tally". Only the innermost of nested tests count.
# A skip is a failure; so is an exit status, a broken plan or silence.

function fail(reason)
{
	print "not ok - " suite ": " reason
	failed++
}

{
	print
	line = $0
	sub(/^[# ]*/, "", line)
	depth = length($0) - length(line)
}

line ~ /^1\.\.[0-9]+/ {
	planned[depth] += substr(line, 4)
	plans++
	if (substr(line, 4) + 0 == 0)
		fail("a plan with no tests")
}

line ~ /^Bail out!/ {
	fail("bailed out")
}

line ~ /^(not )?ok [0-9]/ {
	is_parent = results && depth < last_depth
	if (line ~ /^not/ || toupper(line) ~ /# *(SKIP|TODO)/)
		failed += !(is_parent && failed > failed_before[depth])
	else
		passed += !is_parent
	failed_before[depth] = failed
	last_depth = depth
	ran[depth]++
	results++
}

END {
	if (!failed && status)
		fail("exit status " status)
	if (!failed && !(results && plans))
		fail("no results, or no plan")
	for (depth in planned)
		if (!failed && planned[depth] != ran[depth])
			fail("planned " planned[depth] " tests but ran " ran[depth] + 0)
	printf "# %s: passed %d, failed %d, in %d s\n", suite, passed, failed, seconds
	print passed + 0, failed + 0 >tally
}

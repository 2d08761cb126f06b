# SPDX-License-Identifier: GPL-2.0-only
# Prints zram's zcomp.c with the calls of backend_crypto.h added. Each goes beside
# a statement that has been the same since Linux 6.12. Unless each statement occurs
# exactly once, it names those that do not on standard error, and fails.

function expect(hook, description) {
	if (found[hook] == 1)
		return
	print "zcomp.c should have exactly one " description >"/dev/stderr"
	failed = 1
}

/^[a-z].*\(/ { signature = $0 }

/^#include "zcomp\.h"/ {
	found["include"]++
	$0 = $0 "\n#include \"backend_crypto.h\""
}

# The search has reached the NULL that ends the array if no backend has the name.
signature ~ /lookup_backend_ops\(const char \*comp\)/ && /^\treturn backends\[i\];$/ {
	found["find"]++
	sub(/;$/, " ?: kcodec_zram_find(comp);")
}

# Kernels differ in how they append to the list, so copy the statement that ends it.
signature ~ /zcomp_available_show\(const char \*comp,/ && /^\t[a-z].*"\\n"\);$/ {
	found["serves"]++
	entry = $0
	sub(/"\\n"/, "\"[%s] \", comp", entry)
	print "\tif (kcodec_zram_serves(comp))\n\t" entry
}

/^\t[a-z].*comp->ops->setup_params\(comp->params\);$/ {
	found["bind"]++
	print "\tkcodec_zram_bind(comp);"
}

{ print }

END {
	expect("include", "#include \"zcomp.h\"")
	expect("find", "\"return backends[i];\" in lookup_backend_ops()")
	expect("serves", "statement in zcomp_available_show() that ends the line")
	expect("bind", "call of comp->ops->setup_params()")
	exit failed
}

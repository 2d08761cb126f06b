#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# A debugger that has read the symbols of a large C++ library, and has searched them.
# Packages: gdb nodejs
# Pages: 512
set -eu

cat >commands <<-END
	info functions a
	shell hold
END
exec gdb -nx -batch -readnow -x commands /usr/lib/*/libnode.so.* >/dev/null

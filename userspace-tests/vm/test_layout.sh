#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# module/ keeps to its layout, and the check of that notices each kind of breach.
# shellcheck disable=SC2317 # the tests are called by name
set -eu
# shellcheck source=scripts/lib/common.sh
. "$(dirname -- "$0")/../../scripts/lib/common.sh"
. "$root/scripts/lib/tap.sh"

# refuses FILE LINE MESSAGE: the check fails with that message once the file has that line.
refuses() {
	rm -rf "$work/module"
	cp -R "$root/module" "$work"
	mkdir -p "$(dirname "$work/module/$1")"
	echo "$2" >>"$work/module/$1"
	fails "$root/scripts/lint/layout" "$work/module" 2>"$work/errors"
	grep -F "$3" "$work/errors"
}

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
tap_silent "module/ keeps to its layout" "$root/scripts/lint/layout"
tap_traced refuses coding/bits.h '#include "search/noise.h"' 'in a higher row'
tap_traced refuses modes/arrays/encode.c '#include "codecs/codec.h"' 'in a higher row'
tap_traced refuses codecs/lzw/lzw.c '#include "codecs/rans/rans.h"' 'belongs to another'
tap_traced refuses codecs/lzw/lzw.h '#include "search/noise.h"' 'lzw/decode.c: is a decoder'
tap_traced refuses modes/lanes/read.c '#include "modes/lanes/encoder.h"' 'read.c: is a decoder'
tap_traced refuses codecs/arith/text.h '#include "search/layout.h"' 'only choice.h may'
tap_traced refuses coding/word.h 'asm volatile("nop");' 'assembly outside arch/'
tap_traced refuses misc/thing.c '/* empty */' 'in no row'
tap_finish

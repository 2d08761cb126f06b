#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# A module that is outdated, damaged or unsigned, in the small guest. test-machine has the
# same faults on what the packages really install.
set -eu
cd "$(dirname -- "$0")/../.."

scripts/need dash kmod
driver=$(scripts/build-zram 6.12)
exec scripts/vm -k 6.12 -f /bin/dash -f /bin/kmod -f "$driver" -f scripts/lib/tap.sh \
	-f scripts/zram/fallback/modprobe.conf -f userspace-tests/install/fallback_guest.sh \
	-- ./dash fallback_guest.sh

# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh disable=SC2016,SC2034,SC2154 # sed has its own $, and the benchmark shares variables
# The pressure benchmark's kernel: the newest series, whose User-Mode Linux handles
# page faults quickly enough, with a clock around the compressors.

add_codec_clock() {
	cp "$here/codec_clock.h" tree/include/linux
	sed -i 's/^#include "\(internal\|zram_drv\).h"$/&\n#include <linux\/codec_clock.h>/' \
		tree/mm/zswap.c tree/drivers/block/zram/zram_drv.c
	# Only the files in os-Linux may call the host's C library.
	sed -i '$r /dev/stdin' tree/arch/um/os-Linux/time.c <<-END
		long long os_cpu_nsecs(void);
		long long os_cpu_nsecs(void)
		{
			struct timespec now;

			clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
			return timespec_to_ns(&now);
		}
	END
	sed -i '$a long long os_cpu_nsecs(void);\nEXPORT_SYMBOL(os_cpu_nsecs);' \
		tree/arch/um/kernel/ksyms.c
}

# Sets $kernel to its build directory.
provide_kernel() {
	source=$("$root/scripts/kernel" tree latest)
	home=${source%/*}/uml-$(checksum "$here/uml.config" "$here/codec_clock.h")
	once "$home" build_uml "$source" "$here/uml.config" add_codec_clock
	kernel=$home/build
}

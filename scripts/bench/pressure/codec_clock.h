/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Adds up the time that zswap and zram spend in their compressors, and shows it as
 * /sys/module/zswap/parameters/codec_ns. The benchmark's copies of mm/zswap.c and
 * zram_drv.c include this after their other headers.
 */
#include <linux/moduleparam.h>

extern unsigned long long codec_ns;

/* The host's CPU time for this kernel. Its own clocks run on while the host does other work. */
long long os_cpu_nsecs(void);

/* Reading the clock is a system call, so the cost of one reading is taken off. */
#define time_codec(call) ({					\
	long long first = os_cpu_nsecs();			\
	long long second = os_cpu_nsecs();			\
	int result = (call);					\
								\
	codec_ns += os_cpu_nsecs() - 2 * second + first;	\
	result;							\
})

#define crypto_acomp_compress(...)	time_codec(crypto_acomp_compress(__VA_ARGS__))
#define crypto_acomp_decompress(...)	time_codec(crypto_acomp_decompress(__VA_ARGS__))
#define zcomp_compress(...)		time_codec(zcomp_compress(__VA_ARGS__))
#define zcomp_decompress(...)		time_codec(zcomp_decompress(__VA_ARGS__))

/* zswap is built in, and zram is a module. */
#ifndef MODULE
unsigned long long codec_ns;
EXPORT_SYMBOL_GPL(codec_ns);
module_param(codec_ns, ullong, 0444);
#endif

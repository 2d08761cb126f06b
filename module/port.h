/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The only file that tells the kernel from user space. The codecs use the
 * kernel's types and helpers, and a host build gets substitutes for them here.
 */
#ifndef KCODEC_PORT_H
#define KCODEC_PORT_H

#ifdef __KERNEL__

#include <linux/bitops.h>
#include <linux/build_bug.h>
#include <linux/compiler.h>
#include <linux/errno.h>
#include <linux/kernel.h>
#include <linux/math64.h>
#include <linux/minmax.h>
#include <linux/random.h>
#include <linux/string.h>
#include <linux/swab.h>
#include <linux/types.h>

#include "compat/unaligned.h"

#ifdef __x86_64__
#include <asm/cpufeature.h>
#include <asm/processor.h>

static inline bool cpu_has_fast_bmi2(void)
{
	/* User-Mode Linux knows the CPU's features, but not its vendor or family. */
#ifndef CONFIG_UML
	/* Before Zen 3, AMD's pext and pdep take up to hundreds of cycles. */
	if ((boot_cpu_data.x86_vendor == X86_VENDOR_AMD ||
	     boot_cpu_data.x86_vendor == X86_VENDOR_HYGON) && boot_cpu_data.x86 < 0x19)
		return false;
#endif
	return boot_cpu_has(X86_FEATURE_BMI1) && boot_cpu_has(X86_FEATURE_BMI2) &&
	       boot_cpu_has(X86_FEATURE_ABM);
}
#endif

#else /* !__KERNEL__ */

#include <assert.h>
#include <errno.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>
#include <sys/random.h>

typedef uint8_t u8;
typedef uint16_t u16;
typedef uint32_t u32;
typedef uint64_t u64;
typedef int8_t s8;
typedef int16_t s16;
typedef int32_t s32;
typedef int64_t s64;

#ifndef __always_inline
#define __always_inline		inline __attribute__((__always_inline__))
#endif
#define noinline		__attribute__((__noinline__))
#define __aligned(n)		__attribute__((__aligned__(n)))
#define likely(x)		__builtin_expect(!!(x), 1)
#define unlikely(x)		__builtin_expect(!!(x), 0)
#define OPTIMIZER_HIDE_VAR(var)	__asm__("" : "+r" (var))

/* Before C23, not every compiler lets the message be left out. */
#undef static_assert
#define static_assert(expr, ...)	static_assert_with(expr, ##__VA_ARGS__, #expr)
#define static_assert_with(expr, message, ...) _Static_assert(expr, message)

#ifndef ARRAY_SIZE
#define ARRAY_SIZE(a)		(sizeof(a) / sizeof((a)[0]))
#endif
#define BIT(n)			(1UL << (n))
#define BIT_ULL(n)		(1ULL << (n))
#define DIV_ROUND_UP(n, d)	(((n) + (d) - 1) / (d))
#define min_t(type, a, b)	({ type min_a = (a), min_b = (b); min_a < min_b ? min_a : min_b; })
#define max_t(type, a, b)	({ type max_a = (a), max_b = (b); max_a > max_b ? max_a : max_b; })
#define clamp_t(type, v, lo, hi) min_t(type, max_t(type, v, lo), hi)

#define swab16(x)		__builtin_bswap16(x)
#define swab32(x)		__builtin_bswap32(x)
#define swab64(x)		__builtin_bswap64(x)

#define DEFINE_UNALIGNED(order, bits, byte_order)				\
static __always_inline u##bits get_unaligned_##order##bits(const void *p)	\
{										\
	u##bits v;								\
										\
	__builtin_memcpy(&v, p, sizeof(v));					\
	return __BYTE_ORDER__ == (byte_order) ? v : swab##bits(v);		\
}										\
										\
static __always_inline void put_unaligned_##order##bits(u##bits v, void *p)	\
{										\
	v = __BYTE_ORDER__ == (byte_order) ? v : swab##bits(v);			\
	__builtin_memcpy(p, &v, sizeof(v));					\
}

DEFINE_UNALIGNED(le, 16, __ORDER_LITTLE_ENDIAN__)
DEFINE_UNALIGNED(le, 32, __ORDER_LITTLE_ENDIAN__)
DEFINE_UNALIGNED(le, 64, __ORDER_LITTLE_ENDIAN__)
DEFINE_UNALIGNED(be, 16, __ORDER_BIG_ENDIAN__)
DEFINE_UNALIGNED(be, 32, __ORDER_BIG_ENDIAN__)
DEFINE_UNALIGNED(be, 64, __ORDER_BIG_ENDIAN__)

/* A 32-bit kernel cannot link a plain 64-bit division. */
static __always_inline u64 div64_u64(u64 dividend, u64 divisor)
{
	return dividend / divisor;
}

/* Like the kernel's, this draws a batch at a time. If that fails, the last batch is reused. */
static inline u64 get_random_u64(void)
{
	static __thread u64 batch[32];
	static __thread unsigned int used;

	if (used % ARRAY_SIZE(batch) == 0)
		(void)!getrandom(batch, sizeof(batch), GRND_NONBLOCK);
	return batch[used++ % ARRAY_SIZE(batch)];
}

#ifdef __x86_64__
static inline bool cpu_has_fast_bmi2(void)
{
#if !defined(__clang__) && __GNUC__ >= 11	/* other compilers cannot test for lzcnt */
	if (!__builtin_cpu_supports("lzcnt"))
		return false;
#endif
	if (__builtin_cpu_is("amdfam15h") || __builtin_cpu_is("amdfam17h"))
		return false;
	return __builtin_cpu_supports("bmi") && __builtin_cpu_supports("bmi2");
}
#endif

#endif /* __KERNEL__ */

#endif /* KCODEC_PORT_H */

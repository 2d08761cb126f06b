/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Hot loops are compiled twice from one body: for any CPU, and for x86-64 with
 * BMI2, whose shifts and bit counts are faster and need no FPU state.
 */
#ifndef KCODEC_CPU_H
#define KCODEC_CPU_H

#include "port.h"

enum cpu_path {
	CPU_PORTABLE,
	CPU_BMI2,
};

/*
 * DEFINE_CPU_PATHS(type, body, (parameters), (arguments)) compiles the
 * __always_inline function @body once for each path. on_cpu_path() calls it.
 * Among the arguments, WITH_BMI2 is a constant that tells which.
 */
#define DEFINE_CPU_PATH(path, suffix, attrs, type, body, parameters, arguments)	\
static noinline attrs type body##suffix parameters				\
{										\
	enum { WITH_BMI2 = (path) == CPU_BMI2 };				\
										\
	return body arguments;							\
}

#ifdef __x86_64__

#define __bmi2 __attribute__((__target__("bmi,bmi2,lzcnt")))

#define DEFINE_CPU_PATHS(...)					\
	DEFINE_CPU_PATH(CPU_PORTABLE, _portable, , __VA_ARGS__)	\
	DEFINE_CPU_PATH(CPU_BMI2, _bmi2, __bmi2, __VA_ARGS__)

#define on_cpu_path(path, body, ...) \
	((path) == CPU_BMI2 ? body##_bmi2(__VA_ARGS__) : body##_portable(__VA_ARGS__))

static inline enum cpu_path best_cpu_path(void)
{
	return cpu_has_fast_bmi2() ? CPU_BMI2 : CPU_PORTABLE;
}

/*
 * pext moves the bits under @mask to the low end, and pdep moves them back. With GCC 12, they
 * save 4% of the instructions of canhuff's encoder, and 10% of its decoder's.
 */
static __always_inline u64 bmi2_extract(u64 word, u64 mask)
{
	asm("pext %2, %1, %0" : "=r" (word) : "r" (word), "rm" (mask));
	return word;
}

static __always_inline u64 bmi2_deposit(u64 word, u64 mask)
{
	asm("pdep %2, %1, %0" : "=r" (word) : "r" (word), "rm" (mask));
	return word;
}

/*
 * tzcnt sets the carry for a word of zeros, which C cannot ask for. With GCC 12 on Zen 3,
 * lzhuff compresses 7% faster for it.
 */
static __always_inline u64 bmi2_trailing_zeros_128(u64 low, u64 high)
{
	asm("tzcnt %1, %1; add $64, %1; tzcnt %0, %0; cmovc %1, %0"
	    : "+r" (low), "+&r" (high) : : "cc");
	return low;
}

/* lzcnt is defined for 0, which __builtin_clz() is not. That too gains lzhuff 7%. */
static __always_inline u64 bmi2_leading_zeros_32(u64 number)
{
	asm("lzcnt %k0, %k0" : "+r" (number) : : "cc");
	return number;
}

#else

#define DEFINE_CPU_PATHS(...)		DEFINE_CPU_PATH(CPU_PORTABLE, _portable, , __VA_ARGS__)
#define on_cpu_path(path, body, ...)	((void)(path), body##_portable(__VA_ARGS__))

static inline enum cpu_path best_cpu_path(void)
{
	return CPU_PORTABLE;
}

/* These are called only where WITH_BMI2 is true, which it never is on this CPU. */
#define bmi2_absent(a, b)	(__builtin_unreachable(), (a) & (b))
#define bmi2_extract		bmi2_absent
#define bmi2_deposit		bmi2_absent
#define bmi2_trailing_zeros_128	bmi2_absent
#define bmi2_leading_zeros_32(number) bmi2_absent(number, 0)

#endif

/* Unrolls the loop that follows, which -O2 does not do by itself. */
#define unroll_by(n)		do_pragma(GCC unroll n)
#define do_pragma(text)		_Pragma(#text)

#define CACHE_LINE_BYTES	64

#endif /* KCODEC_CPU_H */

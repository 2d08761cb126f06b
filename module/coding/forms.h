/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * rans and tans send a word as a base plus digits, each of which counts in one byte of
 * the word. A form tells which bytes have a digit. Form 0 has none.
 */
#ifndef KCODEC_FORMS_H
#define KCODEC_FORMS_H

#include "arch/cpu.h"
#include "coding/word.h"

#define FORMS			31

/*
 * The bytes of a form lie in two runs at most. So two shifts move them together
 * or apart, and a CPU without pext and pdep is nearly as fast.
 */
struct form {
	u64 bytes;	/* 0xff in each byte that has a digit */
	u64 low_run;	/* the same for the lower run alone */
	u8 digits;
	u8 low_shift, high_shift;
} __aligned(32);

extern const struct form kcodec_forms[FORMS];

/* Adding and then flipping these bits turns a difference into signed digits. */
#define DIGIT_BIAS		EACH_BYTE(0x80)

/* Moves the bytes of @form together at the low end. */
static __always_inline u64 pack_digits(u64 digits, const struct form *form, bool bmi2)
{
	if (bmi2)
		return bmi2_extract(digits, form->bytes);
	return (digits & form->low_run) >> form->low_shift |
	       (digits & ~form->low_run) >> form->high_shift;
}

/* Moves the low bytes of @packed to the places of @form, and drops the others. */
static __always_inline u64 spread_digits(u64 packed, const struct form *form, bool bmi2)
{
	if (bmi2)
		return bmi2_deposit(packed, form->bytes);
	return (packed << form->low_shift & form->low_run) |
	       (packed << form->high_shift & (form->bytes ^ form->low_run));
}

#endif /* KCODEC_FORMS_H */

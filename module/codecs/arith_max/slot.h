/* SPDX-License-Identifier: GPL-2.0-only */
/* One hash table remembers what came after each context, for words and bytes alike. */
#ifndef KCODEC_ARITH_MAX_SLOT_H
#define KCODEC_ARITH_MAX_SLOT_H

#include "arch/select.h"
#include "codecs/arith_max/tables.h"

#define SLOT_BITS	14
#define SLOT_CHECK_BITS	8

/* Each kind of context has a number, so that equal values do not share a slot. */
#define CONTEXT_ID_BITS		5
#define FIRST_WORD_CONTEXT	0
#define FIRST_NUMBER_CONTEXT	8
#define FIRST_TEXT_CONTEXT	16

/**
 * struct slot - the memory of one context
 * @first: the last value
 * @second: the last one that was different
 * @state: 0 if there was none; else 1, plus 5 for each change of value up to
 *	two, plus the repeats since then up to four
 * @check: more bits of the context's hash
 */
struct slot {
	u8 first;
	u8 second;
	u8 state;
	u8 check;
};

/* Combines two contexts into one. The multiplier is odd and has no pattern. */
static __always_inline u64 hash_combine(u64 a, u64 b)
{
	return a * 0x2545f4914f6cdd1dULL + b;
}

static __always_inline u32 hash_context(unsigned int id, u64 context, unsigned int bits)
{
	return hash_word((context << CONTEXT_ID_BITS) + id, bits);
}

/* Finds the slot of @context, and empties it if it was another's. */
static __always_inline struct slot *claim_slot(struct slot *slots, unsigned int id, u64 context)
{
	u32 hash = hash_context(id, context, SLOT_BITS + SLOT_CHECK_BITS);
	struct slot *slot = &slots[hash >> SLOT_CHECK_BITS];
	u32 old = get_unaligned_le32(slot), empty = hash << 24;

	/* Read as one number with the check on top, the slot can be chosen without a branch. */
	put_unaligned_le32(select_below(old ^ empty, BIT(24), old, empty), slot);
	return slot;
}

/* Returns 0 for an empty slot, and 1 to 3 if its value changed never, once or more often. */
static __always_inline unsigned int change_count(unsigned int state)
{
	return DIV_ROUND_UP(state, 5);
}

static __always_inline void update_slot(struct slot *slot, u8 value)
{
	/* The columns are the state after a different value, and after the same value. */
	static const u8 next_state[PREDICTOR_STATES][2] = {
		{  1,  1 },
		{  6,  2 }, {  6,  3 }, {  6,  4 }, {  6,  5 }, {  6,  5 },
		{ 11,  7 }, { 11,  8 }, { 11,  9 }, { 11, 10 }, { 11, 10 },
		{ 11, 12 }, { 11, 13 }, { 11, 14 }, { 11, 15 }, { 11, 15 },
	};
	u8 first = slot->first;

	slot->state = next_state[slot->state][first == value];
	slot->second = select_equal(first, value, slot->second, first);
	slot->first = value;
}

#endif /* KCODEC_ARITH_MAX_SLOT_H */

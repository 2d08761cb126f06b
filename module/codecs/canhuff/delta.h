/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * canhuff's delta mode. Each word that is not zero is XORed with its reference,
 * which is the eight bytes at some offset before it. A token names a mask that
 * covers the result, and only the bits under that mask are sent, as literals.
 * Documentation/formats/canhuff.rst has the format.
 */
#ifndef KCODEC_CANHUFF_DELTA_H
#define KCODEC_CANHUFF_DELTA_H

#include "codecs/codec.h"
#include "coding/own_code.h"
#include "coding/prefetch.h"

/* A reference may lie in an earlier block, but not in an earlier window. */
#define DELTA_BLOCK_SIZE	4096
#define DELTA_WINDOW_SIZE	(8 * DELTA_BLOCK_SIZE)
#define DELTA_BLOCK_WORDS	(DELTA_BLOCK_SIZE / WORD_SIZE)

/* The first word of a block is sent as literals, and has no token. */
#define DELTA_MAX_TOKENS	(DELTA_BLOCK_WORDS - 1)

/* The last two kinds are also the first byte of their blocks. No delta_header begins so. */
enum delta_block_kind {
	DELTA_BLOCK_TOKENS,
	DELTA_BLOCK_STORED = 0xfe,
	DELTA_BLOCK_OWN_CODE = 0xff,
};

/* The bitmap has a bit for each word. It is sent as a flag for each byte, and the new bytes. */
#define DELTA_BITMAP_SIZE	(DELTA_BLOCK_WORDS / 8)
#define DELTA_MAX_CODED_BITMAP	(DELTA_BITMAP_SIZE / 8 + DELTA_BITMAP_SIZE)

/* The offset that is in force at the start of a block. */
#define DELTA_FIRST_OFFSET	WORD_SIZE

/*
 * A token is 2 * mask, plus 1 if the word takes a new offset. The last mask is
 * empty and means a trend: the word is 2 * a - b, where a is the reference and b
 * lies as far before it again. The other masks are trained.
 */
#define DELTA_MASKS		48
#define DELTA_TREND		(DELTA_MASKS - 1)
#define DELTA_TOKENS		(2 * DELTA_MASKS)

/* Tokens go to three streams in turn. A round takes one load's worth from each stream. */
#define DELTA_CODE_BITS		9
#define DELTA_BOOKS		BOOKS_PER_PRICE
#define DELTA_STREAMS		3
#define DELTA_GROUP		(BITS_AT_ONCE / DELTA_CODE_BITS)
#define DELTA_ROUND		(DELTA_STREAMS * DELTA_GROUP)

/*
 * The encoder finds a mask by which of eleven fields of the XOR are not zero.
 * These are the fields' top bits. The fields are the bytes, but the lowest three
 * are split after bit 2, because aligned pointers do not differ below bit 3.
 */
#define DELTA_FIELD_TOPS	0x8080808080848484ULL
#define DELTA_FIELDS		11

struct delta_book {
	u16 table[BIT(DELTA_CODE_BITS)];	/* token << 8 | length, by the next bits */
	/* One more token pads the encoder's last round, and has no bits. */
	u64 codewords[DELTA_TOKENS + 1];
	u8 lengths[DELTA_TOKENS + 1];
} __aligned(CACHE_LINE_BYTES);

/*
 * A mask is a run of bits from bit 0 up and one more run above it. Either may be
 * empty, and together they fill whole bytes. Only @masks is trained:
 * delta_set_mask() works out the rest. The encoder relies on mask 0 being empty.
 */
struct delta_masks {
	u64 masks[DELTA_MASKS];
	u64 literal_bytes[DELTA_MASKS];
	u64 reach[DELTA_MASKS];			/* in offsets: 2 for a trend, else 1 */
	u64 low_run[DELTA_MASKS];
	u64 high_run[DELTA_MASKS];
	u64 gap_factor[DELTA_MASKS];		/* 2 to the power of the gap */
	u8 gap[DELTA_MASKS];			/* the bits between the two runs */
};

struct kcodec_canhuff_delta_tables {
	struct delta_book books[DELTA_BOOKS];
	struct delta_masks masks;
	/* The mask for each set of non-zero fields, as pext and as hash_fields() number them. */
	u8 mask_by_fields[BIT(DELTA_FIELDS)];
	u8 mask_by_hash[BIT(DELTA_FIELDS)];
	u64 prices[DELTA_TOKENS + 1];
	struct length_book length_book;
};

extern const struct kcodec_canhuff_delta_tables kcodec_canhuff_delta_tables;
extern const u32 kcodec_canhuff_delta_tables_id;

static inline bool delta_mask_is_valid(u64 mask)
{
	u64 high = mask & (mask + 1);

	/* Adding its lowest bit to a single run clears all of it. */
	return count_ones(mask) % 8 == 0 && !(high & (high + (high & -high)));
}

static inline void delta_set_mask(struct delta_masks *masks, unsigned int index, u64 mask)
{
	u64 low = mask & ~(mask + 1), high = mask ^ low;

	masks->masks[index] = mask;
	masks->literal_bytes[index] = count_ones(mask) / 8;
	masks->reach[index] = index == DELTA_TREND ? 2 : 1;
	masks->low_run[index] = low;
	masks->high_run[index] = high;
	masks->gap[index] = high ? trailing_zeros(high) - count_ones(low) : 0;
	masks->gap_factor[index] = BIT_ULL(masks->gap[index]);
}

/* The start of a block of tokens. All sizes are in bytes. */
struct delta_header {
	unsigned int first_word_size;	/* without the zero bytes at its top */
	unsigned int book;
	bool trends;			/* whether DELTA_TREND is in force */
	unsigned int literals;		/* of the whole block */
	unsigned int offsets;		/* how many are sent */
	unsigned int stream_sizes[DELTA_STREAMS - 1];
};

#define DELTA_HEADER_SIZE (4 + DELTA_STREAMS - 1)

static inline void delta_put_header(const struct delta_header *header, u8 *dst)
{
	put_unaligned_le32(header->first_word_size | header->book << 4 | header->trends << 7 |
			   header->literals << 8 | header->offsets << 21, dst);
	for (size_t i = 0; i < DELTA_STREAMS - 1; i++)
		dst[4 + i] = header->stream_sizes[i];
}

static inline struct delta_header delta_get_header(const u8 *src)
{
	u32 fields = get_unaligned_le32(src);
	struct delta_header header = {
		.first_word_size = fields % BIT(4),
		.book = (fields >> 4) % BIT(3),
		.trends = fields & BIT(7),
		.literals = (fields >> 8) % BIT(13),
		.offsets = fields >> 21,
	};

	for (size_t i = 0; i < DELTA_STREAMS - 1; i++)
		header.stream_sizes[i] = src[4 + i];
	return header;
}

/* Each field is wide enough. */
static_assert(BIT(3) == DELTA_BOOKS);
static_assert(BIT(13) > DELTA_BLOCK_SIZE);
static_assert(DIV_ROUND_UP(DELTA_MAX_TOKENS, DELTA_STREAMS) * DELTA_CODE_BITS <= 8 * 255);

/* A block is bytes @start to @end of the window, where positions count from. */
struct delta_block {
	size_t start, end;
};

static inline struct delta_block delta_block_at(size_t at, size_t total)
{
	size_t start = at % DELTA_WINDOW_SIZE;

	return (struct delta_block){ start, start + min_t(size_t, total - at, DELTA_BLOCK_SIZE) };
}

static inline size_t delta_block_size(struct delta_block block)
{
	return block.end - block.start;
}

/*
 * If the first byte of an offset is below this limit, the offset is the limit less
 * that byte, in words. Otherwise a second byte follows, and the two are the negated
 * offset in 16 bits. The limit leaves just enough of those to reach the window's start.
 */
static inline size_t delta_short_offsets(struct delta_block block)
{
	return 256 - DIV_ROUND_UP(block.end, 256);
}

/* Positions fit a u16, and negated offsets an s16. */
static_assert(BIT(15) >= DELTA_WINDOW_SIZE);

/*
 * Positions are 16-bit little-endian numbers, and are stored a word at a time. The
 * last store begins at most at the end of the list, so a word of slack holds it.
 */
#define DELTA_POSITIONS_SLACK	4

static_assert(DELTA_POSITIONS_SLACK * sizeof(u16) >= WORD_SIZE);

static __always_inline size_t delta_position(const u16 *positions, size_t index)
{
	return get_unaligned_le16(positions + index);
}

/*
 * The decoder checks once a round that it has not passed the end of the literals.
 * Each word loads WORD_SIZE bytes and moves on by no more than that, so a round reads
 * no further than DELTA_ROUND * WORD_SIZE bytes beyond their end.
 */
#define DELTA_LITERALS_SLACK	144

static_assert(DELTA_ROUND * WORD_SIZE <= DELTA_LITERALS_SLACK);

struct delta_decoder {
	const u16 *table;			/* of the block's book */
	const u8 *literal, *literals_end;
	const u16 *positions_end, *round_end;
	size_t offset_count;
	struct bit_reader reader;
	size_t stream_at[DELTA_STREAMS];	/* in bits */

	/*
	 * The offsets, negated. Each token moves on by one at most, so the index stays
	 * within DELTA_MAX_TOKENS even if the header has promised fewer. An entry that
	 * was not sent holds anything, but with 16 bits it cannot overflow when a trend
	 * doubles it, even on a 32-bit CPU.
	 */
	s16 backs[1 + DELTA_MAX_TOKENS];
	u16 positions[DELTA_MAX_TOKENS + DELTA_POSITIONS_SLACK];
	u8 bitmap[DELTA_BITMAP_SIZE];
	/* For literals that lie too near the end of the stream. */
	u8 literals[DELTA_BLOCK_SIZE + DELTA_LITERALS_SLACK];
};

/*
 * Decodes the block that begins with a header at byte *@at of @job->src, and
 * moves *@at past it. Returns false if the block is invalid.
 */
bool kcodec_delta_read(const struct codec_job *job, size_t *at, u8 *window,
		       struct delta_block block, struct delta_decoder *decoder);

#endif /* KCODEC_CANHUFF_DELTA_H */

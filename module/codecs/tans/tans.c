// SPDX-License-Identifier: GPL-2.0-only
/* Joins the three modes, and lets the lanes try what the word mode may have coded badly. */
#include "codecs/codec.h"
#include "codecs/tans/choice.h"
#include "codecs/tans/decoder.h"
#include "codecs/tans/encoder.h"
#include "codecs/tans/tans.h"
#include "modes/arrays/arrays.h"
#include "modes/lanes/lanes.h"

/*
 * Both encoders must find their input at the same place, which the array mode may fill. So
 * the lanes' workspace starts further up, and the room below it holds their trial stream.
 */
#define INPUT_OFFSET	(offsetof(struct tans_encoder, window) + PREFIX_BYTES)
#define TRIAL_SIZE	(INPUT_OFFSET - LANES_INPUT_OFFSET)

union tans_workspace {
	struct tans_encoder encoder;
	struct tans_decoder decoder;
	struct array_scratch arrays;
	union lanes_workspace lanes_decoder;
	u8 lanes_encoder[TRIAL_SIZE + sizeof(union lanes_workspace)];
};

static_assert((long)TRIAL_SIZE >= 65536);
static_assert(TRIAL_SIZE % __alignof__(union lanes_workspace) == 0);
static_assert(sizeof(union tans_workspace) <= 512 * 1024);

static int encode_lanes(const struct codec_job *job, u8 *dst, size_t capacity)
{
	struct codec_job lanes = *job;

	lanes.dst = dst;
	lanes.dlen = capacity;
	lanes.workspace = (u8 *)job->workspace + TRIAL_SIZE;
	return kcodec_lanes_encode(&lanes);
}

static int encode_words_or_lanes(const struct codec_job *job, unsigned int *mode)
{
	bool words_may_win = kcodec_tans_words_may_win(job->src, job->slen);
	size_t length;
	int rival;

	*mode = TANS_LANES;
	if (!words_may_win && !kcodec_tans_has_counters(job->src, job->slen))
		return encode_lanes(job, job->dst, job->dlen);

	length = kcodec_tans_encode(job);
	/* There is no room to compare on so large an input that has hardly shrunk. */
	if (length > TRIAL_SIZE)
		return encode_lanes(job, job->dst, job->dlen);
	if (!words_may_win || kcodec_tans_lanes_may_win(job->workspace, job->slen, length)) {
		rival = encode_lanes(job, job->workspace, min_t(size_t, length - 1, job->dlen));
		if (rival >= 0) {
			memcpy(job->dst, job->workspace, rival);
			return rival;
		}
	}
	*mode = TANS_WORDS;
	return length <= job->dlen ? (int)length : -ENOSPC;
}

static int decode_words_or_lanes(const struct codec_job *job, unsigned int mode)
{
	return mode == TANS_WORDS ? kcodec_tans_decode(job) : kcodec_lanes_decode(job);
}

DEFINE_ARRAY_HOST(host,
		  .encode = encode_words_or_lanes,
		  .decode = decode_words_or_lanes,
		  .mode = TANS_ARRAYS,
		  .window = INPUT_OFFSET,
		  /* rans's 20 would make pictures 1% larger, since here they fall to the lanes. */
		  .usual_lead = 5,
		  .greatest_lead = 70)

/* The array mode may hold either of the others, so all three name the same tables. */
static const struct stream_tables tables = {
	.id = &kcodec_tans_tables_id,
	.released_id = 0x68256d10,
	.borrowed = { &kcodec_dictionary_stream_tables, &kcodec_lanes_stream_tables },
};

static const struct stream_format format = {
	.encode = host_encode,
	.decode = host_decode,
	.modes = { [TANS_WORDS] = &tables, [TANS_LANES] = &tables, [TANS_ARRAYS] = &tables },
};

DEFINE_STREAM_KCODEC(tans, &format,
		     .name = "tans",
		     .workspace_size = sizeof(union tans_workspace),
		     .tables_size = sizeof(kcodec_tans_tables) + DICTIONARY_SIZE +
				    sizeof(kcodec_lzhuff_lanes_tables));

// SPDX-License-Identifier: GPL-2.0-only
#include "codecs/tans/choice.h"
#include "search/content.h"

bool kcodec_tans_words_suit(const u8 *data, size_t size)
{
	enum content content = kcodec_guess_content(data, size).content;

	return content == CONTENT_HEAP || content == CONTENT_TEXT;
}

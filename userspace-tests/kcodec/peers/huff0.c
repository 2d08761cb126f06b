// SPDX-License-Identifier: GPL-2.0-only
/*
 * zstd's Huffman coder on its own: four streams, and BMI2 where the CPU has it.
 * Only the static library exports it, no header declares it, and its arguments
 * change between releases, so it is left out for those that we do not know.
 */
#include <zstd.h>

#include "arch/cpu.h"
#include "peers/peers.h"

#if ZSTD_VERSION_NUMBER >= 10504 && ZSTD_VERSION_NUMBER < 10600

#define MAX_SYMBOL	255
#define TABLE_LOG	11
#define MAX_TABLE_LOG	12
#define FLAG_BMI2	1

size_t HUF_compress4X_repeat(void *dst, size_t capacity, const void *src, size_t length,
			     unsigned int max_symbol, unsigned int table_log, void *scratch,
			     size_t scratch_size, size_t *old_table, int *repeat, int flags);
size_t HUF_decompress4X_hufOnly_wksp(u32 *table, void *dst, size_t length, const void *src,
				     size_t src_length, void *scratch, size_t scratch_size,
				     int flags);

struct workspace {
	u64 scratch[2048];
	u32 table[1 + BIT(MAX_TABLE_LOG)];
};

static int flags(void)
{
	return best_cpu_path() == CPU_BMI2 ? FLAG_BMI2 : 0;
}

static int compress(const u8 *src, unsigned int slen, u8 *dst, unsigned int *dlen, void *workspace)
{
	struct workspace *work = workspace;
	size_t length = HUF_compress4X_repeat(dst, *dlen, src, slen, MAX_SYMBOL, TABLE_LOG,
					      work->scratch, sizeof(work->scratch), NULL, NULL,
					      flags());

	if (ZSTD_isError(length))
		return -EIO;
	if (!length)
		return -ENOSPC;
	*dlen = length;
	return 0;
}

/* The stream does not hold the length of its data, so the capacity must be exact. */
static int decompress(const u8 *src, unsigned int slen, u8 *dst, unsigned int *dlen,
		      void *workspace)
{
	struct workspace *work = workspace;
	size_t length;

	if (slen == 1) {	/* one byte, repeated */
		memset(dst, src[0], *dlen);
		return 0;
	}
	/* The table's first word holds its size. Setting both ends suits either byte order. */
	work->table[0] = MAX_TABLE_LOG << 24 | MAX_TABLE_LOG;
	length = HUF_decompress4X_hufOnly_wksp(work->table, dst, *dlen, src, slen, work->scratch,
					       sizeof(work->scratch), flags());
	return length == *dlen ? 0 : -EBADMSG;
}

const struct kcodec peer_huff0 = {
	.name = "huff0",
	.workspace_size = sizeof(struct workspace),
	.compress = compress,
	.decompress = decompress,
};

#endif

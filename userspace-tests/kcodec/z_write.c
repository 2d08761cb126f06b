// SPDX-License-Identifier: GPL-2.0-only
/* Writes a .Z file by passing the input to the module's own encoder, a part at a time. */
#include <stdlib.h>

#include "fail.h"
#include "z_file.h"

#define PART_SIZE	(512 * 1024)
/* A byte takes two at most. The third covers the header and the clear codes. */
#define PART_CAPACITY	(3 * PART_SIZE)

enum status z_write(struct transfer *transfer)
{
	u8 *data = resize(NULL, PART_SIZE, 1);
	struct codec_job job = {
		.src = data,
		.dst = resize(NULL, PART_CAPACITY, 1),
		.dlen = PART_CAPACITY,
		.workspace = allocate(1, LZW_WORKSPACE_SIZE),
	};
	unsigned int flags = LZW_FIRST_PART;
	enum status status;
	size_t length;

	do {
		int written;

		status = transfer_read(transfer, data, PART_SIZE, &length);
		if (status)
			break;
		job.slen = length;
		written = kcodec_lzw_encode_part(&job, length < PART_SIZE ? flags | LZW_LAST_PART :
									    flags);
		status = written < 0 ? with_error(transfer, STATUS_CODER_ERROR, written) :
				       transfer_write(transfer, job.dst, written);
		flags = 0;
	} while (!status && length == PART_SIZE);

	free(job.workspace);
	free(job.dst);
	free(data);
	return status;
}

// SPDX-License-Identifier: GPL-2.0-only
/* The message for each way in which a conversion fails. Advice is given only if it will work. */
#include "explain.h"
#include "fail.h"
#include "file_kind.h"
#include "frame.h"
#include "z_file.h"

#define MAX_KIB		(KCODEC_MAX_SIZE / 1024)

static const char *const plain_causes[] = {
	[STATUS_EMPTY] = "empty, so truncated or not a kcodec file",
	[STATUS_TRUNCATED] = "truncated: it ends before the frame does",
	[STATUS_BAD_HEADER] = "damaged: the frame's header is invalid",
	[STATUS_BAD_SIZE] = "damaged: a block claims an impossible size",
	[STATUS_BAD_CHECKSUM] = "damaged: the data does not match its checksum",
	[STATUS_NOT_BARE] = "a kcodec frame, not a bare stream; leave out --raw",
	[STATUS_Z_TRUNCATED] = "truncated: the .Z file ends within its header or a code",
	[STATUS_Z_BAD_CODE] = "damaged: the .Z file has a code that is not defined",
	[STATUS_Z_NINE_BITS] =
		"damaged: a 9-bit .Z file, which some versions of 'compress -b9' write wrongly",
	[STATUS_Z_OLD_STYLE] =
		"damaged: an old-style .Z file, which some versions of 'compress -C' write wrongly",
	[STATUS_Z_EARLY_CLEAR] =
		"a .Z variant that starts with a clear code, which gzip and compress refuse too",
	[STATUS_Z_NOT_FOR_KERNEL] =
		"a .Z file too large or too padded for the kernel's lzw; use --engine native",
};

static int explain_other_format(const char *name, const struct file_kind *kind, bool raw)
{
	const char *expected = raw ? "a bare stream" : "a kcodec frame or .Z file";

	if (!kind)
		return fail("%s: not %s, nor any format that kcodec knows of", name, expected);
	if (!kind->reader)
		return fail("%s: not %s, but %s", name, expected, kind->name);
	return fail("%s: not %s, but %s; '%s' reads it", name, expected, kind->name, kind->reader);
}

static int explain_no_coder(const char *name, const struct transfer *transfer, enum engine engine)
{
	const char *algorithm = transfer->algorithm;
	bool is_ours = find_codec(algorithm);

	if (!is_ours && !is_stock_algorithm(algorithm))
		return fail("%s: needs the algorithm %s, which this kcodec does not have",
			    name, algorithm);
	if (engine == ENGINE_NATIVE)
		return fail("%s: needs the algorithm %s, which only the kernel engine has", name,
			    algorithm);
	return fail("%s: needs the algorithm %s from the kernel, but %s%s", name, algorithm,
		    kernel_refusal(algorithm, transfer->error),
		    is_ours ? "; or use --engine native" : "");
}

/* The limits of one call. The library's lzw has none, and frames get around the others'. */
static int explain_limit(const char *name, enum status status, const struct transfer *transfer,
			 const struct options *options)
{
	bool is_z_file = !strcmp(transfer->algorithm, Z_ALGORITHM);
	const char *advice = is_z_file ? "use --engine native" : "leave out --raw";

	if (options->command == COMMAND_DECOMPRESS && status == STATUS_KERNEL_LIMIT)
		return fail("%s: too large for the kernel's buffer of %d KiB; use --engine native",
			    name, MAX_KIB);
	if (options->command == COMMAND_DECOMPRESS)
		return fail("%s: too large for a bare %s stream, which holds up to %d KiB", name,
			    transfer->algorithm, MAX_KIB);
	if (status == STATUS_NO_DATA)
		return fail("%s: empty, which a bare stream cannot be; %s", name, advice);
	if (status == STATUS_KERNEL_LIMIT)
		return fail("%s: no space for the stream in the kernel's buffer of %d KiB; %s",
			    name, MAX_KIB, advice);
	return fail("%s: too large for a bare stream, whose limit is %d KiB; %s", name, MAX_KIB,
		    advice);
}

int explain(const char *name, enum status status, const struct transfer *transfer,
	    const struct options *options)
{
	const char *algorithm = transfer->algorithm;

	switch (status) {
	case STATUS_READ_ERROR:
	case STATUS_WRITE_ERROR:
		return fail("%s: %s", name, strerror(-transfer->error));
	case STATUS_CODER_ERROR:
		return fail("%s: %s failed: %s", name, algorithm, strerror(-transfer->error));
	case STATUS_NO_CODER:
		return explain_no_coder(name, transfer, options->engine);
	case STATUS_OTHER_FORMAT:
		return explain_other_format(name, transfer->kind, options->raw);
	case STATUS_BARE_STREAM:
		return fail("%s: %s; '--raw -a %s' reads it", name,
			    options->raw ? "probably the stream of another algorithm" :
					   "not a kcodec frame or .Z file, but perhaps a bare stream",
			    algorithm);
	case STATUS_TRAILING_DATA:
		return fail("%s: damaged: what follows the last frame is %s", name,
			    transfer->kind ? transfer->kind->name : "not a frame");
	case STATUS_NEWER_VERSION:
		return fail("%s: frame version %u needs a newer kcodec; this one reads version %u",
			    name, transfer->version, FRAME_VERSION);
	case STATUS_BAD_STREAM:
		return fail("%s: damaged or truncated: not a valid %s stream", name, algorithm);
	case STATUS_FOREIGN_STREAM:
		return fail("%s: %sdamaged, or from unknown tables or a newer version of %s",
			    name, options->raw ? "some other kind of data, " : "", algorithm);
	case STATUS_FOREIGN_MODULE:
		return fail("%s: the kernel's %s has other tables or is older; use --engine native",
			    name, algorithm);
	case STATUS_NO_DATA:
	case STATUS_TOO_LARGE:
	case STATUS_KERNEL_LIMIT:
		return explain_limit(name, status, transfer, options);
	case STATUS_Z_BAD_WIDTH:
		return fail("%s: a .Z variant with codes of up to %u bits; kcodec reads %d to %d",
			    name, transfer->z_flags & LZW_WIDTH_MASK, LZW_MIN_WIDTH, LZW_MAX_WIDTH);
	default:
		return fail("%s: %s", name, plain_causes[status]);
	}
}

// SPDX-License-Identifier: GPL-2.0-only
/* The commands compress and decompress. */
#include <stdlib.h>
#include <unistd.h>

#include "commands.h"
#include "fail.h"
#include "frame.h"
#include "output.h"

#define MAX_KIB		(KCODEC_MAX_SIZE / 1024)
/* lzw can spend 16 bits on a byte, and other writers of .Z add clear codes and padding. */
#define MAX_STREAM	(4 * KCODEC_MAX_SIZE)

#define Z_ALGORITHM	"lzw"
#define Z_MAGIC		"\x1f\x9d"
#define Z_ADVICE	"; 'gzip -d' reads .Z files of any size"

struct conversion {
	const struct options *options;
	struct input input;
	struct output output;
};

struct buffer {
	u8 *bytes;
	unsigned int length;
};

static _Noreturn void die_of_frame(const struct conversion *conversion, enum frame_status status,
				   const struct frame_job *job)
{
	static const char *const causes[] = {
		[FRAME_EMPTY] = "empty, so truncated or not a kcodec file",
		[FRAME_NOT_A_FRAME] = "not a kcodec frame or .Z file (a bare stream needs --raw)",
		[FRAME_TRAILING_DATA] = "damaged: what follows the last frame is not a frame",
		[FRAME_TRUNCATED] = "truncated: it ends before the frame does",
		[FRAME_BAD_HEADER] = "damaged: the frame's header is invalid",
		[FRAME_BAD_SIZE] = "damaged: a block claims an impossible size",
		[FRAME_BAD_CHECKSUM] = "damaged: the data does not match its checksum",
	};
	const char *name = conversion->input.name;

	switch (status) {
	case FRAME_READ_ERROR:
		die("%s: %s", name, strerror(-job->error));
	case FRAME_WRITE_ERROR:
		die("%s: %s", conversion->output.name, strerror(-job->error));
	case FRAME_CODER_ERROR:
		die("%s: %s failed: %s", name, job->algorithm, strerror(-job->error));
	case FRAME_NO_CODER:
		if (conversion->options->engine == ENGINE_NATIVE)
			die("%s: needs the algorithm %s, which is unknown to the native engine",
			    name, job->algorithm);
		die("%s: needs the algorithm %s from the kernel, but %s", name, job->algorithm,
		    kernel_refusal(job->algorithm, job->error));
	case FRAME_NEWER_VERSION:
		die("%s: frame version %u needs a newer kcodec; this one reads version %u", name,
		    job->version, FRAME_VERSION);
	case FRAME_BAD_STREAM:
		die("%s: damaged or truncated: not a valid %s stream", name, job->algorithm);
	case FRAME_FOREIGN_STREAM:
		die("%s: written with unknown tables or a newer version of %s, or else damaged",
		    name, job->algorithm);
	case FRAME_FOREIGN_MODULE:
		die("%s: the kernel's %s has other tables or is older; use --engine native",
		    name, job->algorithm);
	default:
		die("%s: %s", name, causes[status]);
	}
}

static void open_coder(struct coder *coder, const char *name, enum engine engine)
{
	int err = coder_open(coder, name, engine);

	if (err)
		die_unavailable(name, engine, err);
}

static void begin(struct conversion *conversion, const struct options *options)
{
	const struct stat *source = &conversion->input.status;

	conversion->options = options;
	input_open(&conversion->input, options->file_count ? options->files[0] : NULL);
	refuse_same_file(options->output, source);
	/* What was private stays private. */
	output_open(&conversion->output, options->output, options->force,
		    S_ISREG(source->st_mode) ? (source->st_mode & MODE_PUBLIC) | MODE_PRIVATE :
					       MODE_PUBLIC);
}

static void finish(struct conversion *conversion)
{
	output_commit(&conversion->output);
	input_close(&conversion->input);
}

/* Reads one byte more than @limit, if there is one. */
static struct buffer read_all(struct input *input, unsigned int limit)
{
	struct buffer buffer = { allocate(1, limit + 1) };

	buffer.length = input_read(input, buffer.bytes, limit + 1);
	return buffer;
}

/*
 * One call from @src to the output. Before Linux 6.15 the kernel takes no stream
 * above 128 KiB, so the library steps in unless the kernel was asked for.
 */
static int convert_bare(struct conversion *conversion, struct coder *coder, enum alg_op op,
			struct buffer src)
{
	struct buffer dst = { allocate(1, MAX_STREAM) };
	const struct kcodec *codec = coder->codec;
	int err;

	dst.length = op == ALG_OP_COMPRESS ? MAX_STREAM : KCODEC_MAX_SIZE;
	err = coder_call(coder, op, src.bytes, src.length, dst.bytes, &dst.length);
	if (err && coder->engine == ENGINE_KERNEL && codec &&
	    conversion->options->engine == ENGINE_DEFAULT) {
		coder_close(coder);
		coder_open_native(coder, codec);
		err = coder_call(coder, op, src.bytes, src.length, dst.bytes, &dst.length);
	}
	if (!err)
		output_write(&conversion->output, dst.bytes, dst.length);
	free(dst.bytes);
	return err;
}

static void compress_bare(struct conversion *conversion, struct coder *coder)
{
	struct buffer data = read_all(&conversion->input, KCODEC_MAX_SIZE);
	const char *name = conversion->input.name;
	int err;

	if (!data.length)
		die("%s: empty, which a bare stream cannot be; leave out --raw", name);
	if (data.length > KCODEC_MAX_SIZE)
		die("%s: too large for a bare stream, whose limit is %d KiB; leave out --raw", name,
		    MAX_KIB);

	err = convert_bare(conversion, coder, ALG_OP_COMPRESS, data);
	if (coder_lacked_room(coder, err))
		die("%s: no space for the stream in the kernel's buffer of %d KiB; leave out --raw",
		    name, MAX_KIB);
	if (err)
		die("%s: %s failed: %s", name, coder->name, strerror(-err));
	free(data.bytes);
}

static void compress_frame(struct conversion *conversion, struct coder *coder)
{
	struct frame_job job = { conversion->input.file, conversion->output.file };
	enum frame_status status = frame_write(&job, coder);

	if (status)
		die_of_frame(conversion, status, &job);
}

void run_compress(const struct options *options)
{
	struct conversion conversion;
	struct coder coder;

	open_coder(&coder, options->algorithm ?: DEFAULT_ALGORITHM, options->engine);
	begin(&conversion, options);
	if (!options->force && isatty(fileno(conversion.output.file)))
		die("compressed data is not written to a terminal; use -o, a pipe or -f");

	if (options->raw)
		compress_bare(&conversion, &coder);
	else
		compress_frame(&conversion, &coder);
	finish(&conversion);
	coder_close(&coder);
}

static bool is_z_file(struct buffer stream)
{
	return stream.length >= strlen(Z_MAGIC) && !memcmp(stream.bytes, Z_MAGIC, strlen(Z_MAGIC));
}

static _Noreturn void die_of_bare(const struct conversion *conversion, const struct coder *coder,
				  struct buffer stream, int err)
{
	const char *name = conversion->input.name;
	struct frame_job job = { .error = err };

	if (err == -EMSGSIZE && coder->engine == ENGINE_KERNEL && stream.length > KCODEC_MAX_SIZE)
		die("%s: too large for the kernel's buffer of %d KiB; try --engine native",
		    name, MAX_KIB);
	if (err == -EMSGSIZE || err == -ENOSPC)
		die("%s: too large: its data exceeds the limit of %d KiB a call%s", name, MAX_KIB,
		    is_z_file(stream) ? Z_ADVICE : "");
	memcpy(job.algorithm, coder->name, sizeof(job.algorithm));
	die_of_frame(conversion, diagnose_stream(coder, stream.bytes, stream.length, err), &job);
}

static void decompress_bare(struct conversion *conversion)
{
	const struct options *options = conversion->options;
	struct buffer stream = read_all(&conversion->input, MAX_STREAM);
	const char *algorithm = is_z_file(stream) ? Z_ALGORITHM : DEFAULT_ALGORITHM;
	struct coder coder;
	int err = -EMSGSIZE;

	if (!stream.length)
		die_of_frame(conversion, FRAME_EMPTY, NULL);
	if (!options->raw && !is_z_file(stream))
		die_of_frame(conversion, FRAME_NOT_A_FRAME, NULL);
	if (options->raw && options->algorithm)
		algorithm = options->algorithm;

	open_coder(&coder, algorithm, options->engine);
	if (stream.length <= MAX_STREAM)
		err = convert_bare(conversion, &coder, ALG_OP_DECOMPRESS, stream);
	if (err)
		die_of_bare(conversion, &coder, stream, err);
	coder_close(&coder);
	free(stream.bytes);
}

static void decompress_frames(struct conversion *conversion)
{
	struct frame_job job = { conversion->input.file, conversion->output.file };
	enum frame_status status = frame_read(&job, conversion->options->engine);

	if (status)
		die_of_frame(conversion, status, &job);
}

static int peek(struct input *input)
{
	u8 byte;

	return input_read(input, &byte, 1) ? ungetc(byte, input->file) : EOF;
}

void run_decompress(const struct options *options)
{
	/* A frame names its own algorithm, but a name that nothing knows is still a mistake. */
	int err = options->algorithm ? coder_probe(options->algorithm, options->engine) : 0;
	struct conversion conversion;

	if (err)
		die_unavailable(options->algorithm, options->engine, err);

	begin(&conversion, options);
	if (!options->force && isatty(fileno(conversion.input.file)))
		die("compressed data is not read from a terminal; name a file, or use -f");

	if (options->raw || peek(&conversion.input) == Z_MAGIC[0])
		decompress_bare(&conversion);
	else
		decompress_frames(&conversion);
	finish(&conversion);
}

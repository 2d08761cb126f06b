// SPDX-License-Identifier: GPL-2.0-only
/* Compresses or decompresses each file: picks its format and its output, and sees it through. */
#include <stdlib.h>
#include <unistd.h>

#include "bare.h"
#include "batch.h"
#include "commands.h"
#include "explain.h"
#include "fail.h"
#include "file_kind.h"
#include "file_names.h"
#include "frame.h"
#include "metadata.h"
#include "progress.h"
#include "z_file.h"

/* The work on one file. */
struct conversion {
	const struct options *options;
	const char *path;	/* of the input; NULL or "-" for standard input */
	char *derived_path;	/* of the output, if that is named after the input */
	struct input input;
	struct output output;
	struct transfer transfer;
	bool shows_progress;
};

/* As with gzip and zstd, "kcodec -dcf" is a cat that also decompresses. */
static bool passes_through(const struct conversion *conversion)
{
	const struct transfer *transfer = &conversion->transfer;
	const struct file_kind *kind = identify_file(transfer->ahead, transfer->ahead_length);
	const struct options *options = conversion->options;

	return options->like_gzip && options->to_stdout && options->force && !options->test &&
	       !(kind && kind->is_compressed);
}

/* Runs @convert with the named algorithm. */
static enum status with_coder(struct conversion *conversion, const char *algorithm,
			      enum status (*convert)(struct transfer *, struct coder *))
{
	struct transfer *transfer = &conversion->transfer;
	struct coder coder;
	enum status status;
	int err = coder_open(&coder, algorithm, conversion->options->engine);

	set_algorithm(transfer, algorithm);
	if (err)
		return with_error(transfer, STATUS_NO_CODER, err);
	status = convert(transfer, &coder);
	coder_close(&coder);
	return status;
}

static enum status compress(struct conversion *conversion)
{
	const struct options *options = conversion->options;
	bool is_bare = options->raw || writes_z_file(options);

	if (writes_z_file(options) && options->engine != ENGINE_KERNEL)
		return z_write(&conversion->transfer);
	return with_coder(conversion, options->algorithm ?: DEFAULT_ALGORITHM,
			  is_bare ? bare_write : frame_write);
}

static enum status decompress(struct conversion *conversion)
{
	const struct options *options = conversion->options;
	struct transfer *transfer = &conversion->transfer;
	enum status status = transfer_peek(transfer, MAX_PEEK);
	const char *algorithm = options->raw ? options->algorithm : NULL;

	if (status)
		return status;
	if (starts_like_z_file(transfer->ahead, transfer->ahead_length) &&
	    !strcmp(algorithm ?: Z_ALGORITHM, Z_ALGORITHM))
		return options->engine == ENGINE_KERNEL ?
		       with_coder(conversion, Z_ALGORITHM, bare_read) : z_read(transfer);
	if (options->raw)
		return with_coder(conversion, algorithm ?: DEFAULT_ALGORITHM, bare_read);
	if (starts_like_frame(transfer->ahead, transfer->ahead_length))
		return frame_read(transfer, options->engine);
	return passes_through(conversion) ? transfer_copy(transfer) :
					    diagnose_other_format(transfer);
}

static int report(struct conversion *conversion, enum status status)
{
	if (status == STATUS_WRITE_ERROR)
		return output_fail(&conversion->output, -conversion->transfer.error);
	return explain(conversion->input.name, status, &conversion->transfer, conversion->options);
}

/* Advice about the name would not help with a file that the tool cannot read anyway. */
static int refuse_suffix(struct conversion *conversion)
{
	struct transfer *transfer = &conversion->transfer;
	enum status status = transfer_peek(transfer, MAX_PEEK);

	if (!status && !conversion->options->raw &&
	    !starts_like_frame(transfer->ahead, transfer->ahead_length) &&
	    !starts_like_z_file(transfer->ahead, transfer->ahead_length))
		status = diagnose_other_format(transfer);
	if (status)
		return report(conversion, status);
	return fail("%s: unknown suffix, neither " FRAME_SUFFIX " nor " Z_SUFFIX "; use -o or -c",
		    conversion->path);
}

static int derive_name(struct conversion *conversion)
{
	conversion->derived_path = output_name(conversion->options, conversion->path);
	return conversion->derived_path ? 0 : refuse_suffix(conversion);
}

static int open_input(struct conversion *conversion)
{
	const struct options *options = conversion->options;
	const char *path = conversion->path;
	struct stat status;

	/* This comes first, since opening a FIFO would wait for a writer. */
	if (derives_name(options, path) && !stat(path, &status) && !S_ISREG(status.st_mode) &&
	    !S_ISDIR(status.st_mode))
		return fail("%s: not a regular file; use -o or -c", path);
	if (input_open(&conversion->input, path))
		return -1;
	conversion->transfer.in = conversion->input.file;
	if (!compresses(options) && !options->force && isatty(fileno(conversion->input.file)))
		return fail("compressed data is not read from a terminal; name a file, or use -f");
	return 0;
}

static int open_output(struct conversion *conversion)
{
	const struct options *options = conversion->options;
	const struct stat *source = &conversion->input.status;
	unsigned int flags = options->force ? OUTPUT_REPLACE : 0;
	const char *path = options->output;

	if (options->test)
		return 0;
	if (derives_name(options, conversion->path)) {
		if (derive_name(conversion))
			return -1;
		path = conversion->derived_path;
		flags |= OUTPUT_NO_FOLLOW;
	}
	/* The output of a file is private until it gets that file's permissions. */
	if (refuse_same_file(path, source) ||
	    output_open(&conversion->output, path, flags,
			S_ISREG(source->st_mode) ? MODE_PRIVATE : MODE_PUBLIC))
		return -1;
	conversion->transfer.out = conversion->output.file;
	if (compresses(options) && !options->force && isatty(fileno(conversion->output.file)))
		return fail("compressed data is not written to a terminal; use -o, a pipe or -f");
	return 0;
}

/* The line would mix with data on the terminal, and with a pager's screen behind a pipe. */
static bool wants_progress(const struct conversion *conversion)
{
	const struct options *options = conversion->options;
	FILE *out = conversion->output.file;
	struct stat status;

	if (options->verbosity == QUIET || !isatty(STDERR_FILENO) || (out && isatty(fileno(out))))
		return false;
	return options->verbosity == VERBOSE || compresses(options) || !out ||
	       fstat(fileno(out), &status) || !S_ISFIFO(status.st_mode);
}

static void on_progress(struct transfer *transfer)
{
	struct conversion *conversion = transfer->context;

	output_start_writeback(&conversion->output, transfer->bytes_out);
	if (conversion->shows_progress)
		show_transfer_progress(transfer, &conversion->input);
}

static int run_transfer(struct conversion *conversion)
{
	enum status status;

	conversion->shows_progress = wants_progress(conversion);
	conversion->transfer.on_progress = on_progress;
	conversion->transfer.context = conversion;
	status = compresses(conversion->options) ? compress(conversion) : decompress(conversion);
	if (status)
		return report(conversion, status);
	if (conversion->transfer.z_flags & LZW_RESERVED_FLAGS)
		warn("%s: a .Z variant with the unknown flags 0x%x, which were ignored",
		     conversion->input.name, conversion->transfer.z_flags & LZW_RESERVED_FLAGS);
	return 0;
}

static int commit(struct conversion *conversion)
{
	struct output *output = &conversion->output;
	bool is_file = output->path;

	if (!output->file)
		return 0;
	if (output_flush(output))
		return -1;
	/* With -o, root may write anywhere, and such a file must not become a stranger's. */
	if (is_file && S_ISREG(conversion->input.status.st_mode))
		copy_metadata(output, &conversion->input, conversion->derived_path);
	if (!conversion->options->remove_input || !is_file || is_standard_stream(conversion->path))
		return output_commit(output);
	return output_commit(output) ?: output_sync_name(output) ?:
	       input_remove(&conversion->input);
}

static void print_summary(const struct conversion *conversion)
{
	const struct options *options = conversion->options;
	u64 in = conversion->transfer.bytes_in, out = conversion->transfer.bytes_out;
	double data = compresses(options) ? in : out, stream = compresses(options) ? out : in;

	warn("%s: %llu -> %llu bytes, ratio %.2f, %s%s", conversion->input.name,
	     (unsigned long long)in, (unsigned long long)out, stream ? data / stream : 1,
	     options->test ? "OK" : "written to ", options->test ? "" : conversion->output.name);
}

/* The columns are those of "gzip -l", whose ratio is the share that was saved. */
static void print_listing(const struct conversion *conversion)
{
	u64 stream = conversion->transfer.bytes_in, data = conversion->transfer.bytes_out;
	const char *path = is_standard_stream(conversion->path) ? "stdout" : conversion->path;
	char *name = decompressed_name(conversion->options, path);

	clear_progress_line();
	printf("%19llu %19llu %5.1f%% %s\n", (unsigned long long)stream, (unsigned long long)data,
	       data ? 100 - 100.0 * stream / data : 0, name ?: path);
	free(name);
}

static int convert_file(const struct options *options, const char *path)
{
	struct conversion conversion = { .options = options, .path = path };
	int result = open_input(&conversion) ?: open_output(&conversion) ?:
		     run_transfer(&conversion) ?: commit(&conversion);

	if (!result && options->list_sizes)
		print_listing(&conversion);
	else if (!result && options->verbosity == VERBOSE)
		print_summary(&conversion);
	output_close(&conversion.output);
	input_close(&conversion.input);
	free(conversion.derived_path);
	return result;
}

/* Refuses, before any file is touched, what would go wrong for all of them. */
static void check_request(const struct options *options)
{
	const char *algorithm = options->algorithm ?: DEFAULT_ALGORITHM;
	bool is_bare = compresses(options) && options->raw;
	unsigned int to_stdout = 0;
	int err = 0;

	/* A frame names its own algorithm, but a name that nothing knows is still a mistake. */
	if (compresses(options) || options->algorithm)
		err = coder_probe(algorithm, options->engine);
	if (err)
		die_unavailable(algorithm, options->engine, err);

	for (unsigned int i = 0; i < options->file_count; i++)
		to_stdout += !derives_name(options, options->files[i]);
	if (is_bare && (to_stdout > 1 || (to_stdout && options->recursive)))
		misuse("bare streams and .Z files cannot be concatenated; leave out --raw");
	if (is_bare && to_stdout < options->file_count && !writes_z_file(options))
		misuse("a bare stream has no suffix; use -o or -c");
	if (compresses(options) && has_suffix(options->output ?: "", Z_SUFFIX) &&
	    !writes_z_file(options))
		warn("%s: this will not be a .Z file; '-a " Z_ALGORITHM "' writes one",
		     options->output);
}

void run_convert(const struct options *options)
{
	int result;

	check_request(options);
	if (options->list_sizes && options->verbosity != QUIET)
		printf("%19s %19s  ratio uncompressed_name\n", "compressed", "uncompressed");
	result = convert_batch(options, convert_file);
	clear_progress_line();
	exit_on_failure(result);
}

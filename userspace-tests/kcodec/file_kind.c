// SPDX-License-Identifier: GPL-2.0-only
/* Tells formats apart by their magic numbers. */
#include <ctype.h>

#include "file_kind.h"

#define AT(offset, magic)	offset, sizeof(magic) - 1, magic
#define COMPRESSED(name, reader) { name, reader, true }
#define PLAIN(name, reader)	{ name, reader, false }

static const struct signature {
	size_t offset, length;
	const char *magic;
	struct file_kind kind;
} signatures[] = {
	{ AT(0, "\x1f\x8b"),		COMPRESSED("gzip data", "gzip -dc") },
	{ AT(0, "\x1f\x1e"),		COMPRESSED("data from pack(1)", "gzip -dc") },
	{ AT(0, "\x1f\xa0"),		COMPRESSED("LZH data from SCO's compress -H", "gzip -dc") },
	{ AT(0, "\x1f\x9e"),		COMPRESSED("data from freeze 1 or gzip 0.5", NULL) },
	{ AT(0, "\x1f\x9f"),		COMPRESSED("data from freeze 2", NULL) },
	{ AT(0, "\xff\x1f"),		COMPRESSED("data from compact(1)", NULL) },
	{ AT(0, "BZh"),			COMPRESSED("bzip2 data", "bzip2 -dc") },
	{ AT(0, "\3757zXZ\0"),		COMPRESSED("xz data", "xz -dc") },
	{ AT(0, "\x5d\0\0"),		COMPRESSED("lzma data", "xz -dc") },
	{ AT(0, "LZIP"),		COMPRESSED("lzip data", "lzip -dc") },
	{ AT(0, "\x28\xb5\x2f\xfd"),	COMPRESSED("zstd data", "zstd -dc") },
	{ AT(0, "\x50\x2a\x4d\x18"),	COMPRESSED("zstd data from pzstd", "zstd -dc") },
	{ AT(0, "\x04\x22\x4d\x18"),	COMPRESSED("lz4 data", "lz4 -dc") },
	{ AT(0, "\x02\x21\x4c\x18"),	COMPRESSED("lz4 data in its legacy format", "lz4 -dc") },
	{ AT(0, "\x89LZO\0"),		COMPRESSED("lzop data", "lzop -dc") },
	{ AT(4, "sNaPpY"),		COMPRESSED("Snappy data", NULL) },
	{ AT(0, "\x78\x01"),		COMPRESSED("zlib data", NULL) },
	{ AT(0, "\x78\x9c"),		COMPRESSED("zlib data", NULL) },
	{ AT(0, "\x78\xda"),		COMPRESSED("zlib data", NULL) },
	{ AT(0, "PK\3\4"),		COMPRESSED("a zip archive", "unzip") },
	{ AT(0, "PK\5\6"),		COMPRESSED("an empty zip archive", NULL) },
	{ AT(0, "7z\xbc\xaf\x27\x1c"),	COMPRESSED("a 7z archive", "7z x") },
	{ AT(0, "Rar!\x1a\x07"),	COMPRESSED("a RAR archive", "unrar x") },
	{ AT(0, "MSCF\0"),		COMPRESSED("a Microsoft cabinet", "cabextract") },
	{ AT(0, "SZDD\x88"),		COMPRESSED("data from Microsoft's COMPRESS.EXE", NULL) },
	{ AT(0, "KWAJ\x88"),		COMPRESSED("data from Microsoft's COMPRESS.EXE", NULL) },
	{ AT(0, "\x13\x5d\x65\x8c"),	COMPRESSED("an InstallShield archive", NULL) },
	{ AT(0, "hsqs"),		COMPRESSED("a Squashfs image", "unsquashfs") },
	{ AT(257, "ustar"),		PLAIN("an uncompressed tar archive", "tar -xf") },
	{ AT(0, "07070"),		PLAIN("an uncompressed cpio archive", NULL) },
	{ AT(0, "!<arch>\n"),		PLAIN("an ar archive or a Debian package", "ar x") },
	{ AT(0, "\xed\xab\xee\xdb"),	PLAIN("an RPM package", NULL) },
	{ AT(0, "\177ELF"),		PLAIN("an ELF program or object", NULL) },
	{ AT(0, "\x89PNG"),		PLAIN("a PNG image", NULL) },
	{ AT(0, "\xff\xd8\xff"),	PLAIN("a JPEG image", NULL) },
	{ AT(0, "GIF8"),		PLAIN("a GIF image", NULL) },
	{ AT(0, "%PDF-"),		PLAIN("a PDF document", NULL) },
	{ AT(0, "<!DOCTYPE html"),	PLAIN("an HTML page", NULL) },
	{ AT(0, "<!DOCTYPE HTML"),	PLAIN("an HTML page", NULL) },
	{ AT(0, "<!doctype html"),	PLAIN("an HTML page", NULL) },
	{ AT(0, "<html"),		PLAIN("an HTML page", NULL) },
};

/* Text has no control characters but white space, and is mostly ASCII. */
static bool is_text(const u8 *bytes, size_t length)
{
	size_t ascii = 0;

	for (size_t i = 0; i < length; i++) {
		if (iscntrl(bytes[i]) && !isspace(bytes[i]))
			return false;
		ascii += isascii(bytes[i]);
	}
	return ascii > length * 3 / 4;
}

const struct file_kind *identify_file(const u8 *bytes, size_t length)
{
	static const struct file_kind text = PLAIN("plain text", NULL);

	for (size_t i = 0; i < ARRAY_SIZE(signatures); i++) {
		const struct signature *known = &signatures[i];

		if (length >= known->offset + known->length &&
		    !memcmp(bytes + known->offset, known->magic, known->length))
			return &known->kind;
	}
	return is_text(bytes, length) ? &text : NULL;
}

// SPDX-License-Identifier: GPL-2.0-only
/* ext4 on zram survives being filled to the brim, unmounted and read again. */
#include <fcntl.h>
#include <sys/mount.h>
#include <sys/stat.h>

#include "lib/harness.h"
#include "pages.h"
#include "zram.h"

#define MOUNT_POINT	"/tmp/ext4"
#define LEAST_FILES	8
#define TIMEOUT_S	600

FIXTURE(ext4) {};

FIXTURE_VARIANT(ext4) {
	const char *algorithm;
};

#define KCODEC(id, name) FIXTURE_VARIANT_ADD(ext4, id) { name };
#include "codecs/list.h"

FIXTURE_SETUP(ext4)
{
	zram_create(variant->algorithm, NULL);
	/* The features by name, since the guest has no mke2fs.conf. */
	shell("./mke2fs -q -F -b %ld -O has_journal,extent,flex_bg,metadata_csum " ZRAM_DEVICE,
	      PAGE_BYTES);
	mkdir(MOUNT_POINT, 0755);
}

FIXTURE_TEARDOWN_PARENT(ext4)
{
	umount(MOUNT_POINT);
	zram_destroy();
}

/* Heap and noise in turn, each file from another offset and ending inside a page. */
static const char *contents(int number, ssize_t *size)
{
	int skipped = number * 1001 + 1;

	*size = (number % 2 ? NOISE_PAGES : HEAP_PAGES) * PAGE_BYTES - skipped;
	return (number % 2 ? noise_pages : heap_pages) + skipped;
}

static int open_file(int number, int flags)
{
	char path[64];

	snprintf(path, sizeof(path), MOUNT_POINT "/%d", number);
	return open(path, flags, 0644);
}

/* Returns the bytes that fitted, and sets @full if that was not all. */
static ssize_t write_file(int number, bool *full)
{
	int file = open_file(number, O_WRONLY | O_CREAT);
	ssize_t size, written;
	const char *data = contents(number, &size);

	written = write(file, data, size);
	*full = written != size;
	if (written < 0 && errno == ENOSPC)
		written = 0;
	return fsync(file) || close(file) ? -1 : written;
}

/* Returns the file's length, or -1 if it does not start as it should. */
static ssize_t verify_file(int number)
{
	static char buffer[HEAP_BYTES];
	int file = open_file(number, O_RDONLY);
	ssize_t size, length = read(file, buffer, sizeof(buffer));
	const char *data = contents(number, &size);

	close(file);
	return length < 0 || length > size || memcmp(buffer, data, length) ? -1 : length;
}

TEST_F_TIMEOUT(ext4, fill_unmount_compare, TIMEOUT_S)
{
	long written = 0, verified = 0;
	struct zram_stats stats;
	bool full = false;
	int files = 0;

	ASSERT_EQ(0, mount(ZRAM_DEVICE, MOUNT_POINT, "ext4", 0, NULL));
	while (!full) {
		ssize_t length = write_file(files++, &full);

		ASSERT_LE(0, length);
		written += length;
	}
	ASSERT_EQ(0, umount(MOUNT_POINT));
	EXPECT_LE(LEAST_FILES, files);

	stats = zram_stats();
	EXPECT_LE(written, stats.data_bytes);
	EXPECT_GT(written, stats.compressed_bytes);

	put("/proc/sys/vm/drop_caches", "1");
	ASSERT_EQ(0, mount(ZRAM_DEVICE, MOUNT_POINT, "ext4", MS_RDONLY, NULL));
	for (int i = 0; i < files; i++) {
		ssize_t length = verify_file(i);

		ASSERT_LE(0, length) TH_LOG("file %d differs", i);
		verified += length;
	}
	EXPECT_EQ(written, verified);
}

TEST_HARNESS_MAIN

/* SPDX-License-Identifier: GPL-2.0-only */
/* Modules, kernel files and the kernel log. Every failure is a negative errno. */
#ifndef KSELFTEST_GUEST_H
#define KSELFTEST_GUEST_H

#include <stdbool.h>
#include <stddef.h>

struct module_image {
	void *bytes;
	size_t size;
};

int guest_read_module(const char *name, struct module_image *image);
int guest_load_module(const struct module_image *image);
int guest_modprobe(const char *name);
bool guest_has_module(const char *name);

/* It also succeeds if the module was not loaded. */
int guest_unload_module(const char *name);

/* This covers kcodec and algif_compression. */
int guest_unload_modules(void);

/* Tells whether /proc/crypto has an algorithm with that name and type. */
bool guest_has_algorithm(const char *name, const char *type);

/* Kernels before 6.15 have the legacy interface, and cap both buffers at 128 KiB. */
bool guest_has_old_crypto_api(void);
bool guest_has_debug_kernel(void);

int guest_write(const char *path, const char *text);

/* Returns the number at the start of the file. */
long guest_read_number(const char *path);

/* Moves this process into a control group that counts its memory. */
#define GUEST_CGROUP "/sys/fs/cgroup/kselftest/"
int guest_join_cgroup(void);

void guest_clear_log(void);
bool guest_log_has(const char *text);

#endif /* KSELFTEST_GUEST_H */

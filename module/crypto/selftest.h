/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef KCODEC_SELFTEST_H
#define KCODEC_SELFTEST_H

/* Returns 0, -ENOMEM, or -ELIBBAD after logging which algorithm is at fault. */
int kcodec_selftest(void);

#endif /* KCODEC_SELFTEST_H */

/* SPDX-License-Identifier: GPL-2.0-only */
/* How the crypto API and its sockets differ between kernels, from 6.1 up. */
#ifndef KCODEC_COMPAT_CRYPTO_H
#define KCODEC_COMPAT_CRYPTO_H

#include <crypto/acompress.h>
#include <linux/mm.h>
#include <linux/scatterlist.h>
#include <linux/sizes.h>
#include <linux/socket.h>
#include <linux/version.h>

/* Until 6.5, splice() had its own flag for "more follows". */
#ifdef MSG_SENDPAGE_NOTLAST
#define MSG_MORE_FLAGS			(MSG_MORE | MSG_SENDPAGE_NOTLAST)
#else
#define MSG_MORE_FLAGS			MSG_MORE
#endif

/* 7.2 removed the type and mask from an AF_ALG type's bind(). */
#if LINUX_VERSION_CODE < KERNEL_VERSION(7, 2, 0)
#define AF_ALG_BIND_PARAMS(name)	const char *name, u32 type, u32 mask
#else
#define AF_ALG_BIND_PARAMS(name)	const char *name
#endif

/* 6.16 gathered the context callbacks of struct scomp_alg in a member. */
#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 16, 0)
#define SCOMP_CTX_OPS(alloc, free)	.alloc_ctx = alloc, .free_ctx = free
#else
#define SCOMP_CTX_OPS(alloc, free)	.streams = { .alloc_ctx = alloc, .free_ctx = free }
#endif

/*
 * 6.15 removed the legacy interface, tied scomp contexts to CPUs instead of
 * requests, dropped scomp's bounce buffers, and let acomp take virtual addresses.
 */
#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 15, 0)

#define HAVE_LEGACY_COMPRESS
#define SCOMP_ALLOC_PARAMS		struct crypto_scomp *tfm
#define SCOMP_FREE_PARAMS(ctx)		struct crypto_scomp *tfm, void *ctx

/* scomp lowers any larger capacity to this, the size of its bounce buffers. */
#define ACOMP_MAX_BUFFER		SZ_128K

static inline int sg_table_of_kvmalloc(struct sg_table *table, const u8 *buf, unsigned int len)
{
	unsigned int step = is_vmalloc_addr(buf) ? PAGE_SIZE : len;
	struct scatterlist *sg;
	int err, i;

	err = sg_alloc_table(table, DIV_ROUND_UP(len, step), GFP_KERNEL);
	if (err)
		return err;

	for_each_sgtable_sg(table, sg, i) {
		if (is_vmalloc_addr(buf))
			sg_set_page(sg, vmalloc_to_page(buf + i * step),
				    min(step, len - i * step), 0);
		else
			sg_set_buf(sg, buf, len);
	}
	return 0;
}

/* Calls @run on @req with two non-empty buffers from kvmalloc(). */
static inline int acomp_run_kvmalloc(int (*run)(struct acomp_req *req), struct acomp_req *req,
				     const u8 *src, unsigned int slen, u8 *dst, unsigned int dlen)
{
	struct sg_table in = {}, out = {};
	int err;

	err = sg_table_of_kvmalloc(&in, src, slen) ?: sg_table_of_kvmalloc(&out, dst, dlen);
	if (!err) {
		acomp_request_set_params(req, in.sgl, out.sgl, slen, dlen);
		err = run(req);
	}
	sg_free_table(&out);
	sg_free_table(&in);
	return err;
}

/*
 * Compresses into more room than ACOMP_MAX_BUFFER, through the legacy algorithm
 * of the same name as @tfm. The first call allocates that in *@twin. Returns
 * -EMSGSIZE if there is none.
 */
static inline int comp_twin_compress(struct crypto_comp **twin, struct crypto_acomp *tfm,
				     const u8 *src, unsigned int slen, u8 *dst, unsigned int *dlen)
{
	if (!*twin) {
		const char *name = crypto_tfm_alg_name(crypto_acomp_tfm(tfm));
		struct crypto_comp *found = crypto_alloc_comp(name, 0, 0);

		if (IS_ERR(found))
			return PTR_ERR(found) == -ENOENT ? -EMSGSIZE : PTR_ERR(found);
		*twin = found;
	}
	return crypto_comp_compress(*twin, src, slen, dst, dlen);
}

static inline void comp_twin_free(struct crypto_comp *twin)
{
	if (twin)
		crypto_free_comp(twin);
}

#else

#define SCOMP_ALLOC_PARAMS		void
#define SCOMP_FREE_PARAMS(ctx)		void *ctx

#define ACOMP_MAX_BUFFER		UINT_MAX

/* This passes no scatterlist, because scomp would copy a fragmented source into a single page. */
static inline int acomp_run_kvmalloc(int (*run)(struct acomp_req *req), struct acomp_req *req,
				     const u8 *src, unsigned int slen, u8 *dst, unsigned int dlen)
{
	acomp_request_set_src_nondma(req, src, slen);
	acomp_request_set_dst_nondma(req, dst, dlen);
	return run(req);
}

/* acomp takes any capacity here, so no request needs a twin. */
struct crypto_comp;

static inline int comp_twin_compress(struct crypto_comp **twin, struct crypto_acomp *tfm,
				     const u8 *src, unsigned int slen, u8 *dst, unsigned int *dlen)
{
	return -EMSGSIZE;
}

static inline void comp_twin_free(struct crypto_comp *twin)
{
}

#endif

#endif /* KCODEC_COMPAT_CRYPTO_H */

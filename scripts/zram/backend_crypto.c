// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Since Linux 6.12, zram calls its compression libraries directly, and refuses
 * an algorithm that only the crypto API offers. This backend takes any name
 * that no other backend claims, and looks it up there.
 */
#define pr_fmt(fmt) "zram: " fmt

#include <crypto/acompress.h>
#include <linux/err.h>
#include <linux/mutex.h>
#include <linux/string.h>

#include "backend_crypto.h"

/* The constant's name before Linux 6.16. */
#ifdef ZCOMP_PARAM_NO_LEVEL
#define ZCOMP_PARAM_NOT_SET ZCOMP_PARAM_NO_LEVEL
#endif

/* A kernel with every compressor has about 40 names, its drivers' names included. */
#define MAX_NAMES 64

/*
 * zram compresses into vmalloc memory. acomp takes such addresses from Linux
 * 6.15 on, which is also the release that removed crypto_comp.
 */
#ifdef CRYPTO_ACOMP_REQ_DST_NONDMA

/* An accelerator would pass vmalloc memory on to software, so ask for software. */
static bool has_algorithm(const char *name)
{
	return crypto_has_acomp(name, 0, CRYPTO_ALG_ASYNC);
}

/*
 * The CPUs share one transform. Freeing it takes a lock under which the crypto
 * API allocates memory, and zram frees a CPU's context under a lock that reclaim
 * takes. A transform for each CPU could therefore deadlock when one goes offline.
 */
static void *alloc_shared(char *name)
{
	return crypto_alloc_acomp(name, 0, CRYPTO_ALG_ASYNC);
}

static void free_shared(void *tfm)
{
	crypto_free_acomp(tfm);
}

static void *alloc_context(void *tfm)
{
	return acomp_request_alloc(tfm) ?: ERR_PTR(-ENOMEM);
}

static void free_context(void *context)
{
	acomp_request_free(context);
}

static int transform(void *context, bool compress, const struct zcomp_req *req,
		     unsigned int *dlen)
{
	struct acomp_req *areq = context;
	int ret;

	acomp_request_set_callback(areq, 0, NULL, NULL);
	acomp_request_set_src_nondma(areq, req->src, req->src_len);
	acomp_request_set_dst_nondma(areq, req->dst, *dlen);
	ret = compress ? crypto_acomp_compress(areq) : crypto_acomp_decompress(areq);
	*dlen = areq->dlen;
	return ret;
}

#else

static bool has_algorithm(const char *name)
{
	return crypto_has_comp(name, 0, 0);
}

/* Such a transform holds its own workspace, so the CPUs can share only the name. */
static void *alloc_shared(char *name)
{
	return name;
}

static void free_shared(void *name)
{
}

static void *alloc_context(void *name)
{
	return crypto_alloc_comp(name, 0, 0);
}

static void free_context(void *context)
{
	crypto_free_comp(context);
}

static int transform(void *context, bool compress, const struct zcomp_req *req,
		     unsigned int *dlen)
{
	if (compress)
		return crypto_comp_compress(context, req->src, req->src_len, req->dst, dlen);
	return crypto_comp_decompress(context, req->src, req->src_len, req->dst, dlen);
}

#endif

/* drv_data arrives with the algorithm's name, and leaves with what the CPUs share. */
static int setup_params_crypto(struct zcomp_params *params)
{
	char *name = params->drv_data;
	void *shared;

	/* zram calls release_params_crypto() after a failure too. */
	params->drv_data = NULL;

	/* The crypto API cannot pass on a level or a dictionary. */
	if (params->dict_sz || params->level != ZCOMP_PARAM_NOT_SET) {
		pr_err("%s takes neither a level nor a dictionary\n", name);
		return -EOPNOTSUPP;
	}

	shared = alloc_shared(name);
	if (IS_ERR(shared))
		return PTR_ERR(shared);
	params->drv_data = shared;
	return 0;
}

static void release_params_crypto(struct zcomp_params *params)
{
	if (params->drv_data)
		free_shared(params->drv_data);
	/* The device's next backend would take the pointer for its own data, and free it. */
	params->drv_data = NULL;
}

static int create_crypto(struct zcomp_params *params, struct zcomp_ctx *ctx)
{
	void *context = alloc_context(params->drv_data);

	if (IS_ERR(context))
		return PTR_ERR(context);
	ctx->context = context;
	return 0;
}

static void destroy_crypto(struct zcomp_ctx *ctx)
{
	if (ctx->context)
		free_context(ctx->context);
	ctx->context = NULL;
}

static int compress_crypto(struct zcomp_params *params, struct zcomp_ctx *ctx,
			   struct zcomp_req *req)
{
	unsigned int dlen = req->dst_len;
	int ret = transform(ctx->context, true, req, &dlen);

	if (!ret)
		req->dst_len = dlen;
	return ret;
}

static int decompress_crypto(struct zcomp_params *params, struct zcomp_ctx *ctx,
			     struct zcomp_req *req)
{
	unsigned int dlen = req->dst_len;
	int ret = transform(ctx->context, false, req, &dlen);

	/* A short result would leave stale bytes in the rest of the page. */
	if (!ret && dlen != req->dst_len)
		return -EBADMSG;
	return ret;
}

static const struct zcomp_ops crypto_ops = {
	.compress	= compress_crypto,
	.decompress	= decompress_crypto,
	.create_ctx	= create_crypto,
	.destroy_ctx	= destroy_crypto,
	.setup_params	= setup_params_crypto,
	.release_params	= release_params_crypto,
};

/*
 * zram expects a backend to have one name, and to last as long as the driver.
 * Each name that is found therefore gets its own copy of the operations.
 */
struct named_backend {
	struct zcomp_ops ops;
	char name[CRYPTO_MAX_ALG_NAME];
};

static struct named_backend named_backends[MAX_NAMES];
static unsigned int named_count;
static DEFINE_MUTEX(named_lock);

static struct named_backend *find_named(const char *name)
{
	lockdep_assert_held(&named_lock);

	for (unsigned int i = 0; i < named_count; i++) {
		if (sysfs_streq(name, named_backends[i].name))
			return &named_backends[i];
	}
	return NULL;
}

static struct named_backend *add_named(const char *name)
{
	struct named_backend *backend;

	if (named_count == MAX_NAMES) {
		pr_err("cannot use more than %d names of the crypto API\n", MAX_NAMES);
		return NULL;
	}
	backend = &named_backends[named_count++];
	strscpy(backend->name, name);
	backend->ops = crypto_ops;
	backend->ops.name = backend->name;
	return backend;
}

const struct zcomp_ops *kcodec_zram_find(const char *name)
{
	char bare_name[CRYPTO_MAX_ALG_NAME];
	ssize_t length = strscpy(bare_name, name);
	struct named_backend *backend;

	/* Some kernels pass on the newline of a write to sysfs. */
	if (length > 0 && bare_name[length - 1] == '\n')
		bare_name[--length] = '\0';
	if (length <= 0 || !has_algorithm(bare_name))
		return NULL;

	guard(mutex)(&named_lock);
	backend = find_named(bare_name) ?: add_named(bare_name);
	return backend ? &backend->ops : NULL;
}

bool kcodec_zram_serves(const char *name)
{
	guard(mutex)(&named_lock);
	return find_named(name);
}

void kcodec_zram_bind(struct zcomp *comp)
{
	if (comp->ops->setup_params == setup_params_crypto)
		comp->params->drv_data = (void *)comp->ops->name;
}

// SPDX-License-Identifier: GPL-2.0-only
#include <linux/err.h>
#include <linux/slab.h>
#include <linux/vmalloc.h>

#include "crypto/context.h"

static_assert(PAGE_SIZE % KCODEC_WORKSPACE_ALIGN == 0);

/*
 * zswap and zram keep a context for each CPU, and set them up when memory may
 * be fragmented. vmalloc() suits that, because it neither rounds up to a power
 * of two nor needs contiguous pages. A socket can own a context too, so the
 * memory is charged to the caller's control group.
 */
struct kcodec_context *kcodec_context_alloc(const struct kcodec *codec)
{
	struct kcodec_context *context = kmalloc(sizeof(*context), GFP_KERNEL_ACCOUNT);

	if (!context)
		return ERR_PTR(-ENOMEM);

	context->codec = codec;
	context->workspace = __vmalloc(codec->workspace_size ?: 1, GFP_KERNEL_ACCOUNT);
	if (!context->workspace) {
		kfree(context);
		return ERR_PTR(-ENOMEM);
	}
	return context;
}

void kcodec_context_free(struct kcodec_context *context)
{
	/* The workspace holds pieces of the last input. */
	kvfree_sensitive(context->workspace, context->codec->workspace_size);
	kfree(context);
}

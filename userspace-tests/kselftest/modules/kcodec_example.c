// SPDX-License-Identifier: GPL-2.0-only
/* Compresses a text and gets it back, through the acomp API. */
#define pr_fmt(fmt) KBUILD_MODNAME ": " fmt

#include <crypto/acompress.h>
#include <linux/module.h>
#include <linux/scatterlist.h>
#include <linux/slab.h>
#include <linux/string.h>

static char *algorithm = "lzhuff";
module_param(algorithm, charp, 0444);
MODULE_PARM_DESC(algorithm, "name of the compressor");

static char text[PAGE_SIZE] = "how much wood would a woodchuck chuck if a woodchuck could";
module_param_string(text, text, sizeof(text), 0444);
MODULE_PARM_DESC(text, "what to compress");

static unsigned int stream_size;
module_param(stream_size, uint, 0444);
MODULE_PARM_DESC(stream_size, "the result: bytes that the text was compressed to");

/* Scatterlists want kmalloc() memory: not the stack, vmalloc() or a module's data. */
struct buffers {
	u8 input[PAGE_SIZE];
	u8 stream[2 * PAGE_SIZE];	/* enough for any page and algorithm */
	u8 output[PAGE_SIZE];
};

/* Returns the length of the result, or a negative error. */
static int transform(struct acomp_req *req, int (*operation)(struct acomp_req *req),
		     const void *src, unsigned int slen, void *dst, unsigned int capacity)
{
	struct scatterlist in, out;
	DECLARE_CRYPTO_WAIT(wait);

	sg_init_one(&in, src, slen);
	sg_init_one(&out, dst, capacity);
	acomp_request_set_params(req, &in, &out, slen, capacity);
	acomp_request_set_callback(req, CRYPTO_TFM_REQ_MAY_BACKLOG, crypto_req_done, &wait);

	return crypto_wait_req(operation(req), &wait) ?: req->dlen;
}

static int round_trip(struct acomp_req *req, struct buffers *b)
{
	int length = strscpy(b->input, text, sizeof(b->input));
	int ret;

	ret = transform(req, crypto_acomp_compress, b->input, length,
			b->stream, sizeof(b->stream));
	if (ret < 0)
		return ret;
	stream_size = ret;

	ret = transform(req, crypto_acomp_decompress, b->stream, stream_size,
			b->output, sizeof(b->output));
	if (ret < 0)
		return ret;
	/* A stream has no checksum, so check at least the length that you expect. */
	if (ret != length || memcmp(b->input, b->output, length))
		return -EBADMSG;

	pr_info("%s: %d bytes to %u and back\n", algorithm, length, stream_size);
	return 0;
}

static int __init example_init(void)
{
	struct crypto_acomp *tfm;
	struct acomp_req *req;
	struct buffers *b;
	int ret = -ENOMEM;

	/* Loads the algorithm's module, and holds it until the transform is freed. */
	tfm = crypto_alloc_acomp(algorithm, 0, 0);
	if (IS_ERR(tfm))
		return PTR_ERR(tfm);

	req = acomp_request_alloc(tfm);
	if (!req)
		goto free_tfm;

	b = kmalloc(sizeof(*b), GFP_KERNEL);
	if (!b)
		goto free_req;

	ret = round_trip(req, b);
	kfree(b);
free_req:
	acomp_request_free(req);
free_tfm:
	crypto_free_acomp(tfm);
	return ret;
}
module_init(example_init);

static void __exit example_exit(void)
{
}
module_exit(example_exit);

MODULE_DESCRIPTION("Example user of the kcodec algorithms");
MODULE_LICENSE("GPL");

# SPDX-License-Identifier: GPL-2.0-only
# The codec sources, as patterns under module/. The kernel module and every
# host build compile exactly these.
CODEC_PATTERNS := coding/*.c search/*.c modes/*/*.c codecs/*.c codecs/*/*.c codecs/*/retired/*.c \
	tables/*.c

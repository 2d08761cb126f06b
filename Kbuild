# SPDX-License-Identifier: GPL-2.0-only

include $(src)/module/sources.mk
kcodec-objects = $(patsubst $(src)/%.c,%.o,$(sort $(wildcard $(addprefix $(src)/module/,$(1)))))

obj-m += kcodec.o algif_compression.o
kcodec-y := $(call kcodec-objects,crypto/*.c $(CODEC_PATTERNS))
algif_compression-y := $(call kcodec-objects,af_alg/*.c)

ccflags-y += -I$(src)/module

# The codecs run at the bottom of memory reclaim. Sanitizers pad every frame.
ifeq ($(CONFIG_KASAN)$(CONFIG_KCSAN)$(CONFIG_KMSAN),)
ccflags-y += -Wframe-larger-than=512
endif

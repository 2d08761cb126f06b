# SPDX-License-Identifier: GPL-2.0-only

include $(src)/module/sources.mk
kcodec-objects = $(patsubst $(src)/%.c,%.o,$(sort $(wildcard $(addprefix $(src)/module/,$(1)))))

obj-m += kcodec.o
kcodec-y := $(call kcodec-objects,crypto/*.c $(CODEC_PATTERNS))

# The socket type needs the kernel's AF_ALG, and the algorithms do not.
ifdef CONFIG_CRYPTO_USER_API
obj-m += algif_compression.o
algif_compression-y := $(call kcodec-objects,af_alg/*.c)
endif

ccflags-y += -I$(src)/module

# dkms.conf has the version. A copy inside a kernel's tree has none but the kernel's.
kcodec-version := $(shell sed -n 's/^PACKAGE_VERSION=//p' $(src)/dkms.conf 2>/dev/null)
ccflags-y += $(if $(kcodec-version),-DKCODEC_VERSION='$(kcodec-version)')

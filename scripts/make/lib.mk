# SPDX-License-Identifier: GPL-2.0-only
# The codecs as a host library, and the flags that all host code shares.

include module/sources.mk
CODEC_SOURCES := $(sort $(wildcard $(addprefix module/,$(CODEC_PATTERNS))))

CFLAGS ?= -O2 -g
HOST_FLAGS := -std=gnu11 -Wall -Wextra -Wno-unused-parameter -Wno-sign-compare \
	-Wmissing-prototypes -Imodule -MMD -MP

# The kernel's code generation, so that the library behaves and times alike.
KERNEL_FLAGS := -fPIC -fno-strict-aliasing -fno-strict-overflow -funsigned-char
KERNEL_FLAGS_x86_64 := -mno-sse -mno-sse2 -mno-mmx -mno-80387 -mno-red-zone -fno-jump-tables
KERNEL_FLAGS_i686 := -mno-sse -mno-sse2 -mno-mmx -mno-80387
KERNEL_FLAGS_aarch64 := -mgeneral-regs-only
kernel_flags = $(KERNEL_FLAGS) $(KERNEL_FLAGS_$(firstword $(subst -, ,$(shell $(1) -dumpmachine))))

# $(call codec_library,DIR,COMPILER,FLAGS) gives the rules for DIR/libkcodec.a.
define codec_library
$(1)/libkcodec.a: $(CODEC_SOURCES:module/%.c=$(1)/lib/%.o)
	rm -f $$@ && $$(AR) qcs $$@ $$^

$(1)/lib/%.o: module/%.c
	@mkdir -p $$(@D)
	$(2) $$(HOST_FLAGS) $$(call kernel_flags,$(2)) $(3) -c -o $$@ $$<

-include $(CODEC_SOURCES:module/%.c=$(1)/lib/%.d)
endef

$(eval $(call codec_library,$(BUILD),$$(CC),$$(CPPFLAGS) $$(CFLAGS)))

## lib: build/libkcodec.a, from the module's own sources
.PHONY: lib
lib: $(BUILD)/libkcodec.a

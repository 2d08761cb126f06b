# SPDX-License-Identifier: GPL-2.0-only
# The codecs on other CPUs, under qemu-user.

CROSS_CPUS := aarch64 i686 s390x
CROSS_PACKAGES := qemu-user $(CROSS_CPUS:%=gcc-%-linux-gnu) \
	libc6-dev-arm64-cross libc6-dev-i386-cross libc6-dev-s390x-cross
CROSS_SOURCES := userspace-tests/cross/streams.c \
	$(addprefix userspace-tests/unit/lib/,samples.c calls.c guard.c)

# $(call cross_program,CPU,COMPILER)
define cross_program
$(call codec_library,$(BUILD)/cross/$(1),$(2),-O2)
$(CODEC_SOURCES:module/%.c=$(BUILD)/cross/$(1)/lib/%.o): | cross-packages

$(BUILD)/cross/$(1)/streams: $(CROSS_SOURCES) $(BUILD)/cross/$(1)/libkcodec.a
	$(2) $$(filter-out -M%,$$(HOST_FLAGS)) -O2 -static -o $$@ $$^
endef

$(eval $(call cross_program,host,$$(CC)))
$(foreach cpu,$(CROSS_CPUS),$(eval $(call cross_program,$(cpu),$(cpu)-linux-gnu-gcc)))

.PHONY: cross-packages test-cross

cross-packages:
	@scripts/need $(CROSS_PACKAGES)

## test-cross: check that aarch64, i686 and s390x write and read the same bytes
test-cross: $(patsubst %,$(BUILD)/cross/%/streams,host $(CROSS_CPUS))
	@scripts/test/cross $(BUILD)/cross $(CROSS_CPUS)

LONG_SUITES += test-cross

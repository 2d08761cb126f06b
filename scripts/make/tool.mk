# SPDX-License-Identifier: GPL-2.0-only
# The kcodec tool. It needs only a compiler; the benchmark's peers are linked
# where their libraries are installed. PEERS= narrows the choice.

TOOL_DIR := userspace-tests/kcodec
TOOL_SOURCES := $(wildcard $(TOOL_DIR)/*.c $(TOOL_DIR)/bench/*.c)
TOOL_FLAGS = $(HOST_FLAGS) -Wno-missing-field-initializers -I$(TOOL_DIR) -D_GNU_SOURCE \
	-D_FILE_OFFSET_BITS=64 -DKCODEC_VERSION='"$(VERSION)"'
VERSION ?= 1.0

PEERS ?= lz4 lzo deflate zstd huff0
PEER_PACKAGES := liblz4-dev liblzo2-dev zlib1g-dev libzstd-dev
PEER_LIBRARY_lz4 := liblz4.so
PEER_LIBRARY_lzo := liblzo2.so
PEER_LIBRARY_deflate := libz.so
PEER_LIBRARY_zstd := libzstd.so
PEER_LIBRARY_huff0 := libzstd.a

FOUND_PEERS := $(foreach peer,$(PEERS),\
	$(if $(filter /%,$(shell $(CC) -print-file-name=$(PEER_LIBRARY_$(peer)))),$(peer)))
# Sorted, libzstd.a precedes libzstd.so, so zstd and huff0 come from one build.
PEER_LIBS := -Wl,--as-needed $(sort $(foreach peer,$(FOUND_PEERS),-l:$(PEER_LIBRARY_$(peer))))

# $(call tool_objects,DIR)
tool_objects = $(TOOL_SOURCES:$(TOOL_DIR)/%.c=$(1)/tool/%.o) $(FOUND_PEERS:%=$(1)/tool/peers/%.o)

# $(call tool_program,DIR,FLAGS) gives the rules for DIR/kcodec, on DIR/libkcodec.a.
define tool_program
$(1)/kcodec: $(call tool_objects,$(1)) $(1)/libkcodec.a $(BUILD)/tool/peers.list
	$$(CC) $(2) $$(LDFLAGS) -o $$@ $$(filter %.o %.a,$$^) $(PEER_LIBS) -lm

$(1)/tool/%.o: $(TOOL_DIR)/%.c
	@mkdir -p $$(@D)
	$$(CC) $$(TOOL_FLAGS) $(2) -c -o $$@ $$<

-include $(patsubst %.o,%.d,$(call tool_objects,$(1)))
endef

$(eval $(call tool_program,$(BUILD),$$(CPPFLAGS) $$(CFLAGS)))

# Touched when a peer comes or goes, so that the tool is linked again.
$(BUILD)/tool/peers.list: check-peers
	@mkdir -p $(@D)
	@echo $(FOUND_PEERS) | cmp -s - $@ || echo $(FOUND_PEERS) >$@

.PHONY: tool check-peers
all: tool

## tool: build/kcodec
tool: $(BUILD)/kcodec

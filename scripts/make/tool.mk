# SPDX-License-Identifier: GPL-2.0-only
# The kcodec tool. It needs only a compiler; the benchmark's peers are linked
# where their libraries are installed. PEERS= narrows the choice.

VERSION := $(shell sed -n 's/^PACKAGE_VERSION="\(.*\)"/\1/p' dkms.conf)

TOOL_DIR := userspace-tests/kcodec
TOOL_SOURCES := $(wildcard $(TOOL_DIR)/*.c $(TOOL_DIR)/bench/*.c)
TOOL_FLAGS = $(HOST_FLAGS) -Wno-missing-field-initializers -I$(TOOL_DIR) -D_GNU_SOURCE \
	-D_FILE_OFFSET_BITS=64 -DKCODEC_VERSION='"$(VERSION)"'

ALL_PEERS := lz4 lzo deflate zstd huff0
PEERS ?= $(ALL_PEERS)
PEER_PACKAGES := liblz4-dev liblzo2-dev zlib1g-dev libzstd-dev
PEER_LIBRARY_lz4 := liblz4.so
PEER_LIBRARY_lzo := liblzo2.so
PEER_LIBRARY_deflate := libz.so
PEER_LIBRARY_zstd := libzstd.so
PEER_LIBRARY_huff0 := libzstd.a

FOUND_PEERS := $(foreach peer,$(PEERS),\
	$(if $(filter /%,$(shell $(CC) -print-file-name=$(PEER_LIBRARY_$(peer)))),$(peer)))
# Sorted, libzstd.a precedes libzstd.so, so zstd and huff0 come from one build.
peer_libs = -Wl,--as-needed $(sort $(foreach peer,$(1),-l:$(PEER_LIBRARY_$(peer))))
PEER_LIBS := $(call peer_libs,$(FOUND_PEERS))

TOOL_OBJECTS := $(TOOL_SOURCES:$(TOOL_DIR)/%.c=$(BUILD)/tool/%.o)
PEER_OBJECTS := $(FOUND_PEERS:%=$(BUILD)/tool/peers/%.o)

$(BUILD)/kcodec: $(TOOL_OBJECTS) $(PEER_OBJECTS) $(BUILD)/libkcodec.a $(BUILD)/tool/peers.list
	$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $(filter %.o %.a,$^) $(PEER_LIBS) -lm

# The sampler of "make corpus" runs among the libraries of another release. It has no peers.
$(BUILD)/kcodec-static: $(TOOL_OBJECTS) $(BUILD)/libkcodec.a
	$(CC) $(CFLAGS) -static -o $@ $^ -lm

$(BUILD)/tool/%.o: $(TOOL_DIR)/%.c
	@mkdir -p $(@D)
	$(CC) $(TOOL_FLAGS) $(CPPFLAGS) $(CFLAGS) -c -o $@ $<

$(BUILD)/tool/usage.o $(BUILD)/tool/coder.o: dkms.conf

-include $(TOOL_OBJECTS:.o=.d) $(PEER_OBJECTS:.o=.d)

# Touched when a peer comes or goes, so that the tool is linked again.
$(BUILD)/tool/peers.list: check-peers
	@mkdir -p $(@D)
	@echo $(FOUND_PEERS) | cmp -s - $@ || echo $(FOUND_PEERS) >$@

.PHONY: tool check-peers
all: tool

## tool: build/kcodec
tool: $(BUILD)/kcodec

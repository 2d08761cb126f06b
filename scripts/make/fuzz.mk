# SPDX-License-Identifier: GPL-2.0-only
# userspace-tests/fuzz/NAME.c is a libFuzzer target.

CLANG ?= clang
CLANG_FLAGS := -Wno-c2x-extensions
FUZZ := userspace-tests/fuzz
FUZZERS := $(patsubst $(FUZZ)/%.c,$(BUILD)/fuzz/%,$(wildcard $(FUZZ)/*.c))
FUZZ_FLAGS = -O2 $(SANITIZE) $(CLANG_FLAGS)
FUZZ_LIB := $(addprefix $(BUILD)/fuzz/, \
	fuzz/lib/fuzz.o unit/lib/calls.o unit/lib/guard.o unit/lib/samples.o)
FUZZED_TOOL := $(addprefix $(BUILD)/fuzz/kcodec/,frame.o coder.o af_alg.o crc32.o fail.o \
	file_kind.o transfer.o z_read.o z_write.o)

# Tracing comparisons is slow, and finds nothing to copy in a stream of packed bits.
FUZZED_CODEC_FLAGS = $(FUZZ_FLAGS) -fsanitize=fuzzer-no-link -fno-sanitize-coverage=trace-cmp

$(eval $(call codec_library,$(BUILD)/fuzz,$$(CLANG),$$(FUZZED_CODEC_FLAGS)))
$(CODEC_SOURCES:module/%.c=$(BUILD)/fuzz/lib/%.o): | fuzz-packages

# Only the product's own branches guide the fuzzer.
$(FUZZED_TOOL): FUZZ_FLAGS += -fsanitize=fuzzer-no-link -D_GNU_SOURCE \
	-DKCODEC_VERSION='"$(VERSION)"'

$(BUILD)/fuzz/%.o: userspace-tests/%.c | fuzz-packages
	@mkdir -p $(@D)
	$(CLANG) $(HOST_FLAGS) $(FUZZ_FLAGS) -c -o $@ $<

$(FUZZERS): $(BUILD)/fuzz/%: $(BUILD)/fuzz/fuzz/%.o $(FUZZ_LIB) $(BUILD)/fuzz/libkcodec.a
	$(CLANG) $(FUZZ_FLAGS) -fsanitize=fuzzer -no-pie -o $@ $(filter %.o,$^) $(filter %.a,$^)

$(BUILD)/fuzz/frame $(BUILD)/fuzz/z_file: $(FUZZED_TOOL)

-include $(wildcard $(addprefix $(BUILD)/fuzz/,fuzz/*.d fuzz/lib/*.d unit/lib/*.d kcodec/*.d))

.PHONY: fuzz-packages fuzz-quick fuzz

fuzz-packages:
	@scripts/need clang libclang-rt-dev

fuzz-quick: $(FUZZERS)
	@scripts/test/fuzz $(BUILD)/fuzz quick

## fuzz: fuzz each algorithm (or CODECS=) for FUZZ_SECONDS=1200, and the frame reader
fuzz: $(FUZZERS)
	@scripts/test/fuzz $(BUILD)/fuzz $(or $(FUZZ_SECONDS),1200) $(CODECS)

QUICK_SUITES += fuzz-quick
LONG_SUITES += fuzz
SIDE_SUITES += fuzz-quick

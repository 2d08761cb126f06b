# SPDX-License-Identifier: GPL-2.0-only
# Benchmarks. ARGS= goes to "kcodec bench", for instance ARGS="--cold --portable".

define need_corpus
$(if $(CORPUS),,$(error name a folder of files to measure: make $@ CORPUS=DIR))
@test -d "$(CORPUS)" || { echo "kcodec: $(CORPUS) is not a folder" >&2; exit 1; }
@find -L "$(CORPUS)" -maxdepth 1 -type f | grep -q . || \
	{ echo "kcodec: nothing to measure: $(CORPUS) has no files" >&2; exit 1; }
endef

with_corpus = find -L "$(CORPUS)" -maxdepth 1 -type f -print0 | sort -z | xargs -0

# $(call bench_with,PROGRAM) builds it in a second make, which sees the new packages.
define bench_with
$(need_corpus)
@scripts/need $(PEER_PACKAGES) || echo "kcodec: going on with the peers that are here" >&2
+@$(MAKE) -s $(1)
@$(with_corpus) $(1) bench --engine native $(ARGS) --
endef

# The tool's statistics and warnings, for the benchmarks that are scripts.
$(BUILD)/bench-spread: scripts/bench/spread.c $(BUILD)/tool/fail.o \
		$(addprefix $(BUILD)/tool/bench/,doubts.o load.o machine.o spread.o)
	$(CC) $(filter-out -M%,$(TOOL_FLAGS)) $(CFLAGS) -o $@ $^ -lm

.PHONY: bench bench-kbuild bench-lzw

## bench: every algorithm beside its peer, on the files in CORPUS=DIR (ARGS=)
bench:
	$(call bench_with,$(BUILD)/kcodec)

## bench-kbuild: the same, and the objects that Kbuild compiles for KERNEL=6.12
bench-kbuild:
	$(call bench_with,$(BUILD)/kbuild/kcodec)

## bench-lzw: lzw beside compress(1), on 128 KiB blocks of the files in CORPUS=DIR
bench-lzw:
	$(need_corpus)
	@$(with_corpus) scripts/bench/lzw

# Only Kbuild knows whether its objects are up to date.
.PHONY: $(BUILD)/kbuild/codecs.o
$(BUILD)/kbuild/codecs.o:
	@mkdir -p $(@D)
	scripts/bench/kbuild-codecs "$(or $(KERNEL),6.12)" $@ $(CODEC_SOURCES)

# Without vector code, as in the kernel, whose stack is not aligned for it.
$(BUILD)/kbuild/runtime.o: $(TOOL_DIR)/kbuild/runtime.c
	@mkdir -p $(@D)
	$(CC) $(TOOL_FLAGS) $(call kernel_flags,$(CC)) -O2 -ffreestanding -c -o $@ $<

$(BUILD)/kbuild/kcodec: $(BUILD)/kbuild/codecs.o $(BUILD)/kbuild/runtime.o \
			$(TOOL_OBJECTS) $(PEER_OBJECTS) $(BUILD)/libkcodec.a
	$(CC) $(CFLAGS) -no-pie -o $@ $^ $(PEER_LIBS) -lm

# A second make sees the peers' packages.
.PHONY: test-ratios
test-ratios:
	@scripts/need $(PEER_PACKAGES)
	+@$(MAKE) -s $(BUILD)/kcodec
	@userspace-tests/tool/test_ratios.sh $(BUILD)/kcodec

QUICK_SUITES += test-ratios

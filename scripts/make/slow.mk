# SPDX-License-Identifier: GPL-2.0-only
# Inputs that are built to be slow. userspace-tests/slow/ID.c has those of one algorithm.

SLOW := userspace-tests/slow
SLOW_SOURCES := $(wildcard $(SLOW)/*.c) $(SLOW)/lib/slow.c

$(BUILD)/slow-inputs: $(SLOW)/lib/write.c $(SLOW_SOURCES) userspace-tests/unit/lib/samples.c \
		      $(wildcard $(SLOW)/lib/*.h) $(BUILD)/libkcodec.a
	$(CC) $(filter-out -M%,$(HOST_FLAGS)) $(CFLAGS) -o $@ $(filter-out %.h,$^)

.PHONY: bench-slow

## bench-slow: the inputs that are built to be slow, beside ordinary pages (CODECS=, CORPUS=DIR)
bench-slow:
	@BENCH_ARGS="$(ARGS)" scripts/bench/slow $(if $(CORPUS),-c "$(CORPUS)") $(CODECS)

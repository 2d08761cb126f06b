# SPDX-License-Identifier: GPL-2.0-only
# The benchmark inside a kernel. Its program is that kernel's first process, so it is static.

KERNEL_BENCH_SOURCES := $(wildcard userspace-tests/bench-kernel/*.c) \
	$(addprefix userspace-tests/kselftest/,lib/guest.c swap/system.c swap/zram.c swap/zswap.c) \
	$(addprefix userspace-tests/kcodec/bench/,chart.c doubts.c spread.c)

$(BUILD)/bench-kernel: $(KERNEL_BENCH_SOURCES) $(wildcard userspace-tests/bench-kernel/*.h) \
		       $(wildcard userspace-tests/kcodec/bench/*.h) module/codecs/list.h
	@mkdir -p $(@D)
	$(CC) $(filter-out -M%,$(TOOL_FLAGS)) -Iuserspace-tests/kselftest -O2 -static -o $@ \
		$(KERNEL_BENCH_SOURCES) -lm

.PHONY: bench-kernel test-bench-kernel

## bench-kernel: zram and zswap in User-Mode Linux, on CORPUS=DIR or a sampled program
bench-kernel:
	@scripts/bench/kernel $(if $(CORPUS),"$$CORPUS")

test-bench-kernel:
	@userspace-tests/bench-kernel/test_report.sh

LONG_SUITES += test-bench-kernel

# SPDX-License-Identifier: GPL-2.0-only
# The benchmark of real programs that are short of memory. Its program is a guest's first
# process, so it is static.

PRESSURE_DIR := scripts/bench/pressure

$(BUILD)/bench-pressure: $(wildcard $(PRESSURE_DIR)/*.c) $(PRESSURE_DIR)/guest.h
	@mkdir -p $(@D)
	$(CC) $(filter-out -M%,$(HOST_FLAGS)) -D_GNU_SOURCE -O2 -static -o $@ $(filter %.c,$^)

.PHONY: bench-pressure test-bench-pressure

## bench-pressure: real programs short of memory, by set-up (ROWS=PATTERN, MIB=, ROUNDS=3)
bench-pressure:
	@scripts/bench/run-pressure $(if $(ROWS),"$$ROWS")

test-bench-pressure:
	@userspace-tests/vm/test_bench_pressure.sh

LONG_SUITES += test-bench-pressure

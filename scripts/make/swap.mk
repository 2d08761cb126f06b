# SPDX-License-Identifier: GPL-2.0-only
# Our zram driver, the swap tests and the experiment.

# The kernel that KDIR names, or without its headers the one that scripts/vm boots.
ZRAM_KERNEL = $(or $(KERNEL),$(GIVEN_KDIR),6.12)

.PHONY: zram experiment

## zram: our driver as build/zram.ko, for KDIR or KERNEL=6.12|latest (source: Debian's or KSRC=)
zram:
	@module=$$(KSRC="$(KSRC)" scripts/build-zram "$(ZRAM_KERNEL)") && \
	if [ -z "$$module" ]; then \
		echo "Before Linux 6.12, zram takes our algorithms without a patch."; \
	else \
		cp "$$module" $(BUILD)/zram.ko && \
		echo "$(BUILD)/zram.ko is for Linux $$(scripts/kernel release "$(ZRAM_KERNEL)")"; \
	fi

## experiment: the memory that zram takes under SQLite, and for the pages in CORPUS=DIR
experiment:
	@scripts/bench/run-experiment $(if $(KERNEL),-k "$(KERNEL)") $(if $(CORPUS),-- "$(CORPUS)")

swap_tests = $(addprefix swap:test_,$(1))
SWAP_TESTS := acomp zswap zram
# Twice this must pass through an emulated CPU.
PRESSURE_MIB := 160
# The debug kernel needs room for its checks, and the test limits itself there.
swap-pressure-debug: PRESSURE_MIB := 512

# The tests of kcodec-swap. One of them fills the guest's memory, so the guest is small.
COMMAND_TESTS := auto.sh safety.sh status.sh writeback.sh
COMMAND_MIB := 256

QUICK_SWAP_SUITES := swap-6.1 swap-6.12
WHOLE_SWAP_SUITES := $(addprefix swap-,latest debug $(ARM64_GUESTS))
SLOW_SWAP_SUITES := swap-slow-6.1 swap-slow-6.12 $(WHOLE_SWAP_SUITES) swap-no-bmi2
STOCK_SUITES := swap-stock-6.12 swap-stock-latest
COMMAND_SUITES := $(addprefix swap-command-,6.1 6.12 latest $(ARM64_GUESTS))
SYSTEMD_SUITES := $(addprefix swap-units-,6.1 6.12 latest $(ARM64_GUESTS) stock-6.12 stock-latest)
PRESSURE_SUITES := $(addprefix swap-pressure-,6.1 6.12 latest debug $(ARM64_GUESTS))
STACKED_SUITES := $(addprefix swap-stacked-,6.1 6.12 latest $(ARM64_GUESTS))
LONG_SWAP_SUITES := $(SLOW_SWAP_SUITES) $(STOCK_SUITES) $(COMMAND_SUITES) $(SYSTEMD_SUITES) \
	$(PRESSURE_SUITES) $(STACKED_SUITES)

QUICK_SUITES += $(QUICK_SWAP_SUITES)
LONG_SUITES += $(LONG_SWAP_SUITES)
.PHONY: $(QUICK_SWAP_SUITES) $(LONG_SWAP_SUITES)

swap-6.1:
	@scripts/kselftest -k 6.1 $(call swap_tests,$(SWAP_TESTS))

swap-6.12:
	@scripts/kselftest -k 6.12 -z $(call swap_tests,$(SWAP_TESTS) patch command.sh)

swap-slow-6.1:
	@scripts/kselftest -k 6.1 $(call swap_tests,ext4 command.sh)

swap-slow-6.12:
	@scripts/kselftest -k 6.12 -z $(call swap_tests,ext4)

$(WHOLE_SWAP_SUITES): swap-%:
	@scripts/kselftest $(call guest_option,$*) -z \
		$(call swap_tests,$(SWAP_TESTS) patch ext4 command.sh)

swap-no-bmi2:
	@KCODEC_VM_CPU=Nehalem scripts/kselftest -z $(call swap_tests,$(SWAP_TESTS) patch)

$(STOCK_SUITES): swap-stock-%:
	@scripts/kselftest -k $* $(call swap_tests,command.sh auto.sh)

# Linux 6.1 cannot recompress. Lockdown cannot be lifted, so it comes last.
$(COMMAND_SUITES): swap-command-%:
	@scripts/kselftest $(call guest_option,$*) -z -m $(COMMAND_MIB) \
		$(call swap_tests,$(COMMAND_TESTS) $(if $(filter 6.1,$*),,recompress.sh)) \
		swap_lockdown

$(SYSTEMD_SUITES): swap-units-%:
	@scripts/kselftest $(call guest_option,$(*:stock-%=%)) $(if $(filter stock-%,$*),,-z) swap_units

$(PRESSURE_SUITES): swap-pressure-%:
	@scripts/kselftest $(call guest_option,$*) -m $(PRESSURE_MIB) $(call swap_tests,pressure)

$(STACKED_SUITES): swap-stacked-%:
	@scripts/kselftest $(call guest_option,$*) -m $(PRESSURE_MIB) $(call swap_tests,stacked)

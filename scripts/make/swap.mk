# SPDX-License-Identifier: GPL-2.0-only
# Our zram driver, the swap tests and the experiment.

# The kernel that KDIR names, or without its headers the one that scripts/vm boots.
ZRAM_KERNEL = $(or $(KERNEL),$(GIVEN_KDIR),6.12)

.PHONY: zram experiment

# The parts of kcodec-swap that a shell cannot do.
SWAP_HELPERS := $(BUILD)/kcodec-swapon $(BUILD)/kcodec-watch
tool: $(SWAP_HELPERS)
$(SWAP_HELPERS): $(BUILD)/kcodec-%: scripts/swap/%.c
	@mkdir -p $(@D)
	$(CC) $(filter-out -M%,$(HOST_FLAGS)) -D_GNU_SOURCE $(CPPFLAGS) $(CFLAGS) $(LDFLAGS) -o $@ $<

## zram: our driver as build/zram.ko, for KDIR or KERNEL=6.12|latest (source: KSRC=, or Debian's)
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
COMMAND_TESTS := auto.sh safety.sh status.sh modules.sh writeback.sh groups.sh config.sh
COMMAND_MIB := 256

QUICK_SWAP_SUITES := swap-6.1 swap-6.12
WHOLE_SWAP_SUITES := $(addprefix swap-,latest debug $(ARM64_GUESTS))
SLOW_SWAP_SUITES := swap-slow-6.1 swap-slow-6.12 $(WHOLE_SWAP_SUITES) swap-no-bmi2
STOCK_SUITES := swap-stock-6.12 swap-stock-latest
COMMAND_SUITES := $(addprefix swap-command-,6.1 6.12 latest $(ARM64_GUESTS))
SYSTEMD_SUITES := $(addprefix swap-units-,6.1 6.12 latest $(ARM64_GUESTS) stock-6.12 stock-latest)
PRESSURE_SUITES := $(addprefix swap-pressure-,6.1 6.12 latest debug $(ARM64_GUESTS))
STACKED_SUITES := $(addprefix swap-stacked-,6.1 6.12 latest $(ARM64_GUESTS))
# auto's routes differ with the kernel and the driver.
ROUTES := 6.1 6.12 latest stock-6.12 stock-latest
route_options = $(call guest_option,$(1:stock-%=%)) $(if $(filter stock-%,$(1)),,-z)
ROOM_SUITES := $(addprefix swap-room-,$(ROUTES))
HUGE_SUITES := $(addprefix swap-huge-,$(ROUTES))
CPU_SUITES := $(addprefix swap-cpus-,$(ROUTES))
SWAP_VM_SUITES := test-soft-reboot test-zram-patches
LONG_SWAP_SUITES := $(SLOW_SWAP_SUITES) $(STOCK_SUITES) $(COMMAND_SUITES) $(SYSTEMD_SUITES) \
	$(PRESSURE_SUITES) $(STACKED_SUITES) $(ROOM_SUITES) $(HUGE_SUITES) $(CPU_SUITES) \
	swap-lockdep $(SWAP_VM_SUITES)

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
	@scripts/kselftest -k $* $(call swap_tests,command.sh auto.sh groups.sh)

# Linux 6.1 cannot recompress. Lockdown cannot be lifted, so it comes last.
$(COMMAND_SUITES): swap-command-%:
	@scripts/kselftest $(call guest_option,$*) -z -m $(COMMAND_MIB) \
		$(call swap_tests,$(COMMAND_TESTS) $(if $(filter 6.1,$*),,recompress.sh)) \
		swap_lockdown

$(SYSTEMD_SUITES): swap-units-%:
	@scripts/kselftest $(call route_options,$*) swap_units

$(ROOM_SUITES): swap-room-%:
	@scripts/kselftest $(call route_options,$*) $(call swap_tests,room.sh)

$(HUGE_SUITES): swap-huge-%:
	@scripts/kselftest $(call route_options,$*) -m 1024 $(call swap_tests,huge_pages.sh)

$(CPU_SUITES): swap-cpus-%:
	@KCODEC_VM_CPUS=48 KCODEC_VM_APPEND=maxcpus=2 scripts/kselftest \
		$(call route_options,$*) $(call swap_tests,offline_cpus.sh)

swap-lockdep:
	@scripts/kselftest -k lockdep -z -m $(COMMAND_MIB) $(call swap_tests,hotplug.sh zram patch)

$(SWAP_VM_SUITES): test-%:
	@userspace-tests/vm/test_$(subst -,_,$*).sh

$(PRESSURE_SUITES): swap-pressure-%:
	@scripts/kselftest $(call guest_option,$*) -m $(PRESSURE_MIB) $(call swap_tests,pressure)

$(STACKED_SUITES): swap-stacked-%:
	@scripts/kselftest $(call guest_option,$*) -m $(PRESSURE_MIB) $(call swap_tests,stacked)

# SPDX-License-Identifier: GPL-2.0-only
# userspace-tests/unit/test_NAME.c is a cmocka program and the suite unit-NAME.

UNIT := userspace-tests/unit
UNIT_NAMES := $(sort $(patsubst $(UNIT)/test_%.c,%,$(wildcard $(UNIT)/test_*.c)))
UNIT_LIB := $(wildcard $(UNIT)/lib/*.c)
UNIT_SUITES := $(UNIT_NAMES:%=unit-%)
# A program that asks is_thorough() is also the long suite thorough-NAME.
THOROUGH_SUITES := $(patsubst $(UNIT)/test_%.c,thorough-%, \
	$(shell grep -l is_thorough $(UNIT)/test_*.c))

# Unlike the kernel's flags, -fstrict-overflow lets UBSan see signed overflow. Forced
# inlining is switched off: with a check at every access, it compiles 20 times as slowly.
SANITIZE := -g -fsanitize=address,undefined -fno-sanitize-recover=all -fstrict-overflow \
	-D__always_inline__=__unused__

# $(call unit_tests,DIR,COMPILER,FLAGS) gives the rules for DIR/test_NAME. They
# are not PIE, which older sanitizers cannot bear under wide address randomisation.
define unit_tests
$(call codec_library,$(1),$(2),$(3))

$(1)/unit/%.o: $(UNIT)/%.c | unit-packages
	@mkdir -p $$(@D)
	$(2) $$(HOST_FLAGS) -fno-strict-aliasing $(3) -c -o $$@ $$<

$(UNIT_NAMES:%=$(1)/test_%): $(1)/%: $(1)/unit/%.o $(UNIT_LIB:$(UNIT)/%.c=$(1)/unit/%.o) \
				     $(1)/libkcodec.a
	$(2) $(3) -no-pie -o $$@ $$(filter %.o,$$^) $(1)/libkcodec.a -lcmocka -lm

$(1)/test_slow: $(SLOW_SOURCES:$(SLOW)/%.c=$(1)/slow/%.o)

$(1)/slow/%.o: $(SLOW)/%.c
	@mkdir -p $$(@D)
	$(2) $$(HOST_FLAGS) -fno-strict-aliasing $(3) -c -o $$@ $$<

-include $(wildcard $(1)/unit/*.d $(1)/unit/lib/*.d $(1)/slow/*.d $(1)/slow/lib/*.d)
endef

$(eval $(call unit_tests,$(BUILD)/unit,$$(CC),-O2 $(SANITIZE)))

.PHONY: unit-packages test-unit $(UNIT_SUITES) $(THOROUGH_SUITES)

unit-packages:
	@scripts/need libcmocka-dev ncompress gzip

$(UNIT_SUITES): unit-%: $(BUILD)/unit/test_% unit-packages
	@CMOCKA_MESSAGE_OUTPUT=TAP $<

$(THOROUGH_SUITES): thorough-%: $(BUILD)/unit/test_% unit-packages
	@CMOCKA_MESSAGE_OUTPUT=TAP KCODEC_THOROUGH=1 $<

## test-unit: the unit tests under ASan and UBSan; unit-NAME runs one program
test-unit:
	$(call run_suites,$(UNIT_SUITES))

QUICK_SUITES += $(UNIT_SUITES)
LONG_SUITES += $(THOROUGH_SUITES)
SIDE_SUITES += $(UNIT_SUITES)

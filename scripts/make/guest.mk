# SPDX-License-Identifier: GPL-2.0-only
# The kselftests, laid out in build/kselftest/ as the kernel installs its own.
#
# A collection is a directory of test_*.c programs and test_*.sh scripts. Its
# other C files and lib/ are linked into each program, tools/*.c are helper
# programs, and the remaining files are copied.

GUEST := userspace-tests/kselftest
GUEST_OUT := $(BUILD)/kselftest
GUEST_OBJ := $(BUILD)/kselftest-objects

GUEST_TESTS := $(sort $(patsubst %.c,%,$(wildcard $(GUEST)/*/test_*.c $(GUEST)/*/test_*.sh)))
GUEST_COLLECTIONS := $(sort $(dir $(GUEST_TESTS)))
GUEST_FILES := $(patsubst $(GUEST)/%,$(GUEST_OUT)/%, \
	$(filter-out %.c %.h %/tools,$(wildcard $(GUEST_COLLECTIONS:%=%*))))
GUEST_LIB := $(wildcard $(GUEST)/lib/*.c) userspace-tests/kcodec/af_alg.c module/crypto/samples.c
GUEST_FLAGS = $(HOST_FLAGS) -O1 -pthread -D_GNU_SOURCE= -Wno-missing-prototypes \
	-I$(GUEST) -Iuserspace-tests -isystem $(GUEST_OBJ)/include

# The harness and the runner are the kernel's own.
$(GUEST_OBJ)/include/kselftest_harness.h $(GUEST_OUT)/run_kselftest.sh &:
	mkdir -p $(GUEST_OBJ)/include $(GUEST_OUT)
	source=$$(scripts/kernel source 6.12) && from=$$source/tools/testing/selftests && \
		cp "$$from"/kselftest*.h $(GUEST_OBJ)/include && \
		cp -R "$$from/kselftest" "$$from/run_kselftest.sh" $(GUEST_OUT)

$(GUEST_OBJ)/%.o: %.c $(GUEST_OBJ)/include/kselftest_harness.h
	@mkdir -p $(@D)
	$(CC) $(GUEST_FLAGS) -c -o $@ $<

# An archive, so that a program takes only what it uses.
$(GUEST_OBJ)/libguest.a: $(GUEST_LIB:%.c=$(GUEST_OBJ)/%.o)
	rm -f $@ && $(AR) rcs $@ $^

# $(call guest_program,PROGRAM,MAIN_SOURCE,COLLECTION_DIR/)
define guest_program
$(1): $(patsubst %.c,$(GUEST_OBJ)/%.o,$(2) $(filter-out $(3)test_%,$(wildcard $(3)*.c))) \
      $(GUEST_OBJ)/libguest.a $(BUILD)/libkcodec.a
	@mkdir -p $$(@D)
	$$(CC) -pthread -o $$@ $$^
kselftests: $(1)
endef

$(foreach collection,$(GUEST_COLLECTIONS), \
	$(foreach main,$(wildcard $(collection)test_*.c $(collection)tools/*.c), \
		$(eval $(call guest_program, \
			$(collection:$(GUEST)/%=$(GUEST_OUT)/%)$(notdir $(main:.c=)),$(main),$(collection)))))

$(GUEST_FILES): $(GUEST_OUT)/%: $(GUEST)/%
	@mkdir -p $(@D)
	cp $< $@

$(GUEST_OUT)/kselftest-list.txt: $(GUEST_COLLECTIONS)
	@mkdir -p $(@D)
	printf '%s\n' $(subst /,:,$(GUEST_TESTS:$(GUEST)/%=%)) >$@

-include $(shell find $(GUEST_OBJ) -name '*.d' 2>/dev/null)

## kselftests: the guest tests, in build/kselftest/; scripts/kselftest runs them
.PHONY: kselftests
kselftests: $(GUEST_FILES) $(GUEST_OUT)/kselftest-list.txt $(GUEST_OUT)/run_kselftest.sh

# The suites for the two modules, and for the VM itself.

# A suite's name ends in its guest: a kernel on x86-64, or arm64 with 4 or 16 KiB pages.
ARM64_GUESTS := arm64 arm64-16k
guest_option = $(if $(filter $(ARM64_GUESTS),$(1)),-a,-k) $(1)

KERNEL_SUITES := $(addprefix guest-,6.1 6.12 latest $(ARM64_GUESTS))
FIPS_SUITES := fips-6.1 fips-6.12
BUILD_SUITES := test-vm test-kbuild test-toolchains test-zram-series test-built-in
.PHONY: $(KERNEL_SUITES) $(FIPS_SUITES) guest-debug guest-no-bmi2 $(BUILD_SUITES) test-add-to-kernel

$(KERNEL_SUITES): guest-%:
	@scripts/kselftest $(call guest_option,$*) af_alg module

guest-debug:
	@scripts/kselftest -k debug -m 1024 af_alg module misuse

guest-no-bmi2:
	@KCODEC_VM_CPU=Nehalem scripts/kselftest af_alg module no_bmi2

# Debian builds its later kernels without FIPS mode.
$(FIPS_SUITES): fips-%:
	@KCODEC_VM_APPEND=fips=1 scripts/kselftest -k $* fips

$(BUILD_SUITES) test-add-to-kernel: test-%:
	@userspace-tests/vm/test_$(subst -,_,$*).sh

QUICK_SUITES += guest-6.1 guest-6.12 test-add-to-kernel
SIDE_SUITES += test-add-to-kernel
LONG_SUITES += guest-latest $(ARM64_GUESTS:%=guest-%) guest-debug guest-no-bmi2 $(FIPS_SUITES) \
	$(BUILD_SUITES)

# SPDX-License-Identifier: GPL-2.0-only
# The kernel modules, and the answers that their self-test expects.

KDIR ?= /lib/modules/$(shell uname -r)/build

.PHONY: modules no-modules answers test-answers

# Headers that were asked for must exist; the running kernel's need not.
GIVEN_KDIR = $(if $(filter file,$(origin KDIR)$(wildcard $(KDIR)/Makefile)),,$(KDIR))
all: $(if $(GIVEN_KDIR),modules,no-modules)

## modules: kcodec.ko and algif_compression.ko for KDIR, in build/modules/RELEASE/
modules:
	@directory=$$(scripts/build-modules "$(KDIR)") && ls "$$directory"/*.ko

no-modules:
	@echo "No kernel headers in $(KDIR), so no modules. Install them, or set KDIR=."

ANSWERS := module/tables/answers.h

$(BUILD)/answers: scripts/train/selftest/answers.c module/crypto/samples.c \
		  module/crypto/samples.h $(BUILD)/libkcodec.a
	$(CC) $(filter-out -M%,$(HOST_FLAGS)) $(CFLAGS) -o $@ $(filter-out %.h,$^)

$(BUILD)/answers.h: $(BUILD)/answers
	$< >$@

## answers: record what the codecs write today, for the self-test at load
answers: $(BUILD)/answers.h
	cmp -s $< $(ANSWERS) || cp $< $(ANSWERS)

# Only a second make sees the tables that the first has just trained.
tables:
	$(MAKE) answers

QUICK_SUITES += test-answers
test-answers: $(BUILD)/answers.h
	@echo "1..1"
	@cmp -s $< $(ANSWERS) || { echo "not ok 1 $(ANSWERS) is stale: run make answers"; false; }
	@echo "ok 1 $(ANSWERS) is current"

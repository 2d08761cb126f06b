# SPDX-License-Identifier: GPL-2.0-only
# Tests of the tests: which branches they take, and whether they notice a fault.

# Clang counts branches in the source, where GCC counts each inlined copy apart.
COVERAGE_FLAGS = -O1 -fprofile-instr-generate -fcoverage-mapping $(CLANG_FLAGS)

$(eval $(call unit_tests,$(BUILD)/coverage,$$(CLANG),$$(COVERAGE_FLAGS)))

.PHONY: coverage-packages coverage mutation

coverage-packages:
	@scripts/need clang libclang-rt-dev llvm jq

## coverage: check that the unit tests take 95% of the codecs' branches; list the rest
coverage: coverage-packages
	@$(MAKE) -s $(UNIT_NAMES:%=$(BUILD)/coverage/test_%)
	@scripts/test/coverage $(BUILD)/coverage $(UNIT_NAMES:%=$(BUILD)/coverage/test_%)

## mutation: break a bounds check in each decoder, and check that a test notices
mutation: $(UNIT_NAMES:%=$(BUILD)/unit/test_%)
	+@MAKE="$(MAKE)" scripts/test/mutation $(BUILD)

LONG_SUITES += coverage mutation

# SPDX-License-Identifier: GPL-2.0-only
# A suite is a target that prints TAP or KTAP and fails if a test does. Each
# part of the build adds its own to QUICK_SUITES or LONG_SUITES. Those also in
# SIDE_SUITES share no built file with the others in their list, and run beside them.

# $(call run_suites,SUITES[,LATER_SUITES])
run_suites = +@MAKE="$(MAKE)" scripts/test/run-suites $(BUILD)/test-logs \
	$(call two_lanes,$(1)) $(call two_lanes,$(2))
two_lanes = "$(filter-out $(SIDE_SUITES),$(1))" "$(filter $(SIDE_SUITES),$(1))"

.PHONY: test test-all test-runner

## test: the quick tests, on the host and in the guests
test:
	$(call run_suites,$(QUICK_SUITES))

## test-all: every test, with the fuzzing and the debug kernel; takes two hours
test-all:
	$(call run_suites,$(QUICK_SUITES),$(LONG_SUITES))

test-runner:
	@scripts/test/runner $(BUILD)/test-runner

QUICK_SUITES += test-runner
SIDE_SUITES += test-runner

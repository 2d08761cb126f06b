# SPDX-License-Identifier: GPL-2.0-only
# A suite is a target that prints TAP or KTAP and fails if a test does. Each
# part of the build adds its own to QUICK_SUITES or LONG_SUITES.
#
# Two run at a time. Quick ones in SIDE_SUITES share no built file with the other
# quick ones. Long ones come later, and what they share is built or locked by then.

# $(call run_suites,SUITES[,LONG_SUITES])
run_suites = +@MAKE="$(MAKE)" scripts/test/run-suites $(BUILD)/test-logs \
	"$(filter-out $(SIDE_SUITES),$(1))" "$(filter $(SIDE_SUITES),$(1))" "$(2)" "$(2)"

.PHONY: test test-all test-runner

## test: the quick tests, on the host and in the guests
test:
	$(call run_suites,$(QUICK_SUITES))

## test-all: every test, with the fuzzing and the debug kernel; takes hours
test-all:
	$(call run_suites,$(QUICK_SUITES),$(LONG_SUITES))

test-runner:
	@scripts/test/runner $(BUILD)/test-runner

QUICK_SUITES += test-runner
SIDE_SUITES += test-runner

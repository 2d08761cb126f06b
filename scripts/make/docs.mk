# SPDX-License-Identifier: GPL-2.0-only
# The manual.

.PHONY: docs test-docs test-examples

## docs: the manual as HTML, in build/html/
docs:
	@scripts/need python3-sphinx
	sphinx-build -q -E -W --keep-going -b html Documentation $(BUILD)/html

LONG_SUITES += test-docs
test-docs:
	@. scripts/lib/tap.sh && scripts/need python3-sphinx >&2 && \
		tap_silent "Sphinx builds the manual without a warning" $(MAKE) -s docs && tap_finish

QUICK_SUITES += test-examples
test-examples: $(BUILD)/kcodec
	@scripts/test/examples $<

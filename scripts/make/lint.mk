# SPDX-License-Identifier: GPL-2.0-only
# Style, warnings and the limits of kernel code.

LINT_SUITES := lint-style lint-layout lint-sparse
WARNING_SUITES := warnings-6.1 warnings-latest
CROSS_MODULE_SUITES := modules-arm64 modules-i386

.PHONY: lint $(LINT_SUITES) $(WARNING_SUITES) $(CROSS_MODULE_SUITES)

## lint: checkpatch, shellcheck, the layout, sparse, W=1 and the checks on the objects
lint:
	$(call run_suites,$(LINT_SUITES))

lint-style:
	@scripts/lint/style

lint-layout:
	@userspace-tests/vm/test_layout.sh

lint-sparse:
	@scripts/need sparse
	@scripts/lint/check-modules 6.12 amd64 C=1

$(WARNING_SUITES): warnings-%:
	@scripts/lint/check-modules $*

$(CROSS_MODULE_SUITES): modules-%:
	@scripts/lint/check-modules 6.1 $*

QUICK_SUITES += $(LINT_SUITES)
LONG_SUITES += $(WARNING_SUITES) $(CROSS_MODULE_SUITES)
SIDE_SUITES += $(LINT_SUITES)

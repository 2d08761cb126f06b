# SPDX-License-Identifier: GPL-2.0-only
# The guest tests on arm64, with pages of 4 KiB and of 16 KiB.

ARM64_FLAVOURS := arm64 arm64-16k
ARM64_GUEST_SUITES := $(ARM64_FLAVOURS:%=guest-%)
ARM64_SWAP_SUITES := $(ARM64_FLAVOURS:%=swap-%)

.PHONY: $(ARM64_GUEST_SUITES) $(ARM64_SWAP_SUITES)

$(ARM64_GUEST_SUITES): guest-%:
	@scripts/kselftest -a $* af_alg module

$(ARM64_SWAP_SUITES): swap-%:
	@scripts/kselftest -a $* -z $(call swap_tests,$(SWAP_TESTS) patch ext4 command.sh auto.sh)

LONG_SUITES += $(ARM64_GUEST_SUITES) $(ARM64_SWAP_SUITES)

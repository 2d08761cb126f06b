# SPDX-License-Identifier: GPL-2.0-only
# Pages of real programs, to measure on and to train on.

.PHONY: corpus test-corpus

## corpus: sample real programs into build/corpus/ (SET=train, PROGRAMS=, DEBIAN=trixie)
corpus:
	@scripts/corpus/capture $(if $(SET),-s "$(SET)") $(if $(DEBIAN),-d "$(DEBIAN)") \
		-- $(PROGRAMS)

# A second make sees the peers' packages.
test-corpus:
	@scripts/need $(PEER_PACKAGES)
	+@$(MAKE) -s $(BUILD)/kcodec
	@userspace-tests/corpus/test_capture.sh $(BUILD)/kcodec

LONG_SUITES += test-corpus

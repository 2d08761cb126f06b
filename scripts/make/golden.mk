# SPDX-License-Identifier: GPL-2.0-only
# Golden streams freeze a format, so one that exists is never written again.

GOLDEN := userspace-tests/golden

.PHONY: golden

## golden: write the golden streams that the algorithm CODEC=NAME lacks
golden: $(BUILD)/kcodec
	$(if $(CODEC),,$(error name the algorithm: make golden CODEC=NAME))
	@mkdir -p $(GOLDEN)/$(CODEC)
	@for name in $(notdir $(wildcard $(GOLDEN)/data/*)); do \
		[ -e $(GOLDEN)/$(CODEC)/$$name ] || $< compress -a $(CODEC) --raw --engine native \
			-o $(GOLDEN)/$(CODEC)/$$name $(GOLDEN)/data/$$name || exit; \
	done

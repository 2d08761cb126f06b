# SPDX-License-Identifier: GPL-2.0-only
# Benchmarks. ARGS= goes to "kcodec bench", for instance ARGS="--cold --portable".

need_corpus = $(if $(CORPUS),,$(error name a folder of files to measure: make $@ CORPUS=DIR))

# $(call bench_with,PROGRAM) builds it in a second make, which sees the new packages.
define bench_with
$(need_corpus)
@scripts/need $(PEER_PACKAGES)
@$(MAKE) -s $(1)
@find -L "$(CORPUS)" -maxdepth 1 -type f -print0 | sort -z | \
	xargs -0 $(1) bench --engine native $(ARGS) --
endef

.PHONY: bench

## bench: every algorithm beside its peer, on the files in CORPUS=DIR (ARGS=)
bench:
	$(call bench_with,$(BUILD)/kcodec)

# SPDX-License-Identifier: GPL-2.0-only
# Each part of the build has its own file in scripts/make/. A comment that
# starts with "## " is a line of "make help".

BUILD := build
.DEFAULT_GOAL := all
.DELETE_ON_ERROR:
MAKEFLAGS += --no-builtin-rules --no-print-directory

include scripts/make/lib.mk
include $(filter-out %/lib.mk,$(sort $(wildcard scripts/make/*.mk)))

.PHONY: all clean help

## all: the tool, and the modules if there are kernel headers (KDIR=)
all: lib

## clean: remove what was built, but keep the downloaded kernels
clean:
	rm -rf $(filter-out $(BUILD)/cache,$(wildcard $(BUILD)/*))

## help: this list
help:
	@sed -n 's/^## //p' $(filter-out %.d,$(MAKEFILE_LIST)) | sort -t: -k1,1 | \
		awk '{ target = $$1; sub(/:$$/, "", target); $$1 = ""; printf "  %-14s%s\n", target, $$0 }'

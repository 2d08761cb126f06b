# SPDX-License-Identifier: GPL-2.0-only
# scripts/train/NAME.c is a program that prints module/tables/NAME.c.

TRAINED := $(sort $(basename $(notdir $(wildcard scripts/train/*.c))))
TRAIN_SOURCES := $(wildcard scripts/train/lib/*.c module/coding/*.c module/search/*.c)
TRAIN_HEADERS := $(wildcard scripts/train/lib/*.h module/*.h module/*/*.h module/*/*/*.h \
	module/*/*/*/*.h)

# Not CFLAGS: the tables must come out the same, to the byte, on every machine.
TRAIN_FLAGS := -O2 -fno-strict-aliasing -fno-strict-overflow -ffp-contract=off

# These also learn from MORE_CORPUS=DIR, and from KINDS_CORPUS=DIR. The released tables of the
# others come from CORPUS alone.
MORE_CORPUS_TRAINERS := rans tans
KINDS_CORPUS_TRAINERS := canhuff_text tans

# A trainer may #include the codec source whose steps it shares. Its own further
# sources are in scripts/train/NAME/.
$(BUILD)/train/%: scripts/train/%.c $(TRAIN_SOURCES) $(TRAIN_HEADERS) \
		  $(filter-out module/tables/%,$(CODEC_SOURCES)) $(wildcard scripts/train/*/*.[ch])
	@mkdir -p $(@D)
	$(CC) $(filter-out -M%,$(HOST_FLAGS)) $(TRAIN_FLAGS) -o $@ $< \
		$(wildcard scripts/train/$*/*.c) $(TRAIN_SOURCES) -lz -lm

.PHONY: tables $(TRAINED:%=tables-%)

## tables: retrain module/tables/ on the *.pages files in CORPUS=DIR (MORE_CORPUS=, KINDS_CORPUS=)
tables: $(TRAINED:%=tables-%)

# lzhuff's mode 0 has no encoder, so its released tables are never trained again.
.PHONY: tables-lzhuff
tables-lzhuff: tables-lzhuff_lanes

$(TRAINED:%=tables-%): tables-%: $(BUILD)/train/%
	$(if $(CORPUS),,$(error name the pages to train on: make tables CORPUS=DIR))
	$< "$(CORPUS)" $(and $(filter $*,$(MORE_CORPUS_TRAINERS)),$(MORE_CORPUS),"$(MORE_CORPUS)") \
		$(and $(filter $*,$(KINDS_CORPUS_TRAINERS)),$(KINDS_CORPUS),"$(KINDS_CORPUS)") \
		>$(BUILD)/train/$*.c
	mv $(BUILD)/train/$*.c module/tables/$*.c

# canhuff has three files of tables.
tables-canhuff: tables-canhuff_delta tables-canhuff_text

# tans's trainer parses with the dictionary in rans's tables, so it waits for new ones.
$(BUILD)/train/tans: module/tables/rans.c $(if $(filter tables,$(MAKECMDGOALS)),tables-rans)

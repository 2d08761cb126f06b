# SPDX-License-Identifier: GPL-2.0-only
# The tool's tests on the host: userspace-tests/tool/test_NAME.{c,sh} is the suite
# tool-NAME. The tool is sanitised for them; the codecs have tests of their own.

TOOL_TESTS := userspace-tests/tool
TOOL_TEST_BUILD := $(BUILD)/tool-test
TOOL_TEST_PACKAGES := $(PEER_PACKAGES) libcmocka-dev jq libxml2-utils ncompress gzip time acl zstd
TOOL_C_SUITES := $(patsubst $(TOOL_TESTS)/test_%.c,tool-%,$(wildcard $(TOOL_TESTS)/test_*.c))
TOOL_SH_SUITES := tool-convert tool-habits tool-formats tool-safety tool-bench

# $(call tool_test_objects,SOURCES)
tool_test_objects = $(1:userspace-tests/%.c=$(TOOL_TEST_BUILD)/%.o)
SANITIZED_TOOL := $(call tool_test_objects,$(TOOL_SOURCES) $(TOOL_TESTS)/tools/no_kernel.c)
TOOL_TEST_PROGRAMS := $(addprefix $(TOOL_TEST_BUILD)/bin/,kcodec kcodec-retrained sample hold)
TOOL_TEST_SAMPLES := $(call tool_test_objects,userspace-tests/unit/lib/samples.c)
RETRAINED := -Wl,--wrap=kcodec_canhuff_tables_id,--wrap=kcodec_canhuff_delta_tables_id \
	-Wl,--wrap=kcodec_canhuff_text_tables_id

$(TOOL_TEST_BUILD)/%.o: userspace-tests/%.c | tool-test-packages
	@mkdir -p $(@D)
	$(CC) $(TOOL_FLAGS) -Iuserspace-tests/unit -O1 $(SANITIZE) -c -o $@ $<

-include $(wildcard $(TOOL_TEST_BUILD)/*/*.d $(TOOL_TEST_BUILD)/*/*/*.d)

# $(call link_tool_test,FLAGS)
link_tool_test = mkdir -p $(@D) && $(CC) $(SANITIZE) -no-pie -Wl,--wrap=socket -o $@ $^ $(1) -lm

$(TOOL_TEST_BUILD)/bin/kcodec: $(SANITIZED_TOOL) \
		$(call tool_test_objects,$(wildcard $(TOOL_DIR)/peers/*.c)) $(BUILD)/libkcodec.a
	$(call link_tool_test,$(call peer_libs,$(ALL_PEERS)))

# It has no peers either, like a build on a machine with only a compiler.
$(TOOL_TEST_BUILD)/bin/kcodec-retrained: $(SANITIZED_TOOL) \
		$(call tool_test_objects,$(TOOL_TESTS)/tools/retrained.c) $(BUILD)/libkcodec.a
	$(call link_tool_test,$(RETRAINED))

# Not sanitised: the shadow memory would be sampled too, and a gibibyte would take long.
$(TOOL_TEST_BUILD)/bin/%: $(TOOL_TESTS)/tools/%.c userspace-tests/unit/lib/samples.c
	@mkdir -p $(@D)
	$(CC) $(filter-out -M%,$(TOOL_FLAGS)) -Iuserspace-tests/unit -O2 -o $@ $^

$(TOOL_C_SUITES:tool-%=$(TOOL_TEST_BUILD)/test_%): $(TOOL_TEST_BUILD)/%: \
		$(TOOL_TEST_BUILD)/tool/%.o $(TOOL_TEST_SAMPLES) \
		$(filter-out %/main.o,$(SANITIZED_TOOL)) $(BUILD)/libkcodec.a
	$(call link_tool_test,-lcmocka -lz)

$(TOOL_TEST_BUILD)/test_kernel_report: $(TOOL_TEST_BUILD)/bench-kernel/report.o

.PHONY: test-tool tool-test-packages tool-memory tool-scripts $(TOOL_C_SUITES) $(TOOL_SH_SUITES)

tool-test-packages:
	@scripts/need $(TOOL_TEST_PACKAGES)

$(TOOL_C_SUITES): tool-%: $(TOOL_TEST_BUILD)/test_%
	@CMOCKA_MESSAGE_OUTPUT=TAP $<

$(TOOL_SH_SUITES): tool-%: $(TOOL_TEST_PROGRAMS)
	@PATH="$(abspath $(TOOL_TEST_BUILD))/bin:$$PATH" $(TOOL_TESTS)/test_$*.sh

tool-scripts: $(BUILD)/kcodec $(BUILD)/bench-spread $(BUILD)/slow-inputs tool-test-packages
	@$(TOOL_TESTS)/test_scripts.sh

tool-memory: $(BUILD)/kcodec $(TOOL_TEST_BUILD)/bin/sample tool-test-packages
	@PATH="$(abspath $(BUILD)):$(abspath $(TOOL_TEST_BUILD))/bin:$$PATH" \
		$(TOOL_TESTS)/test_memory.sh

## test-tool: the tool's tests on the host
test-tool:
	$(call run_suites,$(TOOL_C_SUITES) $(TOOL_SH_SUITES) tool-scripts)

# The guest's collection "tool" shares the helpers, and reaches the kernel.
kselftests: $(addprefix $(GUEST_OUT)/tool/,tap.sh lib.sh sample hold kcodec-retrained)

$(GUEST_OUT)/tool/tap.sh: scripts/lib/tap.sh
$(GUEST_OUT)/tool/lib.sh: $(TOOL_TESTS)/lib.sh
$(GUEST_OUT)/tool/tap.sh $(GUEST_OUT)/tool/lib.sh:
	install -D -m 644 $< $@

$(GUEST_OUT)/tool/sample $(GUEST_OUT)/tool/hold: $(GUEST_OUT)/tool/%: $(TOOL_TEST_BUILD)/bin/%
	install -D $< $@

$(GUEST_OUT)/tool/kcodec-retrained: $(TOOL_TESTS)/tools/retrained.c $(TOOL_OBJECTS) \
				    $(BUILD)/libkcodec.a
	@mkdir -p $(@D)
	$(CC) -Imodule $(CFLAGS) $(RETRAINED) -o $@ $^ -lm

TOOL_GUEST_SUITES := $(addprefix tool-guest-,6.1 6.12 latest debug)
.PHONY: $(TOOL_GUEST_SUITES)

$(TOOL_GUEST_SUITES): tool-guest-%:
	@scripts/kselftest -k $* tool

QUICK_SUITES += $(TOOL_C_SUITES) $(TOOL_SH_SUITES) tool-scripts tool-guest-6.12
LONG_SUITES += tool-memory $(filter-out %-6.12,$(TOOL_GUEST_SUITES))

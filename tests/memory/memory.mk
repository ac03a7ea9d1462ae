# Fails each allocation in turn, and cancels at each report. SAMPLES=N takes only N of each, evenly
# spread, and ONLY picks scenarios by name. The linker must know --wrap.

WRAPPED = -Wl,--wrap=malloc,--wrap=calloc,--wrap=realloc,--wrap=free
MEMORY_SOURCES = $(addprefix tests/memory/,fail_each.c heap.c scenarios.c)

$(BUILD)/tests/memory/fail_each: $(call objects,$(MEMORY_SOURCES)) $(BUILD)/libsheetmode.a
	$(call say,LD) $(LINK) $(WRAPPED)

memory-check:
	@$(MAKE) $(SUBMAKE_FLAGS) $(BUILD)/tests/memory/fail_each
	@$(TEST_ENVIRONMENT) OMP_NUM_THREADS=1 $(BUILD)/tests/memory/fail_each $(or $(SAMPLES),0) $(ONLY)

.PHONY: memory-check

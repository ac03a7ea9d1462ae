# `make paper` redraws the paper's tables and figures into build/paper; see docs/paper.md.

$(BUILD)/tests/paper/paper: $(call objects,$(addprefix tests/paper/,paper.c tables.c figures.c)) \
                            $(BUILD)/internals.a
	$(call say,LD) $(LINK)

paper:
	@$(MAKE) $(SUBMAKE_FLAGS) all $(BUILD)/tests/paper/paper
	@$(TEST_ENVIRONMENT) $(BUILD)/tests/paper/paper data/paper $(BUILD)/paper

.PHONY: paper

# Checks that build the project afresh; docs/building.md describes them.

install-check: dist
	@$(TEST_ENVIRONMENT) JOBS=$(JOBS) sh tests/install/check.sh $(BUILD)/$(RELEASE).tar.gz

platforms:
	@$(TEST_ENVIRONMENT) JOBS=$(JOBS) sh tests/install/platforms.sh $(BUILD)/platforms \
	    $(call quoted,$(CFLAGS)) $(or $(ONLY),--quick)

.PHONY: install-check platforms

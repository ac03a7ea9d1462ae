# make faults  plants the faults of faults.txt one at a time, and names the test that catches each.
# FAULT="words" picks those whose description has these words.

FAULT_INPUTS = $(call objects,$(TEST_SOURCES)) $(BUILD)/internals.a $(FOUND_LIBS) \
               $(LDLIBS) -lm -pthread

faults:
	@$(MAKE) $(SUBMAKE_FLAGS) test-programs
	@$(TEST_ENVIRONMENT) RUN=$(BUILD)/tests/run JOBS=$(JOBS) COMPILE=$(call quoted,$(COMPILE)) \
	    LINK=$(call quoted,$(CC) $(FOUND_OPENMP) $(CFLAGS) $(LDFLAGS)) \
	    LINK_INPUTS=$(call quoted,$(FAULT_INPUTS)) \
	    sh tests/faults/plant.sh tests/faults/faults.txt $(BUILD)/faults $(call quoted,$(FAULT))

.PHONY: faults

# make            the command and the library, in build/
# make test       the tests; ONLY="word ..." picks those whose file or name has a word
# make sanitize   the tests under AddressSanitizer and UBSan
# make lint       clang-format, clang-tidy and strict warnings

BUILD ?= build
CFLAGS ?= -O3 -g
BLAS_LIBS ?= -lopenblas
OPENMP ?= -fopenmp

accepted = $(shell echo 'int x;' | $(CC) -Werror $(1) -x c -c -o /dev/null - 2>/dev/null && echo $(1))
ARITHMETIC := $(call accepted,-fcx-fortran-rules) $(call accepted,-ffp-contract=fast)
WARNINGS = -Wall -Wextra -Wpedantic -Wconversion -Wshadow -Wstrict-prototypes \
           -Wmissing-prototypes -Wvla -Wwrite-strings -Wformat=2 -Wundef
INCLUDES = -Iinclude -Isrc
TEST_FLAGS = -Itests -I$(BUILD) -D_POSIX_C_SOURCE=200809L -DBUILD_DIR='"$(BUILD)"'
COMPILE = $(CC) -std=c11 -fPIC -fvisibility=hidden $(ARITHMETIC) $(OPENMP) $(WARNINGS) $(INCLUDES) \
          $(CPPFLAGS) $(CFLAGS)
LINK = $(CC) $(OPENMP) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(BLAS_LIBS) $(LDLIBS) -lm

CLI_SOURCES := $(sort $(wildcard src/cli/*.c))
LIB_SOURCES := $(filter-out $(CLI_SOURCES),$(sort $(wildcard src/*/*.c)))
TEST_SOURCES := $(sort $(wildcard tests/support/*.c tests/*/test_*.c))
objects = $(patsubst %.c,$(BUILD)/%.o,$(1))

all: $(BUILD)/libsheetmode.a $(if $(CLI_SOURCES),$(BUILD)/sheetmode)

$(BUILD)/libsheetmode.a: $(call objects,$(LIB_SOURCES))
	rm -f $@ && $(AR) rcs $@ $^

$(BUILD)/sheetmode: $(call objects,$(CLI_SOURCES)) $(BUILD)/libsheetmode.a
	$(LINK)

$(BUILD)/src/%.o: src/%.c
	@mkdir -p $(@D)
	$(COMPILE) -MMD -MP -c $< -o $@

$(BUILD)/tests/%.o: tests/%.c
	@mkdir -p $(@D)
	$(COMPILE) -O1 $(TEST_FLAGS) -MMD -MP -c $< -o $@

$(BUILD)/test_list.inc: $(TEST_SOURCES)
	@mkdir -p $(@D)
	grep -E '^(SLOW_)?TEST\(' $^ | sed -E 's/^([^:]*):([A-Z_]*)\((.*)\).*/LISTED(\2, "\1", \3)/' >$@

$(BUILD)/tests/support/runner.o: $(BUILD)/test_list.inc

$(BUILD)/tests/run: $(call objects,$(TEST_SOURCES)) $(BUILD)/libsheetmode.a
	$(LINK)

test: all $(BUILD)/tests/run
	@$(BUILD)/tests/run $(ONLY)

sanitize:
	$(MAKE) test BUILD=$(BUILD)/sanitize \
	    CFLAGS='-O1 -g -fsanitize=address,undefined -fno-sanitize-recover=all'

FILES ?= $(wildcard include/*.h src/*/*.[ch] tests/*/*.[ch])
lint: $(BUILD)/test_list.inc
	clang-format --dry-run --Werror $(FILES)
	for file in $(filter %.c,$(FILES)); do \
	    clang-tidy --quiet $$file -- -std=c11 $(INCLUDES) $(TEST_FLAGS) || exit 1; done
	$(COMPILE) $(TEST_FLAGS) -Werror -fsyntax-only $(filter %.c,$(FILES))

clean:
	rm -rf $(BUILD)

.PHONY: all test sanitize lint clean
-include $(wildcard $(BUILD)/*/*/*.d)

# make              the command and the library, in build/
# make quickstart   installs BLAS and LAPACK if there are none, builds, and prints the paper's Table 1
# make test         the tests; ONLY="word ..." picks those whose file or name has one of the words
# make sanitize     the tests under AddressSanitizer and UBSan; takes ONLY too
# make lint         clang-format, clang-tidy and strict warnings; FILES="..." picks the files
# make random-guides  finite elements against the Bessel method on 500 random guides, or on GUIDES
# make bench        speed and memory, against SLEPc if it is there; ROWS="..." picks the rows
# make bench-large  the two rows that need up to 16 GB
#
# CC, CFLAGS, CPPFLAGS, LDFLAGS, LDLIBS and AR mean what they always do. BLAS_LIBS and LAPACK_LIBS
# name the libraries instead of searching for them, and `OPENMP=` builds without threads.

BUILD ?= build
CFLAGS ?= -O3 -g
OPENMP ?= -fopenmp
JOBS ?= $(shell getconf _NPROCESSORS_ONLN 2>/dev/null || echo 1)

CLI_SOURCES := $(sort $(wildcard src/cli/*.c))
LIB_SOURCES := $(filter-out $(CLI_SOURCES),$(sort $(wildcard src/*/*.c)))
TEST_SOURCES := $(sort $(wildcard tests/support/*.c tests/*/test_*.c))
objects = $(patsubst %.c,$(BUILD)/%.o,$(1))
quoted = '$(subst ','\'',$(1))'
SUBMAKE_FLAGS = --no-print-directory $(if $(filter -j%,$(MAKEFLAGS)),,-j$(JOBS))

all: $(BUILD)/libsheetmode.a $(BUILD)/sheetmode

# ---- What the toolchain has: found by linking small programs, and kept in config.mk. ----

BLAS_CANDIDATES = $(if $(BLAS_LIBS),$(call quoted,$(BLAS_LIBS)), \
    $(if $(MKLROOT),'-L$(MKLROOT)/lib -L$(MKLROOT)/lib/intel64 -lmkl_rt') \
    -lopenblas -lmkl_rt '-framework Accelerate' -lflexiblas -lblis -lblas)
LAPACK_CANDIDATES = $(if $(LAPACK_LIBS),$(call quoted,$(LAPACK_LIBS)),'' -llapack)
ARITHMETIC_CANDIDATES = -fcx-fortran-rules -ffp-contract=fast

EMPTY_PROGRAM = 'int main(void) { return 0; }'
OPENMP_PROGRAM = '\043include <omp.h>\nint main(void) { return omp_get_max_threads(); }'
LAPACK_PROGRAM = 'void zgemm_(void); void zggev_(void); int main(void) { zgemm_(); zggev_(); }'
links = printf $(1)'\n' >$(BUILD)/probe.c && \
    $(CC) $(CPPFLAGS) $(CFLAGS) $(LDFLAGS) -o $(BUILD)/probe $(BUILD)/probe.c $(2) $(LDLIBS) -lm \
    >>$(BUILD)/config.log 2>&1
find_lapack = for blas in $(BLAS_CANDIDATES); do for lapack in $(LAPACK_CANDIDATES); do \
    $(call links,$(LAPACK_PROGRAM),$$lapack $$blas) && echo $$lapack $$blas && exit; \
    done; done; exit 1

# A record is rewritten only when its text changes, so what depends on it is rebuilt just then.
record = mkdir -p $(@D) && echo $(call quoted,$(1)) | cmp -s - $@ || echo $(call quoted,$(1)) >$@

$(BUILD)/settings: FORCE
	@$(call record,$(CC);$(CPPFLAGS);$(CFLAGS);$(LDFLAGS);$(LDLIBS);$(OPENMP); \
	    $(BLAS_CANDIDATES);$(LAPACK_CANDIDATES);$(WARNINGS))

$(BUILD)/config.mk: $(BUILD)/settings
	@rm -f $@ $(BUILD)/config.log
	@$(call links,$(EMPTY_PROGRAM)) || { cat $(BUILD)/config.log >&2; \
	    echo 'The compiler cannot link a program with these flags.' >&2; exit 1; }
	@libraries=$$($(find_lapack)) || { printf '%s\n' >&2 \
	    'No BLAS and LAPACK could be linked; $(BUILD)/config.log has the attempts. Install them:' \
	    '    Debian, Ubuntu   make quickstart, or apt-get install libopenblas-dev' \
	    '    Fedora           dnf install openblas-devel' \
	    'or name yours, as in: make BLAS_LIBS="-L/opt/lib -lblas" LAPACK_LIBS=-llapack'; exit 1; }; \
	openmp=$$($(call links,$(OPENMP_PROGRAM),$(OPENMP)) && echo $(OPENMP)); \
	arithmetic=$$(for flag in $(ARITHMETIC_CANDIDATES); do \
	    $(call links,$(EMPTY_PROGRAM),-Werror $$flag) && printf '%s ' $$flag; done); \
	echo "BLAS and LAPACK: $$libraries; OpenMP: $${openmp:-none}"; \
	printf 'FOUND_%s = %s\n' LIBS "$$libraries" OPENMP "$$openmp" ARITHMETIC "$$arithmetic" >$@

ifneq ($(filter-out clean quickstart dependencies sanitize,$(or $(MAKECMDGOALS),all)),)
include $(BUILD)/config.mk
endif

# ---- The library and the command. ----

WARNINGS = -Wall -Wextra -Wpedantic -Wconversion -Wshadow -Wstrict-prototypes \
           -Wmissing-prototypes -Wvla -Wwrite-strings -Wformat=2 -Wundef
INCLUDES = -Iinclude -Isrc
POSIX = -D_POSIX_C_SOURCE=200809L
TEST_FLAGS = -Itests -I$(BUILD) $(POSIX) -DBUILD_DIR='"$(BUILD)"'
COMPILE = $(CC) -std=c11 -fPIC -fvisibility=hidden $(FOUND_ARITHMETIC) $(FOUND_OPENMP) \
          $(WARNINGS) $(WERROR) $(INCLUDES) $(CPPFLAGS) $(CFLAGS)
LINK = $(CC) $(FOUND_OPENMP) $(CFLAGS) $(LDFLAGS) -o $@ $(filter %.o %.a,$^) $(FOUND_LIBS) \
       $(LDLIBS) -lm

# One short line a file; V=1 shows the whole command.
say = $(if $(V),,@echo '  $(1) $@';)

$(BUILD)/sources: FORCE
	@$(call record,$(LIB_SOURCES) $(CLI_SOURCES) $(TEST_SOURCES))

$(BUILD)/libsheetmode.a: $(call objects,$(LIB_SOURCES)) $(BUILD)/sources
	$(call say,AR) rm -f $@ && $(AR) rcs $@ $(filter %.o,$^)

$(BUILD)/sheetmode: $(call objects,$(CLI_SOURCES)) $(BUILD)/libsheetmode.a
	$(call say,LD) $(LINK)

# The library is plain C11. The command sees POSIX, and of the library only the public header.
$(BUILD)/src/cli/%.o: INCLUDES = -Iinclude $(POSIX)

$(BUILD)/src/%.o: src/%.c $(BUILD)/config.mk
	@mkdir -p $(@D)
	$(call say,CC) $(COMPILE) -MMD -MP -c $< -o $@

# ---- A first run. ----

APT = $(if $(filter 0,$(shell id -u)),,sudo) env DEBIAN_FRONTEND=noninteractive apt-get

dependencies:
	@mkdir -p $(BUILD)
	@if ! ($(find_lapack)) >/dev/null && command -v apt-get >/dev/null; then \
	    echo 'Installing BLAS and LAPACK (libopenblas-dev)'; $(APT) update; \
	    $(APT) install -y --no-install-recommends libc6-dev libopenblas-dev; fi

quickstart: dependencies
	@$(MAKE) $(SUBMAKE_FLAGS) all
	$(BUILD)/sheetmode solve data/paper/table1.toml --method quartic,linear,bessel

# ---- Tests and checks. ----

$(BUILD)/tests/%.o: tests/%.c $(BUILD)/config.mk
	@mkdir -p $(@D)
	$(call say,CC) $(COMPILE) -O1 $(TEST_FLAGS) -MMD -MP -c $< -o $@

$(BUILD)/test_list.inc: $(TEST_SOURCES) $(BUILD)/sources
	@grep -E '^(SLOW_)?TEST\(' $(TEST_SOURCES) | \
	    sed -E 's/^([^:]*):([A-Z_]*)\((.*)\).*/LISTED(\2, "\1", \3)/' >$@

$(BUILD)/tests/support/runner.o: $(BUILD)/test_list.inc

$(BUILD)/tests/run: $(call objects,$(TEST_SOURCES)) $(BUILD)/libsheetmode.a
	$(call say,LD) $(LINK)

# The runner keeps every core busy, so no library may start threads of its own or spin.
TEST_ENVIRONMENT = OPENBLAS_NUM_THREADS=1 MKL_NUM_THREADS=1 BLIS_NUM_THREADS=1 \
                   VECLIB_MAXIMUM_THREADS=1 OMP_WAIT_POLICY=passive

test-programs: all $(BUILD)/tests/run

test:
	@$(MAKE) $(SUBMAKE_FLAGS) test-programs
	@$(TEST_ENVIRONMENT) $(BUILD)/tests/run --jobs=$(JOBS) $(ONLY)

sanitize:
	@$(MAKE) --no-print-directory test BUILD=$(BUILD)/sanitize \
	    CFLAGS='-O1 -g -fsanitize=address,undefined -fno-sanitize-recover=all'

random-guides:
	@GUIDES=$(or $(GUIDES),500) $(MAKE) --no-print-directory test ONLY=random_guides_have

include $(sort $(wildcard tests/*/*.mk))

FILES ?= $(wildcard include/*.h src/*/*.[ch] tests/*/*.[ch])
LINT_TARGETS = $(addprefix lint/,$(filter-out $(UNLINTABLE),$(filter %.c,$(FILES))))

lint: $(BUILD)/test_list.inc
	@clang-format --dry-run --Werror $(FILES)
	@$(if $(LINT_TARGETS),$(MAKE) $(SUBMAKE_FLAGS) --keep-going $(LINT_TARGETS))

$(LINT_TARGETS): lint/%:
	@clang-tidy --quiet $* -- -std=c11 -fno-caret-diagnostics $(INCLUDES) $(TEST_FLAGS)
	@$(COMPILE) $(TEST_FLAGS) -Werror -fsyntax-only $*

clean:
	rm -rf $(BUILD)

.DELETE_ON_ERROR:
.PHONY: all dependencies quickstart test-programs test sanitize random-guides lint \
        $(LINT_TARGETS) clean FORCE
-include $(wildcard $(BUILD)/*/*/*.d)

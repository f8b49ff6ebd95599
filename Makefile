# `make` builds the programs in build/bin, and `make test` runs the tests. Neither installs anything:
# tools/bootstrap does that.
BUILD ?= build
CFLAGS ?= -O2 -g
JOBS ?= $(shell getconf _NPROCESSORS_ONLN)
WARNINGS := -Wall -Wextra -Wstrict-prototypes
XML_INCLUDES := $(patsubst -I%,-isystem %,$(shell xml2-config --cflags))
LANGUAGE := -std=c11 -D_XOPEN_SOURCE=700 -ffp-contract=off -I. -Iir/include $(XML_INCLUDES)
LIBRARIES := -lsqlite3 -lpcre2-8 -lxxhash -ldl -lm -pthread

# weft links the runtime too, for the interpreter's input and output, but needs no parallel loops.
RUNTIME := $(wildcard backends/runtime/*.c)
THREAD_RUNTIME := $(filter backends/runtime/parallel_% backends/runtime/shared_loop.c,$(RUNTIME))
SOURCES := $(wildcard ir/*.c ir/*/*.c frontends/*/*.c passes/*.c passes/*/*.c backends/*.c) \
    $(filter-out backends/runtime/%,$(wildcard backends/*/*.c)) \
    $(filter-out $(THREAD_RUNTIME),$(RUNTIME)) \
    $(filter-out driver/main.c,$(wildcard driver/*.c driver/*/*.c))
GENERATED := $(BUILD)/generated/futhark_library.c $(BUILD)/generated/runtime_files.c
OBJECTS := $(SOURCES:%.c=$(BUILD)/objects/%.o) $(GENERATED:.c=.o)

# weft-NAME is made from tools/NAME/*.c, and the files of tools/NAME/assets/ are embedded in it.
TOOLS := $(patsubst tools/%/main.c,%,$(wildcard tools/*/main.c))
TOOL_SOURCES := $(wildcard $(TOOLS:%=tools/%/*.c))

# The programs export the functions of weft/plugin.h, which nothing in them calls, and no others.
API_OBJECTS := $(patsubst %.c,$(BUILD)/objects/%.o,$(wildcard passes/plugin/api_*.c))
EXPORTS := passes/plugin/exports.list
PLUGINS := $(patsubst tools/examples/%.c,$(BUILD)/plugins/%.so,$(wildcard tools/examples/*.c))

UNIT_SOURCES := $(wildcard tests/unit/*.c)
UNIT_TESTS := $(UNIT_SOURCES:tests/unit/%.c=$(BUILD)/unit/%.t)
TESTS ?= $(wildcard tests/*.t) $(UNIT_TESTS)

FOLDERS := ir frontends passes backends driver tools tests
C_FILES = $(shell find $(FOLDERS) -name '*.[ch]' | sort)

.PHONY: all test check-format check-warnings check-tidy clean
.DELETE_ON_ERROR:
.SECONDARY:
PROGRAMS := $(BUILD)/bin/weft $(TOOLS:%=$(BUILD)/bin/weft-%)
all: $(PROGRAMS) $(PLUGINS)

$(BUILD)/bin/weft: $(BUILD)/objects/driver/main.o

define tool_rules
$(BUILD)/bin/weft-$(1): $(patsubst %.c,$(BUILD)/objects/%.o,$(wildcard tools/$(1)/*.c)) \
    $(BUILD)/generated/$(1)_assets.o
$(BUILD)/generated/$(1)_assets.c: $(BUILD)/embed $(wildcard tools/$(1)/assets/*)
	$$< weft_$(1)_assets $$(filter-out $$<,$$^) > $$@
endef
$(foreach tool,$(TOOLS),$(eval $(call tool_rules,$(tool))))

$(PROGRAMS): $(API_OBJECTS) $(EXPORTS) $(BUILD)/libweft.a
	@mkdir -p $(@D)
	$(CC) $(CFLAGS) $(LDFLAGS) -Wl,--dynamic-list=$(EXPORTS) $(filter %.o,$^) \
	    $(BUILD)/libweft.a $(LDLIBS) $(LIBRARIES) -o $@

$(BUILD)/plugins/%.so: tools/examples/%.c ir/include/weft/plugin.h
	@mkdir -p $(@D)
	$(CC) -std=c11 -Iir/include $(WARNINGS) $(CFLAGS) -shared -fPIC $< -o $@

$(BUILD)/libweft.a: $(OBJECTS)
	@rm -f $@
	@$(AR) rcs $@ $^

$(BUILD)/objects/%.o: %.c
	@mkdir -p $(@D)
	$(CC) $(LANGUAGE) $(WARNINGS) $(CPPFLAGS) $(CFLAGS) -MMD -MP -c $< -o $@

$(BUILD)/generated/%.o: $(BUILD)/generated/%.c
	$(CC) $(LANGUAGE) $(CFLAGS) -c $< -o $@

$(BUILD)/embed: tools/embed.c
	@mkdir -p $(@D)/generated
	$(CC) $(LANGUAGE) $(WARNINGS) $< -o $@

$(BUILD)/generated/futhark_library.c: $(BUILD)/embed $(wildcard frontends/futhark/lib/*.fut)
	$< weft_futhark_library $(filter-out $<,$^) > $@

$(BUILD)/generated/runtime_files.c: $(BUILD)/embed $(wildcard backends/runtime/*.[ch])
	$< weft_runtime_files $(filter-out $<,$^) > $@

$(BUILD)/unit/%.t: $(BUILD)/objects/tests/unit/%.o $(BUILD)/libweft.a
	@mkdir -p $(@D)
	$(CC) $(CFLAGS) $(LDFLAGS) $^ $(LDLIBS) -lcmocka $(LIBRARIES) -o $@

# To run some of them: make test TESTS='tests/cache.t build/unit/source.t'
# CFLAGS is for building weft, and must not reach the programs that weft builds.
test: $(PROGRAMS) $(PLUGINS) $(UNIT_TESTS)
	WEFT=$(abspath $<) CFLAGS= CMOCKA_MESSAGE_OUTPUT=TAP prove -j$(JOBS) --timer $(TESTS)

check-format:
	clang-format --dry-run --Werror $(C_FILES)

check-warnings: check-warnings-gcc check-warnings-clang
check-warnings-%:
	$* $(LANGUAGE) $(WARNINGS) -Werror -fopenmp -fsyntax-only $(filter %.c,$(C_FILES))

check-tidy:
	printf '%s\n' $(filter %.c,$(C_FILES)) | \
	    xargs -P$(JOBS) -I{} clang-tidy --quiet {} -- $(LANGUAGE) -fopenmp -fno-caret-diagnostics

clean:
	rm -rf $(BUILD)

-include $(patsubst %.c,$(BUILD)/objects/%.d,$(SOURCES) $(TOOL_SOURCES) $(UNIT_SOURCES) driver/main.c)

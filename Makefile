# `make` builds build/bin/weft. It installs nothing: tools/bootstrap does that.
BUILD ?= build
CFLAGS ?= -O2 -g
WARNINGS := -Wall -Wextra -Wstrict-prototypes
LANGUAGE := -std=c11 -D_XOPEN_SOURCE=700 -ffp-contract=off -I. -Iir/include

SOURCES := $(wildcard ir/*.c frontends/*/*.c passes/*.c passes/*/*.c backends/*.c)
GENERATED := $(BUILD)/generated/futhark_library.c $(BUILD)/generated/runtime_files.c
OBJECTS := $(SOURCES:%.c=$(BUILD)/objects/%.o) $(GENERATED:.c=.o)

.PHONY: all clean
.DELETE_ON_ERROR:
all: $(BUILD)/libweft.a

$(BUILD)/libweft.a: $(OBJECTS)
	rm -f $@
	$(AR) rcs $@ $^

$(BUILD)/objects/%.o: %.c
	@mkdir -p $(@D)
	$(CC) $(LANGUAGE) $(WARNINGS) $(CFLAGS) -MMD -MP -c $< -o $@

$(BUILD)/generated/%.o: $(BUILD)/generated/%.c
	$(CC) $(LANGUAGE) $(CFLAGS) -c $< -o $@

$(BUILD)/embed: tools/embed.c
	@mkdir -p $(@D)/generated
	$(CC) $(LANGUAGE) $(WARNINGS) $< -o $@

$(BUILD)/generated/futhark_library.c: $(BUILD)/embed $(wildcard frontends/futhark/lib/*.fut)
	$< weft_futhark_library $(filter-out $<,$^) > $@

$(BUILD)/generated/runtime_files.c: $(BUILD)/embed $(wildcard backends/runtime/*.[ch])
	$< weft_runtime_files $(filter-out $<,$^) > $@

clean:
	rm -rf $(BUILD)

-include $(OBJECTS:.o=.d)

# Other processors, under emulation: firmware for a Cortex-M4 with each family, and the shared library on aarch64.

EMBEDDED_PACKAGES := gcc-arm-none-eabi gcc-aarch64-linux-gnu libc6-dev-arm64-cross qemu-user
PACKAGES += $(EMBEDDED_PACKAGES)
TEST_TARGETS += embedded

# One firmware for each word. The two largest families are built alone, and the others share a build to save time.
ALL_FAMILIES := $(sort $(foreach voice,$(notdir $(wildcard tests/voices/*.intone)),$(firstword $(subst -, ,$(voice)))))
space := $(subst ,, )
FAMILIES ?= hmm boost $(subst $(space),+,$(filter-out hmm boost,$(ALL_FAMILIES)))
EMBEDDED := build/embedded
comma := ,
# Another compiler may build these, so they keep apart from the host's.
CROSS_DIR := $(CARGO_TARGET_DIR)/cross
cross_library = CARGO='$(CARGO)' scripts/cross-cargo.sh $(1) --lib --profile embedded \
    --target-dir $(CROSS_DIR) --no-default-features

M4 := thumbv7em-none-eabihf
M4_CC := arm-none-eabi-gcc -mcpu=cortex-m4 -mthumb -mfloat-abi=hard -mfpu=fpv4-sp-d16 -std=c11 -Os -ffreestanding \
    -Wall -Wextra -Werror -Iinclude -Ic_examples/firmware -I$(EMBEDDED)
M4_BOARD := $(addprefix c_examples/firmware/,board.c board.h board.ld) include/intone.h
M4_LINK = $(M4_CC) -nostdlib -T $(filter %.ld,$^) -Wl,--gc-sections,-z,noexecstack -o $@ $(filter %.c %.o %.a,$^) -lgcc
AARCH64 := aarch64-unknown-linux-gnu
PROBE := tests/embedded/probe.c $(EMBEDDED)/probe-voices.h $(wildcard tests/voices/*.intone) tests/voices/labels.lab voices/english.intone
HOSTED_PROBE := $(PROBE) tests/embedded/hosted.c c_examples/firmware/board.h include/intone.h
family_files = $(FAMILIES:%=$(EMBEDDED)/%/$(1))

.PHONY: embedded embedded-packages
embedded: $(call family_files,example.elf) $(call family_files,probe.elf) $(EMBEDDED)/host/probe \
    $(EMBEDDED)/aarch64/probe $(EMBEDDED)/qemu/qemu-system-arm
	tests/embedded.sh $(EMBEDDED) $(FAMILIES)

$(EMBEDDED)/probe-voices.h: tests/embedded/list-voices.sh $(wildcard tests/voices/*.intone)
	@mkdir -p $(@D)
	$< >$@

embedded-packages:
	@scripts/need-packages.sh $(EMBEDDED_PACKAGES)

$(EMBEDDED)/qemu/qemu-system-arm: scripts/need-qemu-arm.sh | embedded-packages
	@$< $(@D)

# Every build writes the same file and may install packages, so a lock keeps them in turn.
$(call family_files,libintone.a): $(EMBEDDED)/%/libintone.a: $(RUST_INPUTS) | $(EMBEDDED)/qemu/qemu-system-arm
	@mkdir -p $(@D)
	flock $(EMBEDDED) sh -c "$(call cross_library,$(M4)) --crate-type staticlib \
	    --features capi,panic-handler,$(subst +,$(comma),$*) && cp $(CROSS_DIR)/$(M4)/embedded/libintone.a $@"

$(call family_files,voice.o): $(EMBEDDED)/%/voice.o: $(wildcard tests/voices/*.intone) $(INTONE) | embedded-packages
	@mkdir -p $(@D)
	$(INTONE) export $(lastword $(sort $(wildcard tests/voices/$(firstword $(subst +, ,$*))-[0-9]*.intone))) -o $(@D)/voice.c
	$(M4_CC) -c -o $@ $(@D)/voice.c

$(call family_files,example.elf): %/example.elf: c_examples/firmware/main.c $(M4_BOARD) %/voice.o %/libintone.a
	$(M4_LINK)

$(call family_files,probe.elf): %/probe.elf: $(PROBE) $(M4_BOARD) %/libintone.a
	$(M4_LINK)

$(EMBEDDED)/host/probe: $(HOSTED_PROBE) $(LIB_A)
	@mkdir -p $(@D)
	$(CC) $(CFLAGS) -Ic_examples/firmware -I$(EMBEDDED) -o $@ $(filter %.c,$^) $(LIB_A) $(STATIC_LIBS)

# In the firmware's profile, so that the two share their build tools.
$(EMBEDDED)/aarch64/libintone.so: $(RUST_INPUTS) | $(EMBEDDED)/qemu/qemu-system-arm
	@mkdir -p $(@D)
	CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_LINKER=aarch64-linux-gnu-gcc flock $(EMBEDDED) env \
	    $(call cross_library,$(AARCH64)) --crate-type cdylib --features capi,std
	cp $(CROSS_DIR)/$(AARCH64)/embedded/libintone.so $@

$(EMBEDDED)/aarch64/probe: $(HOSTED_PROBE) $(EMBEDDED)/aarch64/libintone.so
	aarch64-linux-gnu-gcc -O2 -Wall -Wextra -Werror -Iinclude -Ic_examples/firmware -I$(EMBEDDED) -o $@ $(filter %.c,$^) \
	    -L$(@D) -lintone -Wl,-rpath,'$$ORIGIN'

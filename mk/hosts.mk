# The adapters for Flite and hts_engine, and what all adapters share.

HOST_COMMON := build/hosts/common/host.o
HOST_FLAGS := -fPIC -Ihosts/common
# A preload holds its own copy of Intone, and exports none of it.
PRELOAD_FLAGS := -shared -Wl,--exclude-libs,ALL -Wl,--gc-sections

$(HOST_COMMON): hosts/common/host.c hosts/common/host.h include/intone.h
	@mkdir -p $(@D)
	$(CC) $(CFLAGS) $(HOST_FLAGS) -c -o $@ $<

PACKAGES += festival flite1-dev libhtsengine-dev htsengine open-jtalk open-jtalk-mecab-naist-jdic festvox-us-slt-hts
HOST_HEADERS := $(wildcard hosts/common/*.h hosts/flite/*.h hosts/hts/*.h) include/intone.h
FLITE_SOURCES := hosts/flite/flite.c hosts/flite/describe.c
FLITE_LIBS := $(addprefix -lflite_cmu_us_,slt rms awb kal16) -lflite_usenglish -lflite_cmulex -lflite
PRELOAD_HTS := build/lib/intone/preload-hts.so

build/hosts/flite/%.o: hosts/flite/%.c $(HOST_HEADERS)
	@mkdir -p $(@D)
	$(CC) $(CFLAGS) $(HOST_FLAGS) -c -o $@ $<

build/hosts/hts/%.o: hosts/hts/%.c $(HOST_HEADERS)
	@mkdir -p $(@D)
	$(CC) $(CFLAGS) $(HOST_FLAGS) -c -o $@ $<

build/lib/libintone-flite.a: $(FLITE_SOURCES:%.c=build/%.o) $(HOST_COMMON)
build/lib/libintone-hts.a: build/hosts/hts/hts.o $(HOST_COMMON)
build/lib/libintone-flite.a build/lib/libintone-hts.a:
	@mkdir -p $(@D)
	rm -f $@
	$(AR) rcs $@ $^

$(PRELOAD_HTS): build/hosts/hts/preload.o build/lib/libintone-hts.a $(LIB_A)
	@mkdir -p $(@D)
	$(CC) $(PRELOAD_FLAGS) -Wl,-z,defs $(LDFLAGS) -o $@ $^ $(STATIC_LIBS)

# Each adapter is built and installed if the compiler finds its host's header.
has_header = $(shell $(CC) $(CFLAGS) -w -E -include $(1) -x c /dev/null >/dev/null 2>&1 && echo yes)
PRESENT_HOSTS := $(if $(call has_header,flite/flite.h),flite) $(if $(call has_header,HTS_engine.h),hts)
INSTALL_TARGETS += $(PRESENT_HOSTS:%=install-%)
UNINSTALL_TARGETS += uninstall-flite uninstall-hts
.PHONY: adapter-flite adapter-hts install-flite install-hts uninstall-flite uninstall-hts

all: $(PRESENT_HOSTS:%=adapter-%)
adapter-flite: build/lib/libintone-flite.a
adapter-hts: build/lib/libintone-hts.a $(PRELOAD_HTS)

# install_adapter HOST
define install_adapter
install -d "$(DESTDIR)$(INCLUDEDIR)" "$(DESTDIR)$(LIBDIR)"
install -m 644 hosts/$(1)/intone_$(1).h "$(DESTDIR)$(INCLUDEDIR)"
install -m 644 build/lib/libintone-$(1).a "$(DESTDIR)$(LIBDIR)"
endef

install-flite: adapter-flite
	$(call install_adapter,flite)

install-hts: adapter-hts
	$(call install_adapter,hts)
	install -d "$(DESTDIR)$(LIBDIR)/intone"
	install -m 755 $(PRELOAD_HTS) "$(DESTDIR)$(LIBDIR)/intone"

uninstall-flite:
	rm -f "$(DESTDIR)$(INCLUDEDIR)/intone_flite.h" "$(DESTDIR)$(LIBDIR)/libintone-flite.a"

uninstall-hts:
	rm -f "$(DESTDIR)$(INCLUDEDIR)/intone_hts.h" "$(DESTDIR)$(LIBDIR)/libintone-hts.a"
	rm -f "$(DESTDIR)$(LIBDIR)/intone/preload-hts.so"
	rmdir "$(DESTDIR)$(LIBDIR)/intone" 2>/dev/null || true

.PHONY: speak speak-packages
SPEAK_DIR ?= build/speak

speak-packages:
	@scripts/need-packages.sh flite1-dev

# Under `make speak`, nothing is compiled against Flite before it is installed.
ifneq ($(filter speak,$(MAKECMDGOALS)),)
$(FLITE_SOURCES:%.c=build/%.o) build/hosts/flite/speak.o: | speak-packages
endif

build/hosts/speak: build/hosts/flite/speak.o build/lib/libintone-flite.a $(LIB_A)
	$(CC) $(LDFLAGS) -o $@ $^ $(FLITE_LIBS) $(STATIC_LIBS)

# Make would expand TEXT in passing it on, so the script gets an unexpanded copy.
unexport TEXT
speak: export SPEAK_TEXT := $(value TEXT)
speak: build/hosts/speak $(INTONE)
	@scripts/speak.sh build/hosts/speak $(INTONE) "$(SPEAK_DIR)"

TEST_TARGETS += test-flite test-hts test-speak
.PHONY: test-flite test-hts test-speak
HOST_TEST_INPUTS := hosts/common/host.c $(HOST_HEADERS) $(wildcard tests/c/*.h tests/hosts/*.h) $(LIB_A)
HOST_TEST_BUILD = $(CC) $(CFLAGS) $(C_TEST_SANITIZERS) -Ihosts/common -Itests/c -o $@ $(filter %.c %.a,$^)

build/host-tests/flite: tests/hosts/flite.c $(FLITE_SOURCES) $(HOST_TEST_INPUTS)
	@mkdir -p $(@D)
	$(HOST_TEST_BUILD) -Ihosts/flite -lflite_cmu_time_awb $(FLITE_LIBS) $(STATIC_LIBS)

build/host-tests/hts: tests/hosts/hts.c hosts/hts/hts.c $(HOST_TEST_INPUTS)
	@mkdir -p $(@D)
	$(HOST_TEST_BUILD) -Ihosts/hts -lHTSEngine $(STATIC_LIBS)

test-flite: build/host-tests/flite $(INTONE)
	INTONE=$(INTONE) tests/hosts/flite.sh $< $(SLT_VOICE)

test-hts: build/host-tests/hts $(PRELOAD_HTS) $(INTONE)
	INTONE=$(INTONE) tests/hosts/hts.sh $< $(PRELOAD_HTS) $(SLT_VOICE) $(SHARED)/voices

test-speak: build/hosts/speak $(INTONE)
	tests/hosts/speak.sh

# What punctuation does to the audio of each host; see docs/contrasts.md.
PACKAGES += festvox-ru
TEST_TARGETS += test-contrasts
.PHONY: contrasts test-contrasts
CONTRAST_PROGRAMS := $(FESTIVAL_PRELOAD) build/host-tests/flite-texts

build/host-tests/flite-texts: tests/hosts/flite-texts.c build/lib/libintone-flite.a $(HOST_TEST_INPUTS)
	@mkdir -p $(@D)
	$(CC) $(CFLAGS) -Ihosts/flite -Itests/c $(LDFLAGS) -o $@ $< $(filter %.a,$^) $(FLITE_LIBS) $(STATIC_LIBS)

contrasts: $(CONTRAST_PROGRAMS) $(INTONE)
	@INTONE=$(INTONE) tests/hosts/contrasts.sh table $(CONTRAST_PROGRAMS)

test-contrasts: $(CONTRAST_PROGRAMS) $(INTONE)
	INTONE=$(INTONE) tests/hosts/contrasts.sh check $(CONTRAST_PROGRAMS)

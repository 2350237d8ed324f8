# The adapter for Festival: a library to link in, and a preload for the stock programs.

PACKAGES += festival festival-dev libestools-dev festvox-kallpc16k festvox-us-slt-hts festvox-ru
TEST_TARGETS += test-festival
BENCH_TARGETS += bench-festival
UNINSTALL_TARGETS += uninstall-festival
.PHONY: festival test-festival bench-festival install-festival uninstall-festival

FESTIVAL_INCLUDE ?= /usr/include/festival
EST_INCLUDE ?= /usr/include/speech_tools
FESTIVAL_DATA ?= /usr/share/festival
EST_LIBS ?= -lestools -lestbase -leststring

FESTIVAL_A := build/lib/libintone-festival.a
FESTIVAL_PRELOAD := build/lib/intone/preload-festival.so
FESTIVAL_FLAGS = -std=c++17 -fvisibility=hidden $(HOST_FLAGS) -Ihosts/festival -isystem $(FESTIVAL_INCLUDE) -isystem $(EST_INCLUDE)
FESTIVAL_WRAP := -Wl,--wrap=HTS_PStreamSet_create,--wrap=HTS_GStreamSet_create
FESTIVAL_LIBS = $(FESTIVAL_A) $(LIB_A) -lFestival $(EST_LIBS) $(STATIC_LIBS) $(LDFLAGS)
FESTIVAL_HEADERS := $(wildcard hosts/festival/*.h) hosts/common/host.h include/intone.h

ifneq ($(and $(wildcard $(FESTIVAL_INCLUDE)/festival.h),$(wildcard $(EST_INCLUDE)/EST.h)),)
all: festival
INSTALL_TARGETS += install-festival
endif

festival: $(FESTIVAL_A) $(FESTIVAL_PRELOAD)

build/hosts/festival/%.o: hosts/festival/%.cc $(FESTIVAL_HEADERS)
	@mkdir -p $(@D)
	$(CXX) $(CXXFLAGS) $(FESTIVAL_FLAGS) -c -o $@ $<

$(FESTIVAL_A): $(patsubst %,build/hosts/festival/%.o,describe session module hts) $(HOST_COMMON)
	@mkdir -p $(@D)
	rm -f $@
	$(AR) rcs $@ $^

# The wrappers are wanted only once libFestival.a has been read, so -u asks for them in time.
FESTIVAL_WRAP += -Wl,-u,__wrap_HTS_PStreamSet_create

$(FESTIVAL_PRELOAD): build/hosts/festival/preload.o hosts/festival/preload.map $(FESTIVAL_A) $(LIB_A)
	@mkdir -p $(@D)
	$(CXX) $(PRELOAD_FLAGS) -Wl,--no-undefined,--version-script=hosts/festival/preload.map -o $@ $< \
	    $(FESTIVAL_WRAP) $(FESTIVAL_LIBS)

install-festival: festival
	install -d "$(DESTDIR)$(INCLUDEDIR)" "$(DESTDIR)$(LIBDIR)/intone"
	install -m 644 hosts/festival/intone_festival.h "$(DESTDIR)$(INCLUDEDIR)"
	install -m 644 $(FESTIVAL_A) "$(DESTDIR)$(LIBDIR)"
	install -m 755 $(FESTIVAL_PRELOAD) "$(DESTDIR)$(LIBDIR)/intone"

uninstall-festival:
	rm -f "$(DESTDIR)$(INCLUDEDIR)/intone_festival.h" "$(DESTDIR)$(LIBDIR)/libintone-festival.a" \
	    "$(DESTDIR)$(LIBDIR)/intone/preload-festival.so"
	if [ -d "$(DESTDIR)$(LIBDIR)/intone" ]; then rmdir --ignore-fail-on-non-empty "$(DESTDIR)$(LIBDIR)/intone"; fi

FESTIVAL_TESTS := build/hosts/festival/tests
FESTIVAL_SENTENCES := tests/hosts/festival-sentences.txt
FESTIVAL_PROGRAM_INPUTS := tests/hosts/festival.h $(FESTIVAL_HEADERS) $(FESTIVAL_A) $(LIB_A)

$(FESTIVAL_TESTS)/f2b.intone: $(INTONE)
	@mkdir -p $(@D)
	$(INTONE) import $(FESTIVAL_DATA)/f2bf0lr.scm --trees $(FESTIVAL_DATA)/tobi.scm -o $@

$(FESTIVAL_TESTS)/%.o: tests/hosts/festival-%.cc tests/hosts/festival.h $(FESTIVAL_HEADERS)
	@mkdir -p $(@D)
	$(CXX) $(CXXFLAGS) $(FESTIVAL_FLAGS) -c -o $@ $<

$(addprefix $(FESTIVAL_TESTS)/,targets leaks linked): %: %.o $(FESTIVAL_A) $(LIB_A)
	$(CXX) -o $@ $< $(FESTIVAL_WRAP) $(FESTIVAL_LIBS)

$(FESTIVAL_TESTS)/unwrapped: $(FESTIVAL_TESTS)/linked.o $(FESTIVAL_A) $(LIB_A)
	$(CXX) -o $@ $< $(FESTIVAL_LIBS)

test-festival: $(addprefix $(FESTIVAL_TESTS)/,targets leaks linked unwrapped f2b.intone) $(FESTIVAL_PRELOAD)
	$(FESTIVAL_TESTS)/targets $(FESTIVAL_TESTS)/f2b.intone $(FESTIVAL_SENTENCES)
	$(FESTIVAL_TESTS)/leaks $(FESTIVAL_TESTS)/f2b.intone $(FESTIVAL_SENTENCES)
	INTONE=$(INTONE) tests/hosts/festival.sh $(FESTIVAL_PRELOAD) $(FESTIVAL_TESTS) $(SLT_VOICE)

build/bench/festival: benches/festival.cc $(FESTIVAL_PROGRAM_INPUTS)
	@mkdir -p $(@D)
	$(CXX) $(CXXFLAGS) $(FESTIVAL_FLAGS) -o $@ $< $(FESTIVAL_LIBS)

bench-festival: build/bench/festival $(FESTIVAL_TESTS)/f2b.intone
	@$^ $(FESTIVAL_SENTENCES)

# The libraries and headers with a pkg-config file and a CMake package, and the command with its manual and completions.

PACKAGES += pkgconf binutils
INSTALL_TARGETS += install-lib install-command
UNINSTALL_TARGETS += uninstall-lib uninstall-command
.PHONY: install-lib install-command uninstall-lib uninstall-command test-install test-cmake

HEADERS := intone.h intone.hpp
CMAKE_FILES := intoneConfig.cmake intoneConfigVersion.cmake
CMAKEDIR = $(LIBDIR)/cmake/intone
SHARE = $(DESTDIR)$(PREFIX)/share
COMPLETIONS_bash := bash-completion/completions/intone
COMPLETIONS_fish := fish/vendor_completions.d/intone.fish
COMPLETIONS_zsh ?= zsh/site-functions/_intone
SHELLS := bash fish zsh
FILL = VERSION='$(VERSION)' SONAME='$(SONAME)' STATIC_LIBS='$(STATIC_LIBS)' \
    PREFIX="$(PREFIX)" LIBDIR="$(LIBDIR)" INCLUDEDIR="$(INCLUDEDIR)" scripts/fill-template.sh

install-lib: lib
	install -d "$(DESTDIR)$(INCLUDEDIR)" "$(DESTDIR)$(LIBDIR)/pkgconfig" "$(DESTDIR)$(CMAKEDIR)"
	install -m 644 $(addprefix include/,$(HEADERS)) "$(DESTDIR)$(INCLUDEDIR)"
	install -m 644 $(LIB_A) "$(DESTDIR)$(LIBDIR)"
	install -m 755 build/lib/$(SO_FILE) "$(DESTDIR)$(LIBDIR)"
	ln -sf $(SO_FILE) "$(DESTDIR)$(LIBDIR)/$(SONAME)"
	ln -sf $(SONAME) "$(DESTDIR)$(LIBDIR)/libintone.so"
	@$(FILL) "$(DESTDIR)$(LIBDIR)/pkgconfig" intone.pc
	@$(FILL) "$(DESTDIR)$(CMAKEDIR)" $(CMAKE_FILES)

install-command: $(INTONE)
	install -d "$(DESTDIR)$(BINDIR)"
	install -m 755 $(INTONE) "$(DESTDIR)$(BINDIR)"
	install -D -m 644 NOTICE "$(SHARE)/doc/intone/NOTICE"
	install -d "$(SHARE)/man/man1" $(foreach name,$(SHELLS),"$(SHARE)/$(dir $(COMPLETIONS_$(name)))")
	umask 022 && $(INTONE) manual "$(SHARE)/man/man1" \
	    $(foreach name,$(SHELLS),&& $(INTONE) completions $(name) >"$(SHARE)/$(COMPLETIONS_$(name))")

uninstall-lib:
	rm -f $(foreach file,$(HEADERS),"$(DESTDIR)$(INCLUDEDIR)/$(file)")
	rm -f $(foreach file,libintone.a libintone.so $(SONAME) $(SO_FILE) pkgconfig/intone.pc,"$(DESTDIR)$(LIBDIR)/$(file)")
	rm -f $(foreach file,$(CMAKE_FILES),"$(DESTDIR)$(CMAKEDIR)/$(file)")
	if [ -d "$(DESTDIR)$(CMAKEDIR)" ]; then rmdir "$(DESTDIR)$(CMAKEDIR)"; fi

uninstall-command:
	rm -f "$(DESTDIR)$(BINDIR)/intone" "$(SHARE)/doc/intone/NOTICE" "$(SHARE)/man/man1/intone.1" "$(SHARE)/man/man1/"intone-*.1
	rm -f $(foreach name,$(SHELLS),"$(SHARE)/$(COMPLETIONS_$(name))")

TEST_TARGETS += test-install
test-install: all
	tests/install.sh $(INTONE) $(SLT_VOICE)

PLATFORM_PACKAGES += cmake
PLATFORM_TARGETS += test-cmake
test-cmake: lib $(INTONE)
	tests/platforms/cmake.sh $(INTONE) $(SLT_VOICE)

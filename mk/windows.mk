# The DLL, the command and the C examples for 64-bit Windows, built with MinGW; see docs/install.md.

WINDOWS := x86_64-pc-windows-gnu
MINGW := x86_64-w64-mingw32
WINDOWS_PACKAGES := gcc-mingw-w64-x86-64-win32 g++-mingw-w64-x86-64-win32
PLATFORM_PACKAGES += $(WINDOWS_PACKAGES) wine wine64
# It takes longest, so it goes first.
PLATFORM_TARGETS := test-windows $(PLATFORM_TARGETS)
.PHONY: windows test-windows

WINDOWS_TREE = $(DIST)/intone-$(VERSION)-windows-x86_64
WINDOWS_BUILT = $(CROSS_DIR)/$(WINDOWS)/$(PROFILE)
WINDOWS_CARGO = CARGO='$(CARGO)' scripts/cross-cargo.sh $(WINDOWS) --profile $(PROFILE) --target-dir $(CROSS_DIR) \
    --no-default-features
# With MinGW's own libraries inside, an example needs no DLL but Intone's.
WINDOWS_EXAMPLE = -O2 -Wall -Wextra -Werror -Iinclude -static "$(WINDOWS_TREE)/lib/libintone.dll.a"

# The libraries are copied first, because the command's build replaces them with ones that have its features.
# Without `capi` that DLL would name no export, and MinGW would then export more symbols than a DLL can have.
windows:
	@command -v $(MINGW)-g++ >/dev/null || scripts/need-packages.sh $(WINDOWS_PACKAGES)
	rm -rf "$(WINDOWS_TREE)"
	$(WINDOWS_CARGO) --lib --crate-type cdylib,staticlib --features '$(FEATURES)'
	install -D -t "$(WINDOWS_TREE)/bin" $(WINDOWS_BUILT)/intone.dll
	install -D -m 644 -t "$(WINDOWS_TREE)/lib" $(addprefix $(WINDOWS_BUILT)/,libintone.dll.a libintone.a)
	$(WINDOWS_CARGO) --bin intone --features cli,capi
	install -t "$(WINDOWS_TREE)/bin" $(WINDOWS_BUILT)/intone.exe
	$(MINGW)-gcc -std=c99 c_examples/contour.c $(WINDOWS_EXAMPLE) -o "$(WINDOWS_TREE)/bin/contour.exe"
	$(MINGW)-gcc -std=c99 -pthread c_examples/threads.c $(WINDOWS_EXAMPLE) -o "$(WINDOWS_TREE)/bin/threads.exe"
	$(MINGW)-g++ -std=c++17 c_examples/raii.cpp $(WINDOWS_EXAMPLE) -o "$(WINDOWS_TREE)/bin/raii.exe"
	$(MINGW)-strip "$(WINDOWS_TREE)"/bin/*
	install -D -m 644 -t "$(WINDOWS_TREE)/include" $(addprefix include/,$(HEADERS))
	install -D -m 644 -t "$(WINDOWS_TREE)/voices" voices/*.intone
	install -m 644 -t "$(WINDOWS_TREE)" LICENSE-APACHE LICENSE-MIT NOTICE

test-windows: $(INTONE)
	tests/platforms/windows.sh $(INTONE) $(SLT_VOICE) $(abspath $(CROSS_DIR))

# The library for WebAssembly with its JavaScript module, as a folder and an npm package; see docs/install.md.

WASM := wasm32-unknown-unknown
PLATFORM_PACKAGES += chromium $(if $(shell command -v npm),,npm)
PLATFORM_TARGETS += test-wasm
.PHONY: wasm test-wasm

wasm:
	CARGO='$(CARGO)' scripts/cross-cargo.sh $(WASM) --lib --crate-type cdylib --profile $(PROFILE) --target-dir $(CROSS_DIR) \
	    --no-default-features --features '$(FEATURES)' -- -C strip=symbols
	rm -rf "$(DIST)/wasm"
	install -D -m 644 -t "$(DIST)/wasm" $(CROSS_DIR)/$(WASM)/$(PROFILE)/intone.wasm wasm/intone.js wasm/intone.d.ts \
	    LICENSE-APACHE LICENSE-MIT NOTICE
	@$(FILL) "$(DIST)/wasm" package.json
	tar -C "$(DIST)" --owner=0 --group=0 --transform 's/^wasm/package/' -czf "$(DIST)/intone-$(VERSION).tgz" wasm

test-wasm: $(INTONE)
	tests/platforms/wasm.sh $(INTONE) $(SLT_VOICE)

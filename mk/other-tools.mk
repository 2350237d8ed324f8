# The Rust tests on the files of tools that nothing else needs. Their names start with `other_tools_`.

PLATFORM_PACKAGES += lame opus-tools speech-tools sptk
PLATFORM_TARGETS += test-rust-other-tools

.PHONY: test-rust-other-tools
test-rust-other-tools: $(CARGO_TARGET_DIR)/debug/intone
	$(CARGO) test --test suite --target-dir $(CARGO_TARGET_DIR) -- --include-ignored other_tools_

# The Python package; see docs/python.md.

PYTHON ?= python3
PLATFORM_PACKAGES += python3-venv python3-dev
PLATFORM_TARGETS += test-python
.PHONY: wheel test-python

MATURIN := build/maturin/bin/maturin

$(MATURIN):
	@$(PYTHON) -c 'import ensurepip' 2>/dev/null || scripts/need-packages.sh python3-venv
	$(PYTHON) -m venv build/maturin
	build/maturin/bin/pip install -q 'maturin>=1.9,<2'

wheel: $(MATURIN)
	rm -f "$(DIST)"/intone-*.whl
	$(MATURIN) build --profile $(PROFILE) --target-dir $(CARGO_TARGET_DIR) --out "$(DIST)"

test-python: $(MATURIN) $(INTONE) $(call front_end,flite)
	PYTHON='$(PYTHON)' tests/platforms/python.sh $(INTONE) $(SLT_VOICE)

#!/usr/bin/env bash
# Lints all the Python, and type-checks all but its tests. The tools go in build/python-tools.
set -euo pipefail
cd "$(dirname "$0")/.."
tools=build/python-tools
if [[ ! -x $tools/bin/mypy ]]; then
    python3 -m venv $tools
    $tools/bin/pip install -q ruff mypy numpy
fi
mapfile -t files < <(git ls-files '*.py' '*.pyi')
mapfile -t sources < <(git ls-files '*.py' '*.pyi' ':!:*tests/*')
$tools/bin/ruff check --no-cache "${files[@]}"
$tools/bin/mypy --strict --cache-dir build/mypy "${sources[@]}"

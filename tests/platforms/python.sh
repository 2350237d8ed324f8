#!/usr/bin/env bash
# python.sh INTONE VOICE: installs the Python package from a git URL and from `make wheel`, and tests it.
set -euo pipefail
# shellcheck source=tests/installing.sh
. "$(dirname "$0")/../installing.sh"
python=${PYTHON:-python3}
export PYTHONDONTWRITEBYTECODE=1 PIP_DISABLE_PIP_VERSION_CHECK=1
unset PYTHONPATH

# check_environment FOLDER
check_environment() {
    "$1/bin/intone" generate "$labels" | same_contour "the command in $1" "$labels"
    "$1/bin/python" -c '
import intone, sys
labels = open(sys.argv[2]).read().splitlines()
print(*intone.Generator(intone.Voice.open(sys.argv[1])).generate(labels).hz, sep="\n")' "$voice" "$labels" |
        same_contour "the module in $1" --voice "$voice" "$labels"
}

# This goes first: its files are the checkout's with later dates, so the wheel then needs no second compilation.
echo "python: pip install, from a git URL"
snapshot repository
"$python" -m venv from-git
CARGO_TARGET_DIR=$quick MATURIN_PEP517_ARGS='--profile quick' \
    quietly from-git/bin/pip install --no-compile "git+file://$work/repository"
check_environment from-git

echo "python: make wheel"
quietly make -C "$root" wheel PROFILE=quick CARGO_TARGET_DIR="$quick" DIST="$work/dist"
wheels=(dist/*)
[[ ${#wheels[@]} == 1 && ${wheels[0]} == dist/intone-$version-cp310-abi3-*.whl ]] || fail "made ${wheels[*]}"
"$python" -m venv from-wheel
quietly from-wheel/bin/pip install --no-compile "${wheels[0]}"
check_environment from-wheel
status=0
from-wheel/bin/intone generate none.lab 2>log || status=$?
[[ $status == 1 && $(<log) == "intone: none.lab: "* ]] || fail "a missing file gives status $status and: $(<log)"

echo "python: types and tests"
# pyworld has no wheel for Linux, and compiles much sooner unoptimised.
CFLAGS=-O0 CXXFLAGS=-O0 quietly from-wheel/bin/pip install --no-compile mypy pytest pyworld
quietly from-wheel/bin/python -m mypy.stubtest intone._native
INTONE=$intone SLT_VOICE=$voice INTONE_ADAPTERS=$root/build/lib/intone \
    from-wheel/bin/pytest -q -p no:cacheprovider -o faulthandler_timeout=600 -o faulthandler_exit_on_timeout=true \
    -W error::intone.IntoneWarning "$root/python/tests" | tee results
if grep -q ' skipped' results; then
    # shellcheck source=tests/skip.sh
    . "$root/tests/skip.sh"
    skip "some tests need ../shared"
fi

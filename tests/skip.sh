# shellcheck shell=bash
# For the shell tests to source.

# skip REASON: ends the test, which `make test` then counts as skipped. Under CI it fails.
skip() {
    echo "skipped: ${TEST_TARGET:-${0##*/}}: $*"
    [[ ${CI:-} != true ]] || exit 1
    exit 0
}

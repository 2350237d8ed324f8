#!/usr/bin/env bash
# count-tests.sh 'TARGET...' COMMAND...: runs the command, and ends its output with "N passed, N failed, N skipped".
# Each Rust test counts once, and so does each other target. A target that skips any part is skipped, not passed.
set -uo pipefail
log=$(mktemp)
trap 'rm -f "$log"' EXIT

"${@:2}" 2>&1 | tee "$log"
status=$?

LC_ALL=C awk -v targets="$1" '
    /^test result: / { passed += $4; failed += $6; rust_failed += $6; skipped += $8 }
    /^passed: / { finished[$2] = 1 }
    /^skipped: / { sub(/:$/, "", $2); incomplete[$2] = 1 }
    END {
        for (count = split(targets, names); count > 0; count--) {
            name = names[count]
            # Rust tests that did not build, or crashed, report no failure of their own.
            if (name ~ /^test-rust/) failed += !finished[name] && !rust_failed
            else if (!finished[name]) failed++
            else if (incomplete[name]) skipped++
            else passed++
        }
        printf "%d passed, %d failed, %d skipped\n", passed, failed, skipped
    }' "$log"
exit "$status"

#!/usr/bin/env bash
# Rewrites README's table of families: that of docs/results.md, with each one's ratio from docs/performance.md.
#
# Usage: update-readme.sh [--check]   With --check it writes nothing, and fails if the table would change.
set -euo pipefail
cd "$(dirname "$0")/.."

readme=$(awk -F ' *[|] *' '
    FILENAME ~ /performance/ {
        if (/^#/) section = $0
        if (section == "## Families" && /^[|] `/) ratio[$2] = $(NF - 1)
        next
    }
    $0 == "<!-- /families -->" { inside = 0 }
    FILENAME ~ /results/ && inside {
        if ($2 == "Family") cell = "Times faster than hts_engine"
        else if ($2 == "---") cell = "---"
        else if ($2 in ratio) cell = ratio[$2] "×"
        else { print "docs/performance.md has no ratio for " $2 >"/dev/stderr"; exit 1 }
        table = table $0 " " cell " |\n"
    }
    FILENAME ~ /README/ && !inside { print }
    $0 == "<!-- families -->" {
        inside = 1
        if (FILENAME ~ /README/) { printf "%s", table; written = table != "" }
    }
    END { if (!written) { print "the table of families was not made" >"/dev/stderr"; exit 1 } }
' docs/performance.md docs/results.md README.md)

if [[ ${1-} == --check ]]; then
    diff README.md - <<<"$readme" >&2 || { echo "README.md is stale: run scripts/update-readme.sh" >&2; exit 1; }
else
    printf '%s\n' "$readme" >README.md
fi

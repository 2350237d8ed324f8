#!/usr/bin/env bash
# align.sh INTONE CORPUS: the time and memory to align a tenth of festvox-ru and all of it. See docs/aligning.md.
set -euo pipefail
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

for every in 10 1; do
    find "$2/wav" -name '*.wav' | sort | awk -v every=$every 'NR % every == 0' >"$work/list"
    /usr/bin/time -o "$work/time" -f '%e %U %S %M' \
        "$1" align --corpus "$2" --list "$work/list" --front-end espeak:ru --threads 2 -o "$work/$every" 2>"$work/log" ||
        { cat "$work/log" >&2; exit 1; }
    echo "$(xargs -d '\n' cat <"$work/list" | wc -c) $(<"$work/time")"
done | LC_ALL=C awk '
    {
        minutes[NR] = $1 / 32000 / 60; cpu[NR] = $3 + $4
        printf "aligning %.0f minutes: %.0f s, %.0f s of CPU, %.0f MB\n", minutes[NR], $2, cpu[NR], $5 / 1000
    }
    END { printf "%.1f times the audio takes %.1f times the CPU time\n", minutes[2] / minutes[1], cpu[2] / cpu[1] }'

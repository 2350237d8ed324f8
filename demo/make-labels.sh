#!/usr/bin/env bash
# Rewrites the label files from sentences.txt. Needs Debian's festival and festvox-us-slt-hts, and `make festival`.
set -euo pipefail
cd "$(dirname "$0")"

while read -r name sentence; do
    text=${sentence//\\/\\\\}
    text=${text//\"/\\\"}
    festival -b '(voice_cmu_us_slt_arctic_hts)' \
        "(hts_dump_feats (SynthText \"$text\") hts_feats_list \"$name.lab\")" </dev/null
done <sentences.txt

LD_PRELOAD=../build/lib/intone/preload-festival.so festival -b '(voice_cmu_us_slt_arctic_hts)' ../tests/hosts/labels.scm \
    '(save_labels (SynthText "The ferry leaves in the morning.") "ferry.plain")' </dev/null

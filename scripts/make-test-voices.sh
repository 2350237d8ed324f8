#!/usr/bin/env bash
# make-test-voices.sh INTONE CORPUS VERSION: adds a small voice of each family to tests/voices, with its contour.
# Run it once for a new format version. The voices of a released version are never made again.
set -euo pipefail
intone=$1 corpus=$2 version=$3
for family in boost fujisaki hmm lr mean ttilt; do
    voice=tests/voices/$family-$version
    "$intone" train --method $family --corpus "$corpus" --list <(head -n 7 "$corpus/train.list") -o "$voice.intone"
    "$intone" generate --voice "$voice.intone" --format lf0 tests/voices/labels.lab -o "$voice.lf0"
done

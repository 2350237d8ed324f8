#!/usr/bin/env bash
# flite.sh PROGRAM SLT_VOICE: Intone in Flite's diphone and Clustergen voices.
set -euo pipefail
# shellcheck source=tests/hosts/pitch.sh
source "$(dirname "$0")/pitch.sh"
program=$(realpath "$1") slt=$(realpath "$2") INTONE=$(realpath "$INTONE")
ttilt=$(realpath "$(dirname "$0")/../voices/ttilt-1.0.intone")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
unset INTONE_VOICE

# hear VOICE NAME SHIFT. levels.sh tests the host's own level.
hear() {
    INTONE_LEVEL=voice INTONE_VOICE=$1 "$program" say "${@:2}" >contour
    local name=${1##*/}
    check_contour "Flite $2, f0_shift $3, ${name:-built-in voice}" intone.wav stock.wav contour
}
hear "" kal16 0.6
hear "" slt 1
hear "" rms 0.6
hear "$slt" kal16 0.7
hear "$slt" slt 1.25
"$INTONE" import /usr/share/festival/f2bf0lr.scm -o f2b.intone
hear f2b.intone kal16 0.6
hear f2b.intone slt 1
hear "$ttilt" kal16 0.6
hear "$ttilt" slt 1

# A voice that knows none of Flite's phones, and so refuses its labels.
mkdir -p corpus/{lab,f0}
for take in 1 2 3; do
    printf '%s\n' "0 1000000 pau" "1000000 3000000 м start=word" "3000000 9000000 а" "9000000 10000000 pau" >corpus/lab/$take.lab
    seq 101 300 >corpus/f0/$take.f0
done
"$INTONE" train --method hmm --corpus corpus -o foreign.intone 2>log || fail "$(<log)"
echo "not a voice" >bad.intone
for name in kal16 slt; do
    INTONE_VOICE=bad.intone "$program" fall-back $name 2>log || fail "$(<log)"
    check_said_once log bad.intone
    INTONE_VOICE=foreign.intone "$program" fall-back $name 2>log || fail "$(<log)"
    check_said_once log "phone set"
done
"$program" unit-selection 2>log || fail "$(<log)"
check_said_once log "neither diphone nor Clustergen"

"$program" checks "$slt" 2>log || fail "$(<log)"
[[ ! -s log ]] || fail "$(<log)"

#!/usr/bin/env bash
# examples.sh PROGRAMS INTONE VOICE: the built c_examples agree with the command and report bad input.
set -euo pipefail
programs=$1 intone=$2 voice=$3
demo=$(dirname "$0")/../demo
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
# A sanitizer's failure must not pass for a refusal.
export ASAN_OPTIONS=exitcode=99 UBSAN_OPTIONS=exitcode=99

fail() {
    echo "examples: $*" >&2
    exit 1
}

# agrees PROGRAM LABELS [OPTION...]
agrees() {
    "$programs/$1" "$voice" "$2" >"$work/actual"
    "$intone" generate --voice "$voice" "${@:3}" "$2" >"$work/expected"
    paste "$work/actual" "$work/expected" |
        awk 'NF != 2 || ($1 - $2) ^ 2 > 0.011 ^ 2 { bad = 1 } $1 > 0 { voiced++ } END { exit bad || voiced < 100 }' ||
        fail "$1 and the command differ on $2"
}

# refuses PROGRAM VOICE LABELS
refuses() {
    local status=0
    "$programs/$1" "$2" "$3" 2>"$work/error" || status=$?
    if ((status != 1)) || ! grep -q absent "$work/error"; then
        fail "$1 exited with $status and said: $(<"$work/error")"
    fi
}

for labels in "$demo"/*.lab; do
    agrees contour "$labels"
    agrees raii "$labels" --semitones 2
    "$programs/threads" "$voice" "$labels"
done
for program in contour threads raii; do
    refuses "$program" "$work/absent" "$demo/question.lab"
    refuses "$program" "$voice" "$work/absent"
done
"$demo/show.sh" "$programs/contour" >"$work/demo"
grep -q ' Hz .*\*$' "$work/demo" || fail "the demo draws no contour"
"$demo/draw.sh" "$intone" "$work/demo.svg"
grep -q '>exclamation<' "$work/demo.svg" || fail "the demo's picture lacks the exclamation"
echo "examples: ok"

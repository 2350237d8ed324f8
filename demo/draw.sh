#!/usr/bin/env bash
# draw.sh INTONE PICTURE: draws the words of ferry.plain as a statement, a question and an exclamation.
set -euo pipefail
labels=$(dirname "$0")/ferry.plain
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

contours=()
for kind in statement:. question:? exclamation:!; do
    contours+=(--contour "$work/${kind%:*}")
    sed "s/punctuation=\./punctuation=${kind#*:}/" "$labels" | "$1" generate --liveliness 1 - -o "$work/${kind%:*}"
done
"$1" plot "$labels" "${contours[@]}" --title "The ferry leaves in the morning . ? !" -o "$2"

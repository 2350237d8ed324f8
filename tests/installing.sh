# shellcheck shell=bash
# For the tests that install Intone to source. It moves to an empty folder outside the checkout, $work.
# They are called as TEST INTONE VOICE, with the native command and an .htsvoice.

root=$(realpath "$(dirname "${BASH_SOURCE[0]}")/..")
intone=$(realpath "$1")
voice=$(realpath "$2")
labels=$root/demo/question.lab
version=$("$intone" --version | cut -d ' ' -f 2)
# Unoptimised builds share their dependencies here, with each other and with later runs.
quick=$root/build/quick
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work" || exit
export root intone voice labels version quick

fail() {
    echo "${0##*/}: $*" >&2
    exit 1
}

# Shows a command's output only if it fails.
quietly() {
    "$@" >"$work/log" 2>&1 || fail "$* failed: $(<"$work/log")"
}

# same_contour WHAT ARGUMENT...: standard input must be within 0.01 Hz of `intone generate ARGUMENT...`.
same_contour() {
    tr -d '\r' | paste - <("$intone" generate "${@:2}") |
        awk 'NF != 2 || !(($1 - $2) ^ 2 <= 0.01 ^ 2) { bad = 1 } $1 > 0 { voiced++ } END { exit bad || voiced < 100 }' ||
        fail "$1 gives a wrong contour"
}

# check_example PROGRAM shared|static: checks a build of c_examples/contour.c.
check_example() {
    local linked=static
    if [[ $(readelf -d "$1") == *"[libintone.so.0]"* ]]; then linked=shared; fi
    [[ $linked == "$2" ]] || fail "$1 is linked $linked, not $2"
    "$1" "$voice" "$labels" | same_contour "$1" --voice "$voice" "$labels"
}

# snapshot FOLDER: makes a git repository of the files as they are now, committed or not. Its commit date is
# fixed, so that runs on the same files share one clone in Cargo's cache.
snapshot() {
    rm -rf "$1"
    git init -q -b main "$1"
    git -C "$root" ls-files -z --cached --others --exclude-standard |
        tar -C "$root" --null --ignore-failed-read -T - -cf - | tar -C "$1" -xf -
    git -C "$1" add -A
    GIT_AUTHOR_DATE=2020-01-01T00:00:00Z GIT_COMMITTER_DATE=2020-01-01T00:00:00Z \
        git -C "$1" -c user.name=test -c user.email=test@example.invalid -c commit.gpgsign=false commit -qm Snapshot
}

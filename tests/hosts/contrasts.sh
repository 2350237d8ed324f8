#!/usr/bin/env bash
# contrasts.sh check|table FLITE_TEXTS ESPEAK_TEXTS: what punctuation does to the pitch tracked in each host's audio.
# `check` holds Intone to its bounds, and `table` prints the table of docs/expression.md. INTONE_VOICE may name a voice,
# and HOSTS a pattern of the hosts to measure.
set -euo pipefail
here=$(realpath "$(dirname "$0")")
# shellcheck source=tests/hosts/pitch.sh
source "$here/pitch.sh"
mode=$1 flite_texts=$(realpath "$2") espeak_texts=$(realpath "$3") INTONE=$(realpath "$INTONE")
russian=$here/../../voices/russian.intone
if [[ $mode == table && -n ${INTONE_VOICE:-} ]]; then INTONE_VOICE=$(realpath "$INTONE_VOICE"); else unset INTONE_VOICE; fi
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
export HOME=$work XDG_DATA_DIRS=$work

# Title | the tracker's floor and ceiling in Hz | command. The command is also given `intone` or `stock`, and the rate.
# It speaks line N of its input to N.wav, and writes each word's start and end, in seconds, to N.words.
hosts=(
    "Festival kal|60 250|speak_festival kal_diphone"
    "Festival slt|110 400|speak_festival cmu_us_slt_arctic_hts"
    "Flite kal16|60 250|speak_flite kal16"
    "Flite slt|110 400|speak_flite slt"
    "eSpeak NG|60 250|speak_espeak"
)

# start intone|stock COMMAND...
start() { if [[ $1 == intone ]]; then "$INTONE" run -- "${@:2}"; else "${@:2}"; fi; }

speak_festival() {
    local text files=()
    while read -r text; do
        files+=("$((${#files[@]} + 1)).txt")
        echo "$text" >"${files[-1]}"
    done
    start "$2" text2wave -eval "(voice_$1)" -eval "$here/contrasts.scm" -eval "(set_rate $3)" -o all.wav "${files[@]}"
}

speak_flite() { start "$2" "$flite_texts" "$1" "$3"; }
speak_espeak() { start "$1" "$espeak_texts" "$2"; }

# texts RATE: lines of "KIND ITEM TEXT". Rises are placed at the fast rate, where they have least room.
texts() {
    grep -v '^#' "$here/contrasts.txt" | awk -F '|' -v rate="$1" '
        {
            words[NR] = $1
            print "stop", NR, $1 "."; print "question", NR, $1 "?"; print "exclamation", NR, $1 "!"
            print "comma", NR, $1 ", I hear."; print "lone-comma", NR, $1 ","
            print "word", NR, $2 "."; print "yes-no", NR, $3; print "wh", NR, $4
        }
        END {
            for (item = 1; item <= NR; item++)
                print (rate == 1 ? "stop-pair" : "question-pair"), item, words[item] (rate == 1 ? "." : "?"), words[item % NR + 1] "."
        }'
}

declare -A figure

# read_figures PREFIX RISE: sets figure[PREFIX NAME] from the contours of the texts in `list`.
read_figures() {
    local name value
    LC_ALL=C awk -v rise="$2" -f "$here/contrasts.awk" list >figures
    while read -r name value; do figure[$1$name]=$value; done <figures
}

# measure RANGE COMMAND intone|stock: sets the figures, and those at three times the rate as fast-NAME.
measure() {
    local floor ceiling speak rate wav
    read -r floor ceiling <<<"$1"
    read -ra speak <<<"$2"
    figure=()
    for rate in 1 3; do
        rm -f ./*
        texts $rate >list
        cut -d ' ' -f 3- list | "${speak[@]}" "$3" $rate 2>log || fail "$2: $(<log)"
        [[ ! -s log ]] || fail "$2: $(<log)"
        for wav in [0-9]*.wav; do "$INTONE" pitch --floor "$floor" --ceiling "$ceiling" "$wav" >"${wav%.wav}.f0"; done
        if ((rate == 1)); then read_figures "" 2; else read_figures fast- 1; fi
    done
    figure[shift]=$(LC_ALL=C awk "BEGIN { printf \"%.2f\", ${figure[fast-level]} - ${figure[level]} }")
}

# festvox-ru selects recorded units and ignores targets, so these are the contours for its labels, with no audio.
measure_russian() {
    local lab
    figure=()
    rm -f ./*
    awk '{ print "stop", NR, $0 "."; print "question", NR, $0 "?" }' "$here/contrasts-ru.txt" >list
    cut -d ' ' -f 3- list | awk '{ printf "(save_labels (SynthText \"%s\") \"%d.lab\")\n", $0, NR }' >texts.scm
    INTONE_VOICE=$russian start intone festival --batch '(voice_msu_ru_nsh_clunits)' '(define (Wave_Synth utt) utt)' \
        "$here/labels.scm" texts.scm
    for lab in *.lab; do "$INTONE" generate --voice "$russian" --liveliness 1 "$lab" >"${lab%.lab}.f0"; done
    read_figures "" 2
}

failed=0

# check TITLE: reads lines of "NAME LEAST MOST HOSTS".
check() {
    local name least most pattern value found=
    while read -r name least most pattern; do
        [[ $1 =~ $pattern ]] || continue
        value=${figure[$name]:-none}
        found+=" $name $value"
        if [[ $value == none ]] || LC_ALL=C awk "BEGIN { exit $value >= $least && $value <= $most }"; then
            echo "contrasts: $1: $name is $value, not from $least to $most" >&2
            failed=1
        fi
    done
    echo "$1:$found"
}

check_all() {
    local host title range command
    for host in "${hosts[@]}"; do
        IFS='|' read -r title range command <<<"$host"
        [[ $title =~ ${HOSTS:-.} ]] || continue
        measure "$range" "$command" intone
        check "$title" < <(grep -v '^#' "$here/contrasts-bounds.txt")
    done
    measure_russian
    check Russian <<<"question-peak 3.5 5 ."
    return $failed
}

# cell NAME...: the figures, to a tenth, with slashes between them.
cell() {
    local name values=()
    for name; do values+=("${figure[$name]:--}"); done
    LC_ALL=C awk '{ for (i = 1; i <= NF; i++) if ($i ~ /\./) $i = sprintf("%.1f", $i); gsub(/-0\.0/, "0.0"); gsub(/ /, " / ")
        printf " %s |", $0 }' <<<"${values[*]}"
}

print_table() {
    local host title range command kind name
    echo "| Host | Intonation | Question | Comma | Lone comma | Exclamation | One word | Yes/no | Wh | Stray rise | Pair | Level |"
    echo "| --- | --- | --- | --- | --- | --- | --- | --- | --- | --- | --- | --- |"
    for host in "${hosts[@]}"; do
        IFS='|' read -r title range command <<<"$host"
        [[ $title =~ ${HOSTS:-.} ]] || continue
        for kind in intone stock; do
            measure "$range" "$command" $kind
            printf '| %s | %s |' "$title" "${kind^}"
            for name in question comma lone-comma exclamation word yes-no wh; do cell $name fast-$name; done
            cell fast-before fast-after
            cell first second
            cell shift
            echo
        done
    done
    measure_russian
    printf '\n| Russian question, peak over statement |%s\n' "$(cell question-peak)"
}

if [[ $mode == table ]]; then print_table; else check_all; fi

# shellcheck shell=bash
# Voices from recordings and text alone, beside those from the corpora's own labels.

# left_out ALIGNED: prints "N of ALL".
left_out() {
    local left aligned
    left=$(wc -l <"build/aligned/$1/left-out.txt")
    aligned=$(find "build/aligned/$1/lab" -name '*.lab' | wc -l)
    echo "$left of $((left + aligned))"
}

# with_their_f0 LABELS CORPUS ALIGNED: prints a corpus of those labels and CORPUS's F0, to test on what was aligned.
with_their_f0() {
    local mixed
    mixed=$(mktemp -d -p "${work:?}")
    cp -r "$1/lab" "$CORPORA/$2/f0" "$mixed"
    cut -d: -f1 "build/aligned/$3/left-out.txt" | grep -vxFf - "$CORPORA/$2/test.list" >"$mixed/test.list"
    echo "$mixed"
}

# beside_own_labels ALIGNED CORPUS
beside_own_labels() {
    local ours theirs
    ours=$(score "$(with_their_f0 "build/aligned/$1" "$2" "$1")" "$(train "aligned/$1")")
    theirs=$(score "$(with_their_f0 "$CORPORA/$2" "$2" "$1")" "$(train "$2")")
    echo "| $2 | \`$(head -1 "build/aligned/$1/front-end")\` | $(left_out "$1") |$(cells "$ours")$(cells "$theirs")"
}

# beside_mean ALIGNED [SHIPPED_VOICE]
beside_mean() {
    local mean boost
    mean=$(score "aligned/$1" "$(train "aligned/$1" --method mean)")
    boost=$(score "aligned/$1" "${2:-$(train "aligned/$1")}")
    echo "| $1${2:+, as shipped} | \`$(head -1 "build/aligned/$1/front-end")\` | $(left_out "$1") |$(cells "$mean")$(cells "$boost")" \
        "$(LC_ALL=C awk "BEGIN { printf \"%.1f%%\", 100 - 100 * $(figure "$boost" rmse %f) / $(figure "$mean" rmse %f) }") |"
}

median() { sort -g | awk '{ value[NR] = $1 } END { print value[int((NR + 1) / 2)] }'; }

# boundaries ALIGNED CORPUS: how far the phones' starts lie from the corpus's, where both have the same phones.
boundaries() {
    local lab shift
    for lab in "build/aligned/$1"/lab/*.lab; do
        [ ! -f "$CORPORA/$2/lab/${lab##*/}" ] || awk -f scripts/results/boundaries.awk "$lab" "$CORPORA/$2/lab/${lab##*/}"
    done >"$work/distances"
    shift=$(median <"$work/distances")
    LC_ALL=C awk -v corpus="$2" -v shift="$shift" '
        function within(distance, most) { return distance * distance <= most * most }
        { near += within($1, 20); shifted += within($1 - shift, 20); roughly += within($1 - shift, 50) }
        END { printf "| %s | %d | %+.0f ms | %.0f%% | %.0f%% | %.0f%% |\n", corpus, NR, shift, 100 * near / NR, 100 * shifted / NR, 100 * roughly / NR }
    ' "$work/distances"
}

# czech MARK end|peak [VOICE]: the median in semitones over the test lines that end so, of the speaker or a voice.
czech() {
    local name corpus=build/aligned/cs
    awk -F '|' -v mark="$1" '$2 ~ "[^.?!][" mark "]$" { print $1 }' "$SPEECH/cs/metadata.csv" | grep -xFf "$corpus/test.list" |
        while read -r name; do
            [ -f "$corpus/lab/$name.lab" ] || continue
            if [ $# = 3 ]; then "$INTONE" generate --voice "$3" --liveliness 1 "$corpus/lab/$name.lab"; else cat "$corpus/f0/$name.f0"; fi |
                awk '$1 > 0 { print 12 * log($1) / log(2) }' >"$work/voiced"
            case $2 in
            end) tail -12 "$work/voiced" | median ;;
            peak) sort -g "$work/voiced" | awk '{ value[NR] = $1 } END { print value[int(0.92 * NR) + 1] }' ;;
            esac
        done | median
}

# czech_row TITLE [VOICE]
czech_row() {
    LC_ALL=C awk "BEGIN { printf \"| $1 | %.1f | %.1f |\n\", \
        $(czech '?' end "${@:2}") - $(czech . end "${@:2}"), $(czech '!' peak "${@:2}") - $(czech . peak "${@:2}") }"
}

echo "| Corpus | Front end | Left out | RMSE from text | VCE | RMSE from the corpus's labels | VCE |"
echo '| --- | --- | --- | --- | --- | --- | --- |'
beside_own_labels en-slt en
beside_own_labels ru-festival ru
beside_own_labels ru-espeak ru
echo
echo "| Corpus | Front end | Left out | \`mean\` RMSE | VCE | \`boost\` RMSE | VCE | Below \`mean\` |"
echo '| --- | --- | --- | --- | --- | --- | --- | --- |'
beside_mean cs
beside_mean pl
beside_mean en-bdl voices/english-bdl.intone
beside_mean de voices/german.intone
echo
echo "| Corpus | Phones compared | Median distance from the corpus's starts | Within 20 ms | Within 20 ms of that median | Within 50 ms of it |"
echo '| --- | --- | --- | --- | --- | --- |'
boundaries en-slt en
boundaries ru-festival ru
echo
echo "| Czech test lines, semitones | \`?\` end over \`.\` | \`!\` peak over \`.\` |"
echo '| --- | --- | --- |'
czech_row 'The speaker'
czech_row 'Her voice' "$(train aligned/cs)"

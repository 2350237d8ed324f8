# shellcheck shell=bash
# Tables 1 and 2 of Oliver and Clark, and the plots of the accent classes.

# lr_report CORPUS LIST [EVAL_OPTION...]: prints the default voice's scores as text.
lr_report() {
    local voice
    voice=$(train "$1" --method lr)
    "$INTONE" eval --corpus "$(folder "$1")" --list "$(folder "$1")/$2.list" --voice "$voice" "${@:3}"
}

# lr_row TITLE PAPERS_ACCURACY [TRAIN_OPTION...]
lr_row() {
    local corpus voice json accuracy
    printf '| %s |' "$1"
    for corpus in en ru zh; do
        voice=$(train "$corpus" --method lr "${@:3}")
        json=$(score "$corpus" "$voice")
        accuracy=
        if [[ $json == *'"accuracy"'* ]]; then accuracy=$(figure "$json" accuracy %.1f%% 100); fi
        printf ' %s | %s |' "$(figure "$json" rmse %.4f)" "$accuracy"
    done
    echo " $2 |"
}

# lr_stock: Festival's own model and trees, moved to the English speaker's range.
lr_stock() {
    local festival=/usr/share/festival stock=${work:?}/f2b.intone voice speaker json
    voice=$(train en --method lr)
    speaker=$("$INTONE" info "$voice" | awk '$1 == "speaker:" { print $3 "," $6 }')
    "$INTONE" import $festival/f2bf0lr.scm --trees $festival/tobi.scm -o "$stock"
    json=$(score en "$stock" --speaker "$speaker")
    echo "| Festival's stock model, scaled to the speaker | $(figure "$json" rmse %.4f) | | | | | | |"
}

echo '| Model | en RMSE | Accents right | ru RMSE | Accents right | zh RMSE | Accents right | Paper, accents right |'
echo '| --- | --- | --- | --- | --- | --- | --- | --- |'
lr_row 'Hat pattern' '' --hat
lr_stock
lr_row 'Without language-specific features' '"7%" lower' --no-language-features
lr_row 'Default' 83.3%
lr_row 'With z-scores' '' --z-score

echo
echo 'Table 1: spoken accents (rows) against predicted ones, in the order of the rows.'
echo
echo '| Corpus | Class | 1 | 2 | 3 | 4 | Accuracy |'
echo '| --- | --- | --- | --- | --- | --- | --- |'
for corpus in en ru; do
    lr_report "$corpus" test --plot-accents "docs/accents-$corpus.svg" | awk -v corpus="$corpus" '
        $1 == "Total" { inside = 0 }
        inside { printf "| %s |", corpus; for (i = 1; i <= NF; i++) printf " %s |", $i; print "" }
        $1 == "class" { inside = 1 }'
done
echo '| Paper | LHL | 673 | 59 | 91 | 2 | 81.6% |'
echo '| Paper | F | 92 | 725 | 146 | 2 | 75.1% |'
echo '| Paper | R | 22 | 129 | 774 | 0 | 83.7% |'
echo '| Paper | NONE | 16 | 24 | 14 | 797 | 93.7% |'

echo
echo 'Table 2: RMSE in Hz, and correlation, at the three points.'
echo
echo '| Corpus | Start | Correlation | Middle | Correlation | End | Correlation |'
echo '| --- | --- | --- | --- | --- | --- | --- |'
for corpus in en ru; do
    for list in train test; do
        printf '| %s, %s |' "$corpus" "$list"
        lr_report "$corpus" "$list" | awk '$1 ~ /^(start|mid|end)$/ { printf " %s | %s |", $2, $3 } END { print "" }'
    done
done
echo '| Paper, train | 42.51 | 0.72 | 43.5 | 0.66 | 40.3 | 0.67 |'
echo '| Paper, test | 41.85 | 0.75 | 43.63 | 0.68 | 40.19 | 0.7 |'

# shellcheck shell=bash
# Tables 1 and 2 of Oliver and Clark, on Polish.

# polish_row TITLE PAPERS_ACCURACY [TRAIN_OPTION...]
polish_row() {
    local json accuracy=
    json=$(score aligned/pl "$(train aligned/pl --method lr "${@:3}")")
    if [[ $json == *'"accuracy"'* ]]; then accuracy=$(figure "$json" accuracy %.1f%% 100); fi
    echo "| $1 | $(figure "$json" rmse %.4f) | $accuracy | $2 |"
}

# polish_report LIST [EVAL_OPTION...]
polish_report() {
    "$INTONE" eval --corpus build/aligned/pl --list "build/aligned/pl/$1.list" \
        --voice "$(train aligned/pl --method lr --z-score)" "${@:2}"
}

echo '| Model | RMSE | Accents right | Paper, accents right |'
echo '| --- | --- | --- | --- |'
polish_row 'Hat pattern' '' --hat
polish_row 'With z-scores, without language-specific features' '"7%" lower' --z-score --no-language-features
polish_row 'With z-scores, as in the paper' 83.3% --z-score
polish_row "With only each speaker's mean moved" ''
echo
echo '| Spoken class | Predicted 1 | 2 | 3 | 4 | Accuracy |'
echo '| --- | --- | --- | --- | --- | --- |'
polish_report test --plot-accents docs/accents-pl.svg | awk '
    $1 == "Total" { inside = 0 }
    inside { printf "|"; for (i = 1; i <= NF; i++) printf " %s |", $i; print "" }
    $1 == "class" { inside = 1 }'
echo
echo '| List | Start, Hz | Correlation | Middle, Hz | Correlation | End, Hz | Correlation |'
echo '| --- | --- | --- | --- | --- | --- | --- |'
for list in train test; do
    printf '| %s |' "$list"
    polish_report "$list" | awk '$1 ~ /^(start|mid|end)$/ { printf " %s | %s |", $2, $3 } END { print "" }'
done

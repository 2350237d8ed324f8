# shellcheck shell=bash
# The comparison of Vaičiūnas et al., on Lithuanian.

# lithuanian_row TITLE [TRAIN_OPTION...]
lithuanian_row() {
    echo "| $1 |$(cells "$(score aligned/lt "$(train aligned/lt "${@:2}")" --no-gv)")"
}

echo '| Model | lt RMSE | VCE |'
echo '| --- | --- | --- |'
lithuanian_row 'Mean per phone' --method mean
lithuanian_row 'F0 alone' --method hmm --windows 1
lithuanian_row 'F0 and delta' --method hmm --windows 2
lithuanian_row 'F0, delta and acceleration' --method hmm
lithuanian_row 'The same, phones only' --method hmm --factors phones

# shellcheck shell=bash
# Boosted voices' accuracy against their size.

echo '| Size | en RMSE | VCE | ru RMSE | VCE |'
echo '| --- | --- | --- | --- | --- |'
for size in 32k 64k 128k 200k 400k; do
    echo "| $size |$(cells "$(score en "$(train en --size $size)")")$(cells "$(score ru "$(train ru --size $size)")")"
done
echo "| No limit: about 1M |$(cells "$(score en "$(train en)")")$(cells "$(score ru "$(train ru)")")"

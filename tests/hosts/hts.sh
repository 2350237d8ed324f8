#!/usr/bin/env bash
# hts.sh PROGRAM PRELOAD SLT_VOICE JAPANESE_VOICES: Intone linked with hts_engine, and preloaded into the stock programs.
set -euo pipefail
# shellcheck source=tests/hosts/pitch.sh
source "$(dirname "$0")/pitch.sh"
# shellcheck source=tests/skip.sh
source "$(dirname "$0")/../skip.sh"
program=$(realpath "$1") preload=$(realpath "$2") slt=$(realpath "$3") voices=$(realpath -m "$4")
INTONE=$(realpath "$INTONE")
labels=$(realpath "$(dirname "$0")/../../demo/phrases.lab")
ttilt=$(realpath "$(dirname "$0")/../voices/ttilt-1.0.intone")
here=$(realpath "$(dirname "$0")")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
unset INTONE_VOICE INTONE_VOICING
# levels.sh tests the engine's own level.
export INTONE_LEVEL=voice HOME=$work XDG_DATA_DIRS=$work

# keeps_own WORDS COMMAND...: with the preload, the command writes the stock audio and says why.
keeps_own() {
    LD_PRELOAD=$preload "${@:2}" -ow kept.wav 2>log
    check_said_once log "$1"
    cmp stock.wav kept.wav || fail "the audio changed, although Intone failed"
}

if nm -D --defined-only "$preload" | grep -v ' HTS_Engine_'; then fail "the preload exports more than the engine's names"; fi
[[ $(readelf -d "$preload") != *NEEDED*libintone* ]] || fail "the preload needs libintone"

engine=(hts_engine -m "$slt" "$labels")
"${engine[@]}" -ow stock.wav -of stock.lf0
"$program" say "$slt" "$labels" >contour
check_contour "linked hts_engine" linked.wav stock.wav contour
LD_PRELOAD=$preload "${engine[@]}" -ow preloaded.wav -of preloaded.lf0
check_contour "preloaded hts_engine" preloaded.wav stock.wav contour
INTONE_VOICING=engine LD_PRELOAD=$preload "${engine[@]}" -ow engine.wav
cmp -s engine.wav preloaded.wav || fail "INTONE_VOICING=engine is not the default"
INTONE_VOICING=intone LD_PRELOAD=$preload "${engine[@]}" -ow voicing.wav -of voicing.lf0
check_contour "preloaded hts_engine, Intone's voicing" voicing.wav stock.wav contour
if cmp -s preloaded.lf0 voicing.lf0; then fail "INTONE_VOICING changes nothing"; fi
INTONE_VOICE=$ttilt "$program" say "$slt" "$labels" >contour
INTONE_VOICE=$ttilt LD_PRELOAD=$preload "${engine[@]}" -ow ttilt.wav
check_contour "preloaded hts_engine, a ttilt voice" ttilt.wav stock.wav contour

# Given the engine's own voice, Intone gives the engine's own contour.
settings=(-fm 2.5 -r 1.3)
"${engine[@]}" "${settings[@]}" -of stock.lf0
INTONE_VOICE=$slt LD_PRELOAD=$preload "${engine[@]}" "${settings[@]}" -of same.lf0 2>log
[[ ! -s log ]] || fail "$(<log)"
paste <(od -An -v -f -w4 stock.lf0) <(od -An -v -f -w4 same.lf0) |
    LC_ALL=C awk 'NF != 2 || ($1 - $2) ^ 2 > 1e-8 { bad = 1 } END { exit bad || NR < 100 }' ||
    fail "the engine's own voice gives another contour"

echo "not a voice" >bad.intone
INTONE_VOICE=bad.intone keeps_own bad.intone "${engine[@]}"
INTONE_VOICE=missing.intone keeps_own missing.intone "${engine[@]}"
INTONE_VOICING=yes keeps_own INTONE_VOICING "${engine[@]}"
INTONE_LEVEL=yes keeps_own INTONE_LEVEL "${engine[@]}"
sed 's|/B:|/Z:|' "$labels" >foreign.lab
hts_engine -m "$slt" foreign.lab -ow stock.wav
keeps_own label hts_engine -m "$slt" foreign.lab

# A plug-in that is loaded later and brings the engine with it, as pyopenjtalk does.
cc -shared -fPIC -Wall -Wextra -Werror -DPLUG_IN "$here/hts-late.c" -o plug-in.so -lHTSEngine
cc -Wall -Wextra -Werror "$here/hts-late.c" -o late -ldl
./late ./plug-in.so "$slt" "$labels" late-stock.wav
LD_PRELOAD=$preload ./late ./plug-in.so "$slt" "$labels" late.wav
cmp late.wav preloaded.wav || fail "an engine that is loaded later does not get Intone's F0"
if cmp -s late.wav late-stock.wav; then fail "the plug-in's stock audio is Intone's too"; fi

"$program" checks "$slt" "$labels" 2>log || fail "$(<log)"
check_said_once log "no parameters"

speaker=$voices/tohoku-f01-neutral.htsvoice intonation=$voices/mei_normal.htsvoice
[[ -f $speaker && -f $intonation ]] || skip "open_jtalk, because the Japanese voices are not in $voices"
echo "あの青い山の上には、何があるのでしょうか。明日の朝、みんなで登りましょう。" >text
jtalk=(open_jtalk -x /var/lib/mecab/dic/open-jtalk/naist-jdic -m "$speaker" text)
"${jtalk[@]}" -ow stock.wav -ot trace
grep -aE '^[0-9]+ [0-9]+ .*/A:' trace >japanese.lab
INTONE_VOICE=$intonation "$program" say "$speaker" japanese.lab >contour
INTONE_VOICE=$intonation LD_PRELOAD=$preload "${jtalk[@]}" -ow preloaded.wav
check_contour "preloaded open_jtalk" preloaded.wav stock.wav contour
INTONE_VOICE=bad.intone keeps_own bad.intone "${jtalk[@]}"
# The built-in voice is English.
keeps_own "no installed Intone voice" "${jtalk[@]}"

#!/usr/bin/env bash
# wasm.sh INTONE VOICE: installs the package of `make wasm` with npm, and tests it in Node and in Chromium.
set -euo pipefail
# shellcheck source=tests/installing.sh
. "$(dirname "$0")/../installing.sh"

quietly make -C "$root" wasm PROFILE=quick DIST="$work/dist"
echo '{ "private": true, "type": "module" }' >package.json
quietly npm install --offline --no-audit "./dist/intone-$version.tgz"
awk '/^```/ { inside = $0 == "```js"; next } inside' "$root/docs/install.md" >example.js
[[ $(node example.js) == Float32Array* ]] || fail "the example in docs/install.md gives no contour"
cp "$root"/wasm/tests/*.js .
node run.js "$intone" "$root" "$voice"

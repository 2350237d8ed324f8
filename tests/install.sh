#!/usr/bin/env bash
# install.sh VOICE: installs Intone in each documented way, and uses it from outside the checkout.
set -euo pipefail
voice=$(realpath "$1")
root=$(realpath "$(dirname "$0")/..")
labels=$root/demo/question.lab
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
prefix=$work/prefix
warnings=(-Wall -Wextra -Werror)

fail() {
    echo "install: $*" >&2
    exit 1
}

# Shows a command's output only if it fails.
quietly() {
    "$@" >"$work/log" 2>&1 || fail "$* failed: $(<"$work/log")"
}

# check_example PROGRAM shared|static
check_example() {
    local linked=static
    if [[ $(readelf -d "$1") == *"[$soname]"* ]]; then linked=shared; fi
    [[ $linked == "$2" ]] || fail "$1 is linked $linked, not $2"
    "$1" "$voice" "$labels" | paste - expected |
        awk 'NF != 2 || ($1 - $2) ^ 2 > 0.011 ^ 2 { bad = 1 } $1 > 0 { voiced++ } END { exit bad || voiced < 100 }' ||
        fail "$1 gives a wrong contour"
}

# check_cargo_install ARGUMENT...
check_cargo_install() {
    quietly cargo install --debug --locked --root "$work/cargo" "$@"
    cargo/bin/intone generate --voice "$voice" "$labels" | cmp - expected || fail "cargo install $* gives a wrong contour"
    rm -r cargo
}

echo "install: make install"
quietly make -C "$root" install PREFIX="$prefix" DESTDIR=
"$prefix/bin/intone" generate --voice "$voice" "$labels" >expected
export PKG_CONFIG_PATH=$prefix/lib/pkgconfig
version=$(pkg-config --modversion intone)
soname=libintone.so.${version%%.*}
[[ $("$prefix/bin/intone" --version) == "intone $version" ]] || fail "the command is not version $version"
[[ $(readelf -d "$prefix/lib/libintone.so.$version") == *"soname: [$soname]"* ]] || fail "the soname is not $soname"

nm -D --defined-only "$prefix/lib/libintone.so" | awk '{ print $NF }' | sort >exported
cc -E -P "$prefix/include/intone.h" | grep -oE '\bintone_[a-z0-9_]+\(' | tr -d '(' | sort -u >declared
diff declared exported || fail "the library's exports are not the header's functions"

# The released names of the adapters' files, which hosts' build scripts and LD_PRELOAD settings spell out.
for file in include/intone_{festival,flite,hts,espeak}.h lib/libintone-{festival,flite,hts,espeak}.a \
    lib/intone/preload-{festival,flite,hts,espeak}.so lib/intone/front-end-{flite,espeak}; do
    [[ -f $prefix/$file ]] || fail "$file is not installed"
done

[[ $("$prefix/bin/intone" run -- printenv LD_PRELOAD) == "$prefix/lib/intone/preload-espeak.so:"* ]] ||
    fail "intone run does not find the installed preloads"

echo "install: pkg-config"
cp -r "$root/c_examples" examples
read -ra flags < <(pkg-config --cflags --libs intone)
cc "${warnings[@]}" examples/contour.c "${flags[@]}" -o shared
LD_LIBRARY_PATH=$prefix/lib check_example ./shared shared
read -ra flags < <(pkg-config --static --cflags --libs intone)
cc "${warnings[@]}" examples/contour.c "${flags[@]/#-lintone/-l:libintone.a}" -o static
check_example ./static static
quietly cc "${warnings[@]}" -static examples/contour.c "${flags[@]}" -o all-static
check_example ./all-static static

quietly make -C "$root" uninstall PREFIX="$prefix" DESTDIR=
[[ -z $(find "$prefix" ! -type d) ]] || fail "uninstall left $(find "$prefix" ! -type d)"

echo "install: CMake, from a staged tree"
stage="$work/staged tree"
quietly make -C "$root" install PREFIX="$prefix" DESTDIR="$stage"
[[ -z $(find "$prefix" ! -type d) ]] || fail "install wrote outside DESTDIR"
if grep -rIl 'staged.*tree' "$stage"; then fail "DESTDIR is recorded in installed files"; fi
quietly cmake -S examples -B cmake -DCMAKE_PREFIX_PATH="$stage$prefix" \
    -DCMAKE_C_FLAGS="${warnings[*]}" -DCMAKE_CXX_FLAGS="${warnings[*]}"
quietly cmake --build cmake
check_example cmake/contour shared
check_example cmake/contour_static static
quietly cmake/raii "$voice" "$labels"

# Both builds share their dependencies, with each other and with later runs.
export CARGO_TARGET_DIR=$root/build/install-test CARGO_PROFILE_DEV_DEBUG=false CARGO_INCREMENTAL=0

echo "install: cargo install, from the package"
quietly cargo package --manifest-path "$root/Cargo.toml" --allow-dirty --no-verify
# The archive's files have a fixed date, which would let Cargo take an earlier build for current.
tar -xmf "$CARGO_TARGET_DIR/package/intone-$version.crate"
check_cargo_install --path "intone-$version"

echo "install: cargo install, from a git URL"
# A repository of the files as they are now, committed or not. Its path and commit date are fixed, so
# that runs on the same files share one clone in Cargo's cache.
repository=$CARGO_TARGET_DIR/repository
rm -rf "$repository"
git init -q "$repository"
git -C "$root" ls-files -z --cached --others --exclude-standard |
    tar -C "$root" --null --ignore-failed-read -T - -cf - | tar -C "$repository" -xf -
git -C "$repository" add -A
GIT_AUTHOR_DATE=2020-01-01T00:00:00Z GIT_COMMITTER_DATE=2020-01-01T00:00:00Z \
    git -C "$repository" -c user.name=test -c user.email=test@example.invalid -c commit.gpgsign=false commit -qm Snapshot
check_cargo_install --git "file://$repository" intone
echo "install: ok"

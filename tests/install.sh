#!/usr/bin/env bash
# install.sh INTONE VOICE: installs Intone with make and with Cargo, and uses it from outside the checkout.
set -euo pipefail
unset INTONE_ADAPTERS
# shellcheck source=tests/installing.sh
. "$(dirname "$0")/installing.sh"
prefix=$work/prefix
warnings=(-Wall -Wextra -Werror)

# check_cargo_install ARGUMENT...
check_cargo_install() {
    quietly cargo install --profile quick --locked --root "$work/cargo" "$@"
    cargo/bin/intone generate --voice "$voice" "$labels" | cmp - expected || fail "cargo install $* gives a wrong contour"
    rm -r cargo
}

echo "install: make install"
quietly make -C "$root" install PREFIX="$prefix" DESTDIR=
"$prefix/bin/intone" generate --voice "$voice" "$labels" >expected
export PKG_CONFIG_PATH=$prefix/lib/pkgconfig
soname=libintone.so.0
[[ $(pkg-config --modversion intone) == "$version" ]] || fail "intone.pc is not of version $version"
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

grep -q -- 'voicing\\-threshold' "$prefix/share/man/man1/intone-generate.1" || fail "the manual lacks generate's options"
completed=$(bash -c '. "$1" && COMP_WORDS=(intone generate --semi) COMP_CWORD=2 && _intone intone --semi generate &&
    echo "${COMPREPLY[*]}"' - "$prefix/share/bash-completion/completions/intone")
[[ $completed == --semitones ]] || fail "Bash completes --semi as '$completed'"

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

echo "install: a staged tree"
stage="$work/staged tree"
quietly make -C "$root" install PREFIX="$prefix" DESTDIR="$stage"
[[ -z $(find "$prefix" ! -type d) ]] || fail "install wrote outside DESTDIR"
if grep -rIl 'staged.*tree' "$stage"; then fail "DESTDIR is recorded in installed files"; fi

export CARGO_TARGET_DIR=$quick

echo "install: cargo install, from the package"
quietly cargo package --manifest-path "$root/Cargo.toml" --allow-dirty --no-verify
# The archive's files have a fixed date, which would let Cargo take an earlier build for current.
tar -xmf "$CARGO_TARGET_DIR/package/intone-$version.crate"
check_cargo_install --path "intone-$version"

echo "install: cargo install, from a git URL"
snapshot "$quick/repository"
check_cargo_install --git "file://$quick/repository" intone
echo "install: ok"

#!/usr/bin/env bash
# cross-cargo.sh TARGET ARGUMENT...: runs `cargo rustc` for another processor or system, or with no ARGUMENT only
# installs what that needs. It uses the target's standard library if Rust has it. If not, Debian's Rust serves: for
# aarch64 with Debian's library, and otherwise by compiling one.
set -euo pipefail
target=$1
shift

if compgen -G "$("${RUSTC:-rustc}" --print target-libdir --target "$target")/libcore-*" >/dev/null; then
    (($#)) || exit 0
    exec "${CARGO:-cargo}" rustc --target "$target" "$@"
fi
if ! command -v dpkg-query >/dev/null; then
    echo "Rust lacks the target $target. Run: rustup target add $target" >&2
    exit 1
fi

echo "Using Debian's rustc-web for $target. To use your own Rust, run: rustup target add $target" >&2
"$(dirname "$0")/need-packages.sh" rustc-web cargo-web rust-web-src
if [[ $target == wasm32-* ]]; then
    # Debian's Rust comes without a linker for WebAssembly. That of rustup's serves.
    linker=$(realpath -m "$("${RUSTC:-rustc}" --print target-libdir)/../bin/rust-lld")
    if [ ! -x "$linker" ]; then
        llvm=$(/usr/bin/rustc -vV | sed -n 's/^LLVM version: \([0-9]*\).*/\1/p')
        "$(dirname "$0")/need-packages.sh" "lld-$llvm"
        linker=/usr/lib/llvm-$llvm/bin/wasm-ld
    fi
fi
(($#)) || exit 0

# -Zbuild-std needs the second. Every target has it, because a change rebuilds the procedural macros.
export RUSTC=/usr/bin/rustc RUSTC_BOOTSTRAP=1
if [[ $target == wasm32-* ]]; then
    exec /usr/bin/cargo rustc -Zbuild-std=std,panic_abort --config "target.$target.linker='$linker'" --target "$target" "$@"
fi
if [[ $target == *-windows-gnu ]]; then
    # The two objects that begin and end every program, which -Zbuild-std does not make.
    folder=$(realpath -m "$(dirname "$0")/../build/rust-startup/$target")
    mkdir -p "$folder"
    for object in rsbegin rsend; do
        source=$($RUSTC --print sysroot)/lib/rustlib/src/rust/library/rtstartup/$object.rs
        [ "$folder/$object.o" -nt "$source" ] || $RUSTC --target "$target" --emit obj -O -o "$folder/$object.o" "$source"
    done
    exec /usr/bin/cargo rustc -Zbuild-std=std,panic_unwind --config "target.$target.rustflags=['-L', '$folder']" \
        --target "$target" "$@"
fi
if [ "$target" != aarch64-unknown-linux-gnu ]; then
    exec /usr/bin/cargo rustc -Zbuild-std=core --target "$target" "$@"
fi

# The arm64 package is unpacked, with package lists of its own, so that the system gains no architecture.
version=$(dpkg-query -W -f '${Version}' rustc-web)
folder=$(realpath -m "$(dirname "$0")/../build/rust-arm64/$version")
if [ ! -d "$folder/root" ]; then
    echo "Unpacking Debian's libstd-rust-web-dev for arm64 in $folder" >&2
    mkdir -p "$folder/lists/partial"
    apt=(apt-get -qq -o APT::Architecture=arm64 -o APT::Architectures=arm64 -o Acquire::Languages=none
        -o Dir::State::Lists="$folder/lists" -o Dir::State::Status=/dev/null -o Dir::Cache="$folder")
    "${apt[@]}" update >&2
    (cd "$folder" && "${apt[@]}" download "libstd-rust-web-dev=$version" >&2)
    dpkg -x "$folder"/*.deb "$folder/partial"
    rm -r "$folder"/*.deb "$folder/lists"
    mv "$folder/partial" "$folder/root"
fi
exec /usr/bin/cargo rustc --config "target.$target.rustflags=['--sysroot=$folder/root/usr']" --target "$target" "$@"

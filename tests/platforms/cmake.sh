#!/usr/bin/env bash
# cmake.sh INTONE VOICE: uses Intone from CMake, by find_package, FetchContent and add_subdirectory.
set -euo pipefail
# shellcheck source=tests/installing.sh
. "$(dirname "$0")/../installing.sh"
warnings='-Wall -Wextra -Werror'

# check_project FOLDER CMAKE_ARGUMENT...
check_project() {
    CFLAGS=$warnings CXXFLAGS=$warnings quietly cmake -B "$@"
    quietly cmake --build "$1"
    check_example "$1/contour" shared
    check_example "$1/contour_static" static
}

echo "cmake: find_package, in a tree that has moved"
quietly make -C "$root" install-lib PREFIX=/opt/intone DESTDIR="$work/staged tree"
prefix="$work/staged tree/opt/intone"
cp -r "$root/c_examples" examples
check_project installed -S examples -DCMAKE_PREFIX_PATH="$prefix"
quietly installed/raii "$voice" "$labels"

# finds REQUEST: whether find_package accepts the installed version.
finds() {
    rm -rf request && mkdir request
    printf 'cmake_minimum_required(VERSION 3.19)\nproject(request NONE)\n%s\n' \
        "find_package(intone $1 REQUIRED PATHS \"$prefix\" NO_DEFAULT_PATH)" >request/CMakeLists.txt
    cmake -S request -B request/build >log 2>&1
}
for request in 0.1 0.1.0 0.2 "$version EXACT" 0.1...0.9; do finds "$request" || fail "$request is refused: $(<log)"; done
for request in 0.99 1 '0.1 EXACT' '0.1...<0.2'; do ! finds "$request" || fail "$request is accepted"; done

options=(-S "$root/tests/platforms/host" -DINTONE_CARGO_PROFILE=quick -DINTONE_CARGO_TARGET_DIR="$quick/cmake")
echo "cmake: FetchContent, from a git URL"
snapshot repository
check_project "fetched tree" "${options[@]}" -DREPOSITORY="file://$work/repository"
[[ -z $(git -C "fetched tree/_deps/intone-src" status --porcelain --ignored) ]] || fail "the build wrote in the source"

echo "cmake: add_subdirectory"
check_project added "${options[@]}" -DSUBDIRECTORY="$work/repository"

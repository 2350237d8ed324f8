#!/usr/bin/env bash
# need-qemu.sh FOLDER/EMULATOR PACKAGE: makes FOLDER/EMULATOR, which runs the emulator of that name.
# Where installing Debian's package would remove another, it is unpacked in FOLDER instead.
set -euo pipefail
mkdir -p "$(dirname "$1")"
folder=$(realpath "$(dirname "$1")") emulator=$(basename "$1") package=$2

# Unpacks the package and those that it needs and the system lacks.
unpack() {
    local packages archive
    mapfile -t packages < <(LC_ALL=C apt-get install -s --no-install-recommends "$package" |
        sed -n 's/^Inst \([^ ]*\) [^(]*(\([^ ]*\) .*/\1=\2/p')
    echo "Installing $package would remove a package. Unpacking in $folder instead: ${packages[*]%%=*}" >&2
    (cd "$folder" && apt-get download -qq "${packages[@]}" >&2)
    for archive in "$folder"/*.deb; do
        dpkg -x "$archive" "$folder/root"
        rm "$archive"
    done
}

if ! command -v "$emulator" >/dev/null; then
    if ! command -v apt-get >/dev/null; then
        echo "Install $emulator, and try again." >&2
        exit 1
    fi
    as_root=()
    ((EUID == 0)) || as_root=(sudo)
    echo "$emulator is missing. Fetching it with ${as_root[*]:+sudo }apt-get." >&2
    "${as_root[@]}" apt-get update -qq >&2
    if [[ $(LC_ALL=C apt-get install -s --no-install-recommends "$package" 2>&1) == *$'\nRemv '* ]]; then
        unpack
    else
        "$(dirname "$0")/need-packages.sh" "$package"
    fi
fi

cat >"$folder/$emulator" <<'SCRIPT'
#!/usr/bin/env bash
root=$(dirname "$0")/root
if [ -d "$root" ]; then
    libraries=$(printf '%s:' "$root"/{usr/,}lib/*-linux-gnu*)
    export PATH=$root/usr/bin:$PATH LD_LIBRARY_PATH=${libraries%:}
fi
exec "$(basename "$0")" "$@"
SCRIPT
chmod +x "$folder/$emulator"
"$folder/$emulator" --version >/dev/null

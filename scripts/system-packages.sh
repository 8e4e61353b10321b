#!/bin/sh
# Install what pip cannot: CalculiX, and the OpenGL libraries that gmsh links to.
# With --browser, also the Chromium that the tests open reports in.
. "$(dirname "$0")/apt.sh"

has_ccx() {
    [ -n "$GEARFEA_CCX" ] && return
    (
        IFS=:
        for folder in $PATH; do
            for program in "$folder"/ccx "$folder"/ccx_2.* "$folder"/ccx_preCICE; do
                [ -x "$program" ] && exit 0
            done
        done
        exit 1
    )
}

has_browser() {
    for program in chromium chromium-browser google-chrome; do
        command -v "$program" >/dev/null && return
    done
    return 1
}

missing=""
has_ccx || missing="calculix-ccx"
if [ "$1" = --browser ] && ! has_browser; then
    missing="$missing chromium fonts-dejavu-core"
fi
if command -v dpkg-query >/dev/null; then
    for package in libgl1 libglu1-mesa libxrender1 libxcursor1 libxft2 libxinerama1 libgomp1; do
        dpkg-query -W -f '${Status}' "$package" 2>/dev/null | grep -q 'ok installed' ||
            missing="$missing $package"
    done
fi
# shellcheck disable=SC2086
[ -z "$missing" ] || apt_install $missing

# Without the libraries only gmsh is lost.
if ! has_ccx; then
    echo "CalculiX is needed. Without apt: conda install -c conda-forge calculix" >&2
    exit 2
fi

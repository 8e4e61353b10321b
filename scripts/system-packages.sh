#!/bin/sh
# Install what pip cannot: CalculiX, and the OpenGL libraries of VTK and gmsh.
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

missing=""
has_ccx || missing="calculix-ccx"
if command -v dpkg-query >/dev/null; then
    for package in libosmesa6 libgl1 libglu1-mesa libxrender1 libxcursor1 libxft2 libxinerama1 libgomp1; do
        dpkg-query -W -f '${Status}' "$package" 2>/dev/null | grep -q 'ok installed' ||
            missing="$missing $package"
    done
fi
# shellcheck disable=SC2086
[ -z "$missing" ] || apt_install $missing

# Without the libraries only the report's 3D picture is lost.
if ! has_ccx; then
    echo "CalculiX is needed. Without apt: conda install -c conda-forge calculix" >&2
    exit 2
fi

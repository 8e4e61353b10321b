#!/bin/sh
# Install CalculiX 2.23 from conda-forge into build/, for the tests that compare it with the usual one.
set -e
folder="$(cd "$(dirname "$0")/.." && pwd)/build/calculix-2.23"
[ -n "$GEARFEA_OTHER_CCX" ] || [ -x "$folder/bin/ccx" ] && exit 0
if ! command -v micromamba >/dev/null; then
    echo "The tests need CalculiX 2.23 too. Install micromamba, or give its path in GEARFEA_OTHER_CCX." >&2
    exit 2
fi
micromamba create --yes --quiet --prefix "$folder" --override-channels --channel conda-forge calculix=2.23

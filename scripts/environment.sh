#!/bin/sh
# Make the virtual environment: environment.sh PYTHON FOLDER
. "$(dirname "$0")/apt.sh"

if ! "$1" -c 'import sys; sys.exit(sys.version_info < (3, 11))'; then
    echo "gearfea needs Python 3.11 or later. Name one: make run PYTHON=python3.12" >&2
    exit 2
fi
# Debian ships this part of Python apart.
"$1" -c 'import ensurepip' 2>/dev/null || apt_install python3-venv || exit 2
"$1" -m venv "$2"

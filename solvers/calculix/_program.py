"""Finding CalculiX."""

import os
import re
import shutil
import subprocess
from pathlib import Path

from ...surfaces import InputError

HOW_TO_INSTALL = (
    "Install it with `sudo apt-get install calculix-ccx` (Debian, Ubuntu) or "
    "`conda install -c conda-forge calculix`"
)


def find_ccx(setting: str | None = None) -> Path:
    """The program named by the setting or GEARFEA_CCX, or else the first on PATH."""
    for key, name in ("⟨program⟩", setting), ("GEARFEA_CCX", os.environ.get("GEARFEA_CCX")):
        if name:
            found = shutil.which(os.path.expanduser(name))  # noqa: PTH111 - a Path loses its ./
            if found is None:
                raise InputError(
                    f"{key} = {name!r} is not a program that can be run. "
                    "Give the path of CalculiX's ccx, or leave it out to search PATH."
                )
            return Path(found).absolute()
    versioned = {
        (int(match[1]), path.name)
        for folder in os.get_exec_path()
        for path in Path(folder).glob("ccx_2.*")
        if (match := re.fullmatch(r"ccx_2\.(\d+)(_MT)?(\.exe)?", path.name))
    }
    for name in "ccx", *(name for _, name in sorted(versioned, reverse=True)), "ccx_preCICE":
        if found := shutil.which(name):
            return Path(found).absolute()
    raise InputError(
        f"CalculiX (ccx) is not on PATH. {HOW_TO_INSTALL}, or give its path in ⟨program⟩ or "
        "the environment variable GEARFEA_CCX."
    )


def ccx_version(program: Path) -> str | None:
    """The version that the program prints, or None if it does not run."""
    try:
        # It exits with 201 even here.
        said = subprocess.run([program, "-v"], capture_output=True, timeout=10, check=False).stdout
    except (OSError, subprocess.TimeoutExpired):
        return None
    return _version(said)


def solved_by(deck: Path) -> str | None:
    """The version of CalculiX that wrote a deck's results."""
    with deck.with_suffix(".frd").open("rb") as file:
        return _version(file.read(4096))


def _version(said: bytes) -> str | None:
    match = re.search(rb"Version (\S+)", said)
    return match[1].decode("ascii", "replace") if match else None

"""Decks and meshes for other programs."""

from pathlib import Path

import numpy as np

from ..mesh import write_vtu
from ..surfaces import InputError
from ._ccx import contact_model, deck_path, write_deck
from ._folder import PathLike
from ._load import CaseSource, load_case
from ._setup import Setup, set_up

_SUFFIXES = {"ccx": ".inp", "vtu": ".vtu"}


def export(case: CaseSource, path: PathLike, *, format: str) -> list[Path]:
    """Write the model of each position, as "ccx" decks or "vtu" meshes; return the files.

    A `path` with the format's suffix names the file, numbered if there are several. Any other
    `path` is a folder.
    """
    if format not in _SUFFIXES:
        raise InputError(f"--format {format} is not known. Use {' or '.join(_SUFFIXES)}.")
    setup, path = set_up(load_case(case)), Path(path)
    count, suffix = len(setup.angles), _SUFFIXES[format]
    if path.suffix.lower() == suffix:
        numbers = [""] if count == 1 else [f"-{index:03d}" for index in range(count)]
        files = [path.with_name(f"{path.stem}{number}{suffix}") for number in numbers]
    elif format == "ccx":
        files = [deck_path(path, index) for index in range(count)]
    else:
        files = [path / f"position-{index:03d}{suffix}" for index in range(count)]
    for file in files:
        # `post` would take them for the new deck's.
        if format == "ccx" and file.with_suffix(".frd").exists():
            raise InputError(
                f"-o {path} holds the results of an earlier deck. Choose another path."
            )
    try:
        for index, (angle, file) in enumerate(zip(setup.angles, files, strict=True)):
            if format == "ccx":
                write_deck(setup, angle, file, index, count)
            else:
                _write_mesh(setup, angle, file)
    except OSError as error:
        raise InputError(
            f"-o {path} cannot be written: {error.strerror}. Choose another."
        ) from error
    return files


def _write_mesh(setup: Setup, angle: float, path: Path) -> None:
    """Both bodies in one file. Each named set is a nodal array of 0 and 1."""
    model = contact_model(setup, angle)
    *offsets, total = model.node_offsets
    sets = {}
    for body, offset in zip(model.mesh.bodies, offsets, strict=True):
        for name, nodes in {body.name: np.arange(len(body.points)), **body.node_sets}.items():
            sets[name] = np.zeros(total, dtype=np.uint8)
            sets[name][nodes + offset] = 1
    pinion, gear = model.mesh.bodies
    path.parent.mkdir(parents=True, exist_ok=True)
    cells = np.vstack([pinion.cells, gear.cells + offsets[1]])
    write_vtu(path, np.vstack([pinion.points, gear.points]), cells, sets)

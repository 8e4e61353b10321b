"""The mesh beside a deck, so that results can be read wherever and whenever it was solved."""

import json
import zipfile
from pathlib import Path
from typing import Any

import numpy as np

from ...mesh import Body, PairMesh
from ...surfaces import InputError

SUFFIX = ".gearfea.npz"
# Format 1 has no quadratic bricks, and 2 no supports or halves. Format 4 has the arrays of 3; its
# number tells the caller that the notes describe a model whose unstated supports yield.
_FORMAT = 4
_ARRAYS = "points", "cells", "z", "bore", "cut_faces"
_LATER_ARRAYS = "bricks", "reduced"  # an earlier release's archive may lack these
_GRIDS = {1: ("flanks", "fillets"), -1: ("minus_flanks", "minus_fillets")}


def save_archive(deck: Path, mesh: PairMesh, notes: dict[str, Any]) -> None:
    """Write the mesh and the caller's `notes` beside the deck, in the newest format."""
    header = {
        "format": _FORMAT,
        "angle": mesh.angle,
        "lag": mesh.loaded_te,  # a stored key, which keeps its name
        "teeth": mesh.teeth,
        "notes": notes,
    }
    if mesh.minus_teeth:
        header["minus_teeth"] = mesh.minus_teeth
    arrays: dict[str, Any] = {"header": np.array(json.dumps(header))}
    for body in mesh.bodies:
        arrays |= {f"{body.name} {name}": getattr(body, name) for name in _ARRAYS + _LATER_ARRAYS}
        for half, both in body.grids.items():
            for kind, grids in zip(_GRIDS[half], both, strict=True):
                arrays |= {f"{body.name} {kind} {k} {side}": g for (k, side), g in grids.items()}
        if body.support_bricks:
            arrays[f"{body.name} support"] = np.array([body.support_bricks, body.shaft_bricks])
            arrays[f"{body.name} shaft_z"] = np.array(list(body.shaft_sections))
            for index, faces in enumerate(body.shaft_sections.values()):
                arrays[f"{body.name} shaft_section {index}"] = faces
    np.savez_compressed(deck.with_suffix(SUFFIX), **arrays)


def load_archive(deck: Path) -> tuple[PairMesh, dict[str, Any]]:
    """Read the mesh and the notes from an archive of any format. The notes gain its "format"."""
    path = deck.with_suffix(SUFFIX)
    try:
        with np.load(path, allow_pickle=False) as arrays:
            header = json.loads(str(arrays["header"]))
            if header["format"] > _FORMAT:
                raise InputError(f"{path} was written by a newer gearfea. Upgrade to read it.")
            pinion, gear = (_body(arrays, name) for name in ("pinion", "gear"))
    except InputError:
        raise
    except (OSError, ValueError, KeyError, EOFError, zipfile.BadZipFile) as error:
        raise InputError(f"{path} is damaged ({error}). Export the case again.") from error
    teeth = tuple(header["teeth"]), tuple(header.get("minus_teeth", ()))
    notes = header["notes"] | {"format": header["format"]}
    return PairMesh(pinion, gear, header["angle"], header["lag"], *teeth), notes


def _body(arrays: Any, name: str) -> Body:
    later = [key for key in _LATER_ARRAYS if f"{name} {key}" in arrays]
    parts = {key: arrays[f"{name} {key}"] for key in (*_ARRAYS, *later)}

    def grids(kind: str) -> dict[Any, Any]:
        keys = [key for key in arrays if key.startswith(f"{name} {kind} ")]
        return {tuple(map(int, key.split()[2:])): arrays[key] for key in keys}

    parts |= {kind: grids(kind) for kind in _GRIDS[1]}
    if all(minus := tuple(map(grids, _GRIDS[-1]))):
        parts["minus"] = minus
    if f"{name} support" in arrays:
        parts["support_bricks"], parts["shaft_bricks"] = arrays[f"{name} support"].tolist()
        places = enumerate(arrays[f"{name} shaft_z"].tolist())
        parts["shaft_sections"] = {z: arrays[f"{name} shaft_section {at}"] for at, z in places}
    return Body(name, **parts)

"""Whole gears as STEP solids."""

import ctypes
import os
import re
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np

from ..surfaces import Array, Gear, InputError, Pair, rotated
from ._gmsh import gmsh_model
from ._patches import SplinePatch, tooth_patches

_MOST_TEETH = 1000
_OPTIONS = {"Geometry.Tolerance": 1e-6, "Geometry.OCCBoundsUseStl": 0, "Geometry.OCCAutoFix": 0}


def write_step(path: Path, pair: Pair, angle: float) -> None:
    """The pinion and the gear, unloaded, where they stand in the housing at a pinion angle."""
    for gear in pair.members:
        if gear.teeth > _MOST_TEETH:
            raise InputError(
                f"⟨{gear.name} teeth⟩ = {gear.teeth} is over the {_MOST_TEETH} that a STEP solid "
                "may have. Export a segment with ⟨mesh export⟩."
            )
    with gmsh_model("A STEP file", _OPTIONS) as gmsh, tempfile.TemporaryDirectory() as scratch:
        for gear in pair.members:
            _add_solid(gmsh.model.occ, pair, gear, angle)
        gmsh.model.occ.synchronize()
        written = Path(scratch) / "pair.step"
        with _quiet():
            gmsh.write(str(written))
        # gmsh gives no way to name the parts.
        parts = {"": "gear pair", ".1": "pinion", ".2": "gear"}
        text = re.sub(
            r"'Open CASCADE STEP translator [\d.]+ \d+(\.[12])?'",
            lambda name: repr(parts[name[1] or ""]),
            written.read_text("ascii", "replace"),
        )
    path.write_text(text, "ascii", "replace")


def _add_solid(occ: Any, pair: Pair, gear: Gear, angle: float) -> None:
    def placed(points: Array, tooth: int = 0) -> Array:
        return pair.place(gear, rotated(points, tooth * gear.pitch_angle), angle)

    patches = tooth_patches(gear)
    ends = placed(np.outer([-0.5, 0.5], [0, 0, gear.face_width]))
    axis = ends[1] - ends[0]
    first = [(2, _surface(occ, patch, placed(patch.points))) for patch in patches]
    faces = list(first)
    for tooth in range(1, gear.teeth):
        faces += occ.copy(first)
        occ.rotate(faces[-len(first) :], *ends[0], *axis, tooth * gear.pitch_angle)

    bores = [occ.addCircle(*end, gear.bore_radius, zAxis=axis) for end in ends]
    faces += [each for each in occ.extrude([(1, bores[0])], *axis) if each[0] == 2]
    for end, bore in zip((0, -1), bores, strict=True):
        rows = [
            (placed(patch.points[:, end], tooth), patch.around)
            for tooth in range(gear.teeth)
            for patch in patches
        ]
        loops = [_outline(occ, rows), occ.addCurveLoop([bore])]
        faces.append((2, occ.addPlaneSurface(loops[:: gear.sign])))
    occ.addVolume([occ.addSurfaceLoop([tag for _, tag in faces], sewing=True)])
    # Sewing made faces of its own. The first ones would be written too.
    for dimension in 2, 1, 0:
        occ.remove(occ.getEntities(dimension))


def _surface(occ: Any, patch: SplinePatch, points: Array) -> int:
    tags = [occ.addPoint(*point) for point in points.swapaxes(0, 1).reshape(-1, 3)]
    (u, times_u), (v, times_v) = (
        np.unique(k, return_counts=True) for k in (patch.around, patch.along)
    )
    return int(occ.addBSplineSurface(tags, len(points), -1, 3, 3, [], u, v, times_u, times_v))


def _outline(occ: Any, rows: list[tuple[Array, Array]]) -> int:
    """A closed loop of curves, from their control points and knots."""
    starts, curves = [occ.addPoint(*points[0]) for points, _ in rows], []
    for (points, knots), start, end in zip(rows, starts, starts[1:] + starts[:1], strict=True):
        inner = [occ.addPoint(*point) for point in points[1:-1]]
        curves.append(
            occ.addBSpline([start, *inner, end], -1, 3, [], *np.unique(knots, return_counts=True))
        )
    return int(occ.addCurveLoop(curves))


@contextmanager
def _quiet() -> Iterator[None]:
    """OpenCASCADE prints its statistics past Python, which would spoil `--json`."""
    sys.stdout.flush()
    kept = os.dup(1)
    try:
        with Path(os.devnull).open("w") as nowhere:
            os.dup2(nowhere.fileno(), 1)
        yield
    finally:
        if sys.platform != "win32":
            ctypes.CDLL(None).fflush(None)
        os.dup2(kept, 1)
        os.close(kept)

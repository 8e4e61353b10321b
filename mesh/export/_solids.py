"""Whole gears and their shafts as STEP solids."""

import ctypes
import os
import re
import sys
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from ...surfaces import (
    Array,
    Block,
    Gear,
    Half,
    InputError,
    Pair,
    rotated,
    support_blocks,
    toothed_rim,
)
from .._gmsh import gmsh_model
from ..support._halves import halves_of
from ..support._pitch import with_pitch_errors
from ._patches import SplinePatch, tooth_patches
from ._profile import Edge, shells
from ._rack_bar import bar_patches

_MOST_TEETH = 1000
_CLEAR = 1e-3  # modules, between a shoulder and the roots
_OPTIONS = {"Geometry.Tolerance": 1e-6, "Geometry.OCCBoundsUseStl": 0, "Geometry.OCCAutoFix": 0}


def write_step(path: Path, pair: Pair, angle: float) -> None:
    """Write both gears and their shafts, unloaded, as they stand in the housing at a pinion
    angle."""
    for gear in pair.members:
        if gear.teeth > _MOST_TEETH and not gear.is_rack:
            raise InputError(
                f"⟨{gear.name} teeth⟩ = {gear.teeth} is over the {_MOST_TEETH} that a STEP solid "
                "may have. Export a segment with ⟨mesh export⟩."
            )
    with gmsh_model("A STEP file", _OPTIONS) as gmsh, tempfile.TemporaryDirectory() as scratch:
        names = [n for gear in pair.members for n in _add_member(gmsh, pair, gear, angle)]
        gmsh.model.occ.synchronize()
        written = Path(scratch) / "pair.step"
        with _quiet():
            gmsh.write(str(written))
        # gmsh gives no way to name the parts.
        parts = {"": "gear pair"} | {f".{place}": name for place, name in enumerate(names, 1)}
        text = re.sub(
            r"'Open CASCADE STEP translator [\d.]+ \d+(\.[1-4])?'",
            lambda name: repr(parts[name[1] or ""]),
            written.read_text("ascii", "replace"),
        )
    path.write_text(text, "ascii", "replace")


def _add_member(gmsh: Any, pair: Pair, gear: Gear, angle: float) -> list[str]:
    """Add a gear and its shaft to the model. Return the names of the solids, in order."""
    if gear.is_rack:
        _add_bar(gmsh, bar_patches(pair, angle))
        return [gear.role]
    half, support, shaft = gear.face_width / 2, gear.support, pair.shaft_of(gear)
    inner, outer = sorted([toothed_rim(gear).bore_radius, gear.root_radius])
    rims = [(-half, half)]
    if gear.groove:
        rims = [(-half, -gear.groove / 2), (gear.groove / 2, half)]
    blocks = [*(Block(inner, outer, *rim) for rim in rims), *support_blocks(gear, shaft)]
    maker, patches = _Maker(gmsh, pair, gear, angle), tooth_patches(gear.half)
    if support and shaft and support.seat_radius is not None:
        maker.solid([each for each in blocks if not each.is_shaft], patches)
        maker.solid([each for each in blocks if each.is_shaft])
        return [gear.role, f"{gear.role} shaft"]
    lowest = min(np.hypot(*patch.points.T[:2]).min() for patch in patches)
    shoulders = [each for each in blocks if each.end == -half or each.start == half]
    if all(each.outer < min(lowest, gear.root_radius) - _CLEAR * gear.module for each in shoulders):
        maker.solid(blocks, patches)
    else:  # the shaft covers part of the teeth's ends, and only a boolean finds where
        sides = [b for b in blocks if b.end <= -half], [b for b in blocks if b.start >= half]
        toothed = maker.solid([b for b in blocks if -half <= b.start < half], patches)
        maker.occ.fuse([(3, toothed)], [(3, maker.solid(side)) for side in sides if side])
    return [gear.role]


@dataclass(frozen=True)
class _Maker:
    """Sews a member's solids from their faces, since a boolean on all of its teeth is slow."""

    gmsh: Any
    pair: Pair
    gear: Gear
    angle: float

    @property
    def occ(self) -> Any:
        return self.gmsh.model.occ

    def solid(self, blocks: list[Block], teeth: Sequence[SplinePatch] = ()) -> int:
        """The blocks turned about the axis. `teeth`, in their own frame, take the place of each
        half's root cylinder."""
        loops = []
        for shell in shells(blocks):
            faces = [face for edge in shell for face in self._faces(edge, teeth)]
            loops.append(self.occ.addSurfaceLoop(faces, sewing=True))
        return _volume(self.gmsh, loops)

    def _faces(self, edge: Edge, teeth: Sequence[SplinePatch]) -> list[int]:
        occ, gear, ((inner, start), (outer, end)) = self.occ, self.gear, edge

        # A groove parts the halves' edges. Without one they are sewn together at the apex.
        halves = [h for h in halves_of(gear, self.pair) if max(h.sign * start, h.sign * end) > 0]
        halves = halves if self.pair.is_double else [self.pair.half()]

        def is_root(radius: float) -> bool:
            is_in_face = -gear.face_width / 2 <= start <= end <= gear.face_width / 2
            return bool(teeth) and radius == gear.root_radius and is_in_face

        def loop(radius: float) -> int:
            if not is_root(radius):
                return int(occ.addCurveLoop([self._circle(radius, start)]))
            (half,) = halves
            row = 0 if half.sign * start < half.middle else -1
            rows = [
                (self._on_tooth(half, patch.points[:, row], tooth), patch.around)
                for tooth in range(gear.teeth)
                for patch in teeth
            ]
            return _outline(occ, rows)

        if start == end:
            return [occ.addPlaneSurface([loop(each) for each in (outer, inner) if each])]
        if is_root(inner):
            return [face for half in halves for face in self._teeth(half, teeth)]
        swept = occ.extrude([(1, self._circle(inner, start))], *(end - start) * self._axis(2))
        return [tag for dimension, tag in swept if dimension == 2]

    def _teeth(self, half: Half, patches: Sequence[SplinePatch]) -> list[int]:
        def made(tooth: int) -> list[int]:
            return [_surface(self.occ, p, self._on_tooth(half, p.points, tooth)) for p in patches]

        gaps = self.pair.pitch_gaps
        if gaps and gaps[self.gear.index].any():
            return [face for tooth in range(self.gear.teeth) for face in made(tooth)]
        first = [(2, tag) for tag in made(0)]
        faces, axis = list(first), (*self._placed(np.zeros(3)), *self._axis(2))
        for tooth in range(1, self.gear.teeth):
            faces += self.occ.copy(first)
            self.occ.rotate(faces[-len(first) :], *axis, tooth * self.gear.pitch_angle)
        return [tag for _, tag in faces]

    def _circle(self, radius: float, z: float) -> int:
        centre = self._placed(np.array([0.0, 0.0, z]))
        return int(self.occ.addCircle(*centre, radius, zAxis=self._axis(2), xAxis=self._axis(0)))

    def _axis(self, index: int) -> Array:
        return self._placed(np.eye(3)[index]) - self._placed(np.zeros(3))

    def _on_tooth(self, half: Half, points: Array, tooth: int) -> Array:
        """Points of a half's reference tooth, on another of its teeth in the housing."""
        turned = rotated(points, tooth * self.gear.pitch_angle)
        return self._placed(half.points(with_pitch_errors(self.pair, self.gear.half, turned)))

    def _placed(self, points: Array) -> Array:
        return self.pair.place(self.gear, points, self.angle)


def _add_bar(gmsh: Any, patches: list[SplinePatch]) -> None:
    occ = gmsh.model.occ
    faces = [_surface(occ, each, each.points) for each in patches]
    for row in 0, -1:
        outline = _outline(occ, [(each.points[:, row], each.around) for each in patches])
        faces.append(occ.addPlaneSurface([outline]))
    _volume(gmsh, [occ.addSurfaceLoop(faces, sewing=True)])


def _volume(gmsh: Any, loops: list[int]) -> int:
    # Sewn shells may face inward. Readers mend that, but not a boolean or a cavity's export.
    gmsh.option.setNumber("Geometry.OCCAutoFix", 1)
    solid = gmsh.model.occ.addVolume(loops)
    gmsh.option.setNumber("Geometry.OCCAutoFix", 0)
    # Sewing made faces of its own. The first ones would be written too.
    for dimension in 2, 1, 0:
        gmsh.model.occ.remove(gmsh.model.occ.getEntities(dimension))
    return int(solid)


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
    """Silence the process's standard output. OpenCASCADE prints statistics there, past Python,
    which would spoil `--json`."""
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

"""A gear's web, hub and shaft as one untwisted grid in radius, angle and z.

The sizes are empirical: docs/evidence.md has the error that they leave.
"""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...surfaces import (
    Array,
    Block,
    Gear,
    Indices,
    Mask,
    Shaft,
    shaft_section,
    support_blocks,
    toothed_rim,
)
from .._grading import Zone, graded_edges, halved
from ..elements._grid import Grid, brick_grid, in_cells, nearest

SAME = 2e-3  # modules; lines that are closer are one
_HOLE = 0.02  # on the axis, over the shaft's radius, so that no brick is a wedge


@dataclass(frozen=True)
class Revolved:
    """A body of revolution as a grid: its cells' edges, and by (radius, z) which cells are solid
    and which are shaft."""

    radii: Array
    angles: Array
    z: Array
    solid: Mask
    is_shaft: Mask
    tolerance: float

    @cached_property
    def grid(self) -> Grid:
        solid = np.repeat(self.solid[:, None], len(self.angles) - 1, axis=1)
        radii, angles, z = map(halved, (self.radii, self.angles, self.z))
        return brick_grid(radii[:, None, None], angles[:, None], z, solid, True)

    def locate(self, radius: Array, angle: Array, z: Array) -> tuple[Mask, Array]:
        """Which points touch a solid cell, and the places of those, as (point, 3) in cells."""
        lines, touches = ((radius, self.radii), (z, self.z)), np.zeros(len(z), dtype=bool)
        padded = np.pad(self.solid, 1)
        for shifts in self.tolerance * np.array([[-1, -1], [-1, 1], [1, -1], [1, 1]]):
            i, k = (np.searchsorted(e, v + s) for (v, e), s in zip(lines, shifts, strict=True))
            touches |= padded[i, k]
        outward, along = (in_cells(v[touches], edges, self.tolerance) for v, edges in lines)
        return touches, np.column_stack([outward, self._around(angle[touches]), along])

    def _around(self, angle: Array) -> Array:
        """Each angle as a place counted in cells. An edge is a parabola, whose point ξ lies at tan
        φ = ξ sin α / (1 - (1 - cos α) ξ²)."""
        angle = self.angles[0] + (angle - self.angles[0]) % math.tau
        cell = (np.searchsorted(self.angles, angle) - 1).clip(0, len(self.angles) - 2)
        half = np.diff(self.angles)[cell] / 2
        slope = np.tan(angle - self.angles[cell] - half)
        root = np.sqrt(np.sin(half) ** 2 + 4 * slope**2 * (1 - np.cos(half)))
        return np.asarray(cell + (1 + 2 * slope / (np.sin(half) + root)).clip(0, 2) / 2)

    def section(self, gear: Gear, shaft: Shaft, z: float) -> Indices:
        """The eight-node faces that make up the shaft's cross-section at z."""
        level = int(np.abs(self.z - z).argmin())
        inner, outer = shaft_section(gear, shaft, z)
        middles = (self.radii[1:] + self.radii[:-1]) / 2
        row, _, layer = self.grid.cells.T
        within = ((inner < middles) & (middles < outer))[row]
        below = self.grid.bricks[within & (layer == level - 1), 2, :8]
        above = self.grid.bricks[within & (layer == level), 0, :8]
        return np.unique(np.vstack([below, above]), axis=0)


def revolved(
    gear: Gear, shaft: Shaft | None, loaded: range, scale: float, layers: Array | None
) -> Revolved:
    """The grid of a gear's web, hub and shaft, finest under the `loaded` teeth, which are counted
    in pitches from +x. `scale` multiplies the elements' sizes. Within the face, its sections are
    moved on to the toothed segment's `layers` where possible."""
    blocks, tolerance = support_blocks(gear, shaft), SAME * gear.module
    radii, z = _radii(gear, blocks, scale), _levels(gear, shaft, scale, layers)
    r, at = (radii[1:, None] + radii[:-1, None]) / 2, (z[1:] + z[:-1]) / 2
    inside = np.array(
        [(b.inner < r) & (r < b.outer) & (b.start < at) & (at < b.end) for b in blocks]
    )
    solid, is_shaft = (
        each.sum(axis=0) > 0 for each in (inside, inside[[b.is_shaft for b in blocks]])
    )
    return Revolved(radii, _angles(gear, loaded, scale), z, solid, is_shaft, tolerance)


def _radii(gear: Gear, blocks: list[Block], scale: float) -> Array:
    rim, web = toothed_rim(gear), gear.web
    hole = _HOLE * min(b.outer for b in blocks)
    stations = _distinct((max(r, hole) for b in blocks for r in (b.inner, b.outer)), gear)
    sizes = [(rim.bore_radius, max(rim.rim_thickness, gear.module))]
    sizes += [(b.outer, 0.3 * b.outer) for b in blocks if b.is_shaft]
    if web:
        sizes += [(r, web.thickness / 3) for r in (gear.bore_radius, web.hub_radius)]
    zones = [Zone(r, r, scale * size) for r, size in sizes]
    return graded_edges(stations, zones, scale * stations[-1] / 2, 2.2**scale)


def _levels(gear: Gear, shaft: Shaft | None, scale: float, layers: Array | None) -> Array:
    half, web = gear.face_width / 2, gear.web
    stations = [-half, half, *(web.faces if web else ()), *(shaft.stations if shaft else ())]
    inner_ends = [] if gear.groove is None else [-gear.groove / 2, gear.groove / 2]
    stations += inner_ends
    # The far teeth share these sections, and must follow the helix.
    in_face = min(4 * gear.module, gear.half.face_width / 2, 0.3 / max(abs(gear.twist), 1e-12))
    zones, largest = [Zone(-half, half, scale * in_face)], in_face
    if web:
        zones.append(Zone(*web.faces, scale * web.thickness / 2))
    if shaft:
        largest = max(largest, 2 * min(each.radius for each in shaft.sections))
        # A shoulder's corner is singular, and a long brick beside it is too stiff.
        steps = [a.end for a in shaft.sections[:-1]] + [-half, half]
        (low, high), same = shaft.ends, SAME * gear.module
        steps = [z for z in steps if low + same < z < high - same]
        zones += [Zone(z, z, scale * 0.25 * shaft.annulus(z)[1]) for z in steps]
    z = graded_edges(_distinct(stations, gear), zones, scale * largest, 2.5**scale)
    if layers is None:
        return z
    free = (np.abs(z) < half) & (np.abs(z) >= max(inner_ends, default=0)) & ~np.isin(z, stations)
    moved = nearest(layers, z[free])
    apart = np.abs(moved[:, None] - z[~free]).min(axis=1) > 0.1 * gear.module
    return np.union1d(z[~free], moved[apart])


def _angles(gear: Gear, loaded: range, scale: float) -> Array:
    turned = abs(gear.twist) * gear.half.face_width / 2
    low = (loaded.start - 0.5) * gear.pitch_angle - turned
    high = (loaded.stop - 0.5) * gear.pitch_angle + turned
    # A thick rim spreads a tooth's load before it reaches the interface.
    pitches = np.clip(toothed_rim(gear).rim_thickness / (3 * gear.module), 0.5, 1.0)
    zone, middle = Zone(low, high, scale * pitches * gear.pitch_angle), (low + high) / 2
    largest = min(scale * math.tau / 10, math.tau / 8)
    return graded_edges([middle - math.pi, middle + math.pi], [zone], largest, 1.8**scale)


def _distinct(values: Iterable[float], gear: Gear) -> list[float]:
    kept: list[float] = []
    for value in sorted(values):
        if not kept or value - kept[-1] > SAME * gear.module / 2:
            kept.append(value)
    return kept

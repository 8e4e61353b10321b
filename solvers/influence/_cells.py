"""Pressure cells: a strip along each contact line, which is fitted to the patch."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from ...mesh import Zone, graded_edges
from ...surfaces import (
    Array,
    ContactLines,
    Facing,
    Gear,
    Mask,
    Pair,
    facing,
    lead_kinks,
)
from .._contact_search import ContactSearch
from .._resolution import Resolution

# The share of a strip's length and width that its patch must fill, and is made to fill. Both are
# empirical: a fuller strip puts more cells on the patch, and takes more passes to fit.
_LEAST_FILL, _FILL = 0.62, 0.85


@dataclass(frozen=True)
class Strip:
    """Where cells are laid on one tooth pair."""

    tooth: int
    angle: float  # the pair's own pinion angle
    z: Array  # samples of the unloaded line
    line: ContactLines
    low: float  # the strip's ends, in z
    high: float
    half_width: float
    taper: Array  # the share of that width at each sample, which follows the curvature
    widened: bool = False  # it was once too narrow, so it is not narrowed again


@dataclass(frozen=True)
class Cells:
    """The pressure cells of one strip. Grids are (slice, across), and run across from the pinion's
    root toward its tip."""

    strip: Strip
    edges: Array  # of the slices, in z
    width: Array  # of a cell, by slice
    roll: Array
    opposite: Facing
    usable: Mask  # on both flanks
    bounded: Mask  # by slice: whether a flank's own edge ends the first, and the last, cell
    line: Facing  # the strip's middle at the slices' edges
    line_roll: Array

    @property
    def z(self) -> Array:
        return (self.edges[1:] + self.edges[:-1]) / 2


def first_strips(pair: Pair, search: ContactSearch) -> list[Strip]:
    """A strip for each tooth pair of the contact search, as long as the pair may touch and wider
    than Hertz's patch. The constants are empirical: poor ones only cost passes of `refitted`."""
    strips, pinion = [], pair.pinion
    for index, tooth in enumerate(search.teeth.tolist()):
        line, z = search.lines.of(index), search.z
        gap = search.gap[index]
        near = np.flatnonzero(gap <= max(search.reach, gap.min()))
        radius = _relative_radius(pair, line.roll)
        # A pair that barely touches still needs a strip of some width.
        load = np.maximum(search.line_load[index, near], search.line_load.max() / 10)
        # Hertz's half-width √(4 w R / (π E*)), for the line load w and the relative radius R.
        hertz = np.sqrt(4 * load.max() * radius[near].max() / (math.pi * pair.contact_modulus))
        taper = np.sqrt(radius / radius[near].max()).clip(0.15, 1.5)
        low, high = z[np.clip(near[[0, -1]] + [-1, 1], 0, len(z) - 1)]
        angle = search.angle + tooth * pinion.pitch_angle
        # Hertz's patch then fills 0.74 of the strip, midway between _LEAST_FILL and _FILL.
        half_width = 1.35 * float(hertz)
        if any(gear.modifications.on(pair.side).deviations for gear in pair.members):
            rows = line.of(np.isin(np.arange(len(z)), near))
            half_width = max(
                half_width, _crests(pair, angle, z[near], rows, hertz**2 / radius[near].min())
            )
        strips.append(Strip(tooth, angle, z, line, low, high, half_width, taper))
    return strips


def _crests(pair: Pair, angle: float, z: Array, line: ContactLines, depth: float) -> float:
    """How far from its line a wavy flank comes within `depth` of touching, as a length along the
    involute. The tenth that is added allows for a crest between two of the samples."""
    roll = np.linspace(line.lowest, line.highest, 81)
    close = facing(pair, angle, roll, z).gap < line.gap + depth
    return (
        1.1 * float((np.abs(roll**2 - line.roll**2) * close).max()) / (2 * pair.pinion.base_radius)
    )


def lay_cells(pair: Pair, strip: Strip, resolution: Resolution) -> Cells:
    """Cut a strip into slices along z, and each slice into equal cells along the involute."""
    edges = _slice_edges(pair, strip, resolution)
    z = (edges[1:] + edges[:-1]) / 2
    base, line = pair.pinion.base_radius, strip.line

    def arc(roll: Array, at: Array) -> Array:
        """Length along the pinion's involute."""
        return np.interp(at, strip.z, roll) ** 2 / (2 * base)

    def middle(at: Array) -> Array:
        """The arc of the strip's middle: on the contact line, but moved to fit on the flanks."""
        low, high = arc(line.lowest, at), arc(line.highest, at)
        room = np.minimum(strip.half_width * np.interp(at, strip.z, strip.taper), (high - low) / 2)
        # Interpolating across the kink where the line meets an edge would miss a narrow patch.
        known = ~line.at_edge if not line.at_edge.all() else line.at_edge
        aside = (line.roll - pair.ideal_roll(strip.angle, strip.z))[known]
        roll = pair.ideal_roll(strip.angle, at) + np.interp(at, strip.z[known], aside)
        return np.clip(roll.clip(0) ** 2 / (2 * base), low + room, high - room)

    across, center = resolution.across, middle(z)
    half = strip.half_width * np.interp(z, strip.z, strip.taper)
    low, high = arc(line.lowest, z), arc(line.highest, z)
    bounded = np.column_stack(
        [center - half * (1 + 1 / across) < low, center + half * (1 + 1 / across) > high]
    )
    # Both of the samples around a slice must have a flank to face.
    facing_flanks = np.interp(z, strip.z, np.isfinite(line.gap)) > 0.99
    steep = bounded.any(axis=1) | any(gear.tip_rounding for gear in pair.members)
    steep &= facing_flanks & (high - low > 2 * half)
    before = center.copy()
    if steep.any():
        first, last, at_ends = _narrowed(pair, strip.angle, z[steep], center[steep], half[steep])
        center[steep], half[steep] = (first + last) / 2, (last - first) / 2
        bounded[steep] &= at_ends
    width = 2 * half / across
    arcs = center[:, None] + width[:, None] * (np.arange(across) - across // 2)
    roll = np.sqrt(2 * base * arcs.clip(0))
    line_roll = np.sqrt(2 * base * (middle(edges) + np.interp(edges, z, center - before)).clip(0))
    return Cells(
        strip,
        edges,
        width,
        roll,
        facing(pair, strip.angle, roll, z[:, None]),
        (low[:, None] < arcs) & (arcs < high[:, None]) & facing_flanks[:, None],
        bounded,
        facing(pair, strip.angle, line_roll, edges),
        line_roll,
    )


def _narrowed(
    pair: Pair, angle: float, z: Array, center: Array, half: Array
) -> tuple[Array, Array, Mask]:
    """The part of each slice that can touch, as its first and last length along the involute, and
    whether those are still the slice's own two ends.

    Beyond the path of contact a tip meets its mate at an angle, over far less than Hertz's width.
    The centre of a cell of the usual size would then miss the smallest gap by up to a tenth of the
    teeth's deflection. The part kept is where the gap is within three times what it would be at
    the strip's border between involutes, which holds a tip under 2.7 times the strip's load.
    """
    base = pair.pinion.base_radius
    arcs = center[:, None] + half[:, None] * np.linspace(-1, 1, 33)
    gap = facing(pair, angle, np.sqrt(2 * base * arcs.clip(0)), z[:, None]).gap
    radius = _relative_radius(pair, np.sqrt(2 * base * center))
    beyond = gap - (gap.min(axis=1) + 1.5 * half**2 / radius)[:, None]
    rows, close = np.arange(len(z)), beyond < 0
    ends = []
    for inner, step in (close.argmax(axis=1), -1), (32 - close[:, ::-1].argmax(axis=1), 1):
        outer = (inner + step).clip(0, 32)
        rise = np.where(outer == inner, 1, beyond[rows, outer] - beyond[rows, inner])
        length = arcs[rows, outer] - arcs[rows, inner]
        ends.append(arcs[rows, inner] - length * beyond[rows, inner] / rise)
    return ends[0], ends[1], close[:, [0, -1]]


def _relative_radius(pair: Pair, roll: Array) -> Array:
    """The two involutes' relative radius of curvature in the transverse section, at the pinion's
    roll lengths."""
    # It would vanish on the base circle.
    roll = np.clip(roll, *pair.path).clip(0.05 * pair.pinion.module)
    return 1 / np.abs(1 / roll + pair.gear.sign / pair.mate_roll(pair.pinion, roll))


def _slice_edges(pair: Pair, strip: Strip, resolution: Resolution) -> Array:
    """The z of the slices' edges: even, but finer at face ends, tips and reliefs.

    The sizes are empirical, and are given here for the standard mesh, where `along` is 21. Smaller
    ones resolve the line load better, but a pair's solve grows with the cube of its cells.
    """
    module, length = pair.pinion.module, strip.high - strip.low
    # Slices may grow with the line, while the tooth's bending still smooths them over: a 40th of
    # its length, but from 0.5 to 1.2 modules. A short line still gets `along` slices.
    longest = min(max(0.5, length / (40 * module)), 1.2) * module * 21 / resolution.along
    largest = min(length / resolution.along, longest)
    edge = strip.line.at_edge
    corners = (strip.z[1:] + strip.z[:-1])[edge[1:] != edge[:-1]] / 2
    reach = (strip.z[1] - strip.z[0]) / 2
    # The load changes fastest at a face end, which gets slices of about 0.1 module. A corner is
    # known only to within `reach`, and gets that size over the whole stretch.
    size = 2 * module / resolution.along
    zones = [Zone(z, z, size) for z in pair.face] + [
        Zone(z - reach, z + reach, size) for z in corners
    ]
    # A kink's zone ends where the line load is still steep, and the regular peak is often there.
    zones += [Zone(z, z, size) for z in lead_kinks(pair)]
    for z in _crossings(pair, strip, partial(_profile_reliefs, side=pair.side)):
        zones.append(Zone(z - 2 * size, z + 2 * size, 2 * size))
    # On a rounding the regular peak itself rises and falls, within about half a module.
    for z in _crossings(pair, strip, _rounding_start):
        zones.append(Zone(z - 3 * size, z + 3 * size, 0.7 * size))
    # Away from those, each slice is about 1.35 times as long as the one before.
    return graded_edges([strip.low, strip.high], zones, largest, 1.35)


def _crossings(pair: Pair, strip: Strip, marks: Callable[[Gear], list[float]]) -> list[float]:
    """The z at which a helical line crosses the `marks`, which are each gear's own roll lengths."""
    rolls = marks(pair.pinion) + [
        float(pair.mate_roll(pair.gear, each)) for each in marks(pair.gear)
    ]
    return [pair.ideal_z(strip.angle, roll) for roll in rolls if pair.pinion.twist]


def _profile_reliefs(gear: Gear, side: int) -> list[float]:
    return [roll for name, (roll, _) in gear.relief_starts(side).items() if name != "end"]


def _rounding_start(gear: Gear) -> list[float]:
    return [float(gear.roll(gear.flank_end_radius))] if gear.tip_rounding else []


def refitted(pair: Pair, cells: Cells, forces: Array, shrink: bool) -> Strip:
    """The strip that suits the cell forces, (slice, across): the same object, if it already does.

    A strip grows by a quarter where the patch reaches its border. If `shrink`, it closes in on a
    patch that fills too little of it. The steps are empirical: larger ones save passes, and leave
    more cells outside the patch.
    """
    strip, closed = cells.strip, forces > 0
    slices = np.flatnonzero(closed.any(axis=1))
    if not slices.size:
        return strip
    low, high, half_width = strip.low, strip.high, strip.half_width
    first, last = cells.edges[[slices[0], slices[-1] + 1]]
    step = (high - low) / len(closed)
    # Slices that are already far shorter than the strip is wide gain nothing by shrinking.
    if shrink and last - first < _LEAST_FILL * (high - low) and step > 0.02 * half_width:
        spare = (last - first) * (1 / _FILL - 1) / 2 + step / 4
        low, high = first - spare, last + spare
    if slices[0] == 0:
        low -= (last - first) / 4
    if slices[-1] == len(closed) - 1:
        high += (last - first) / 4

    count = closed.shape[1]
    # Against an edge the strip cannot be centred on its patch, so there its width counts instead.
    spread = np.abs(np.arange(count) - count // 2) + 0.5
    extent = np.where(
        cells.bounded.any(axis=1), closed.sum(axis=1) / 2, (closed * spread).max(axis=1)
    )
    if (closed[:, [0, -1]] & ~cells.bounded).any():
        half_width *= 1.25
    elif (
        shrink
        and not strip.widened
        and extent.max() < _LEAST_FILL * count / 2
        and extent[~cells.bounded.any(axis=1)].any()
    ):
        half_width *= (extent.max() + 0.5) / (_FILL * count / 2)
    low, high = max(low, pair.face[0]), min(high, pair.face[1])
    if (low, high, half_width) == (strip.low, strip.high, strip.half_width):
        return strip
    return replace(
        strip,
        low=low,
        high=high,
        half_width=half_width,
        widened=strip.widened or half_width > strip.half_width,
    )

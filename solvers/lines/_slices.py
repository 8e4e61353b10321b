"""The contact lines of all positions, cut into slices. No modification or load moves them.

A place across a line is given by x, the length of the pinion's involute from its base circle. On a
helical flank too, that direction is square to the line.
"""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ...mesh import Zone, graded_edges
from ...surfaces import (
    Array,
    Gear,
    Indices,
    Modifications,
    Pair,
    Values,
    contact_lines,
    facing,
    pairs_near_mesh,
)

# An ordinary line load over the contact modulus and the module: 57 N/mm² for steel. It only sets
# the width at which the kernels are worked out, and each slice is then corrected to its own.
_TYPICAL_STRAIN = 5e-4
# A soft material runs at a higher strain: a plastic has a thirtieth of steel's contact modulus, and
# bears a quarter of its load. Slices much shorter than their patch is wide would not settle.
_STEEL, _SOFTER = 113e3, 0.6
# Sizes in modules, of a coarse model on the standard mesh.
# They are empirical, and trade time for accuracy.
_AT_EDGES, _LONGEST, _ROLL_STEP = 0.11, 0.7, 0.2
_FEWEST, _GROWTH = 22, 1.45


@dataclass(frozen=True)
class ContactLine:
    """One tooth pair of one position. Its arrays are at the edges of its slices."""

    position: int
    half: int
    tooth: int
    own: slice  # among all slices
    z: Array
    radius: Array  # on the pinion
    gear_radius: Array
    points: Array  # in its half's housing


@dataclass(frozen=True)
class Slices:
    """The slices of all contact lines. The arrays run over the lines in turn, and the lines go by
    position."""

    lines: list[ContactLine]
    angle: Array  # the tooth pair's own pinion angle
    z: Array
    width: Array  # in z
    length: Array  # along the line
    x: Array  # where unmodified flanks touch, but at least `half_width` from their ends
    lowest: Array  # the x between which the flanks face each other
    highest: Array
    half_width: Array  # of Hertz's patch under a typical load
    beyond: Array  # the gap that comes of lying beyond the path, and of pitch errors

    @cached_property
    def by_position(self) -> list[list[ContactLine]]:
        found: list[list[ContactLine]] = [[] for _ in range(self.lines[-1].position + 1)]
        for line in self.lines:
            found[line.position].append(line)
        return found

    @cached_property
    def positions(self) -> list[slice]:
        """The range of each position's slices."""
        return [slice(own[0].own.start, own[-1].own.stop) for own in self.by_position]

    @cached_property
    def line_starts(self) -> Indices:
        return np.array([line.own.start for line in self.lines])

    @cached_property
    def position_starts(self) -> Indices:
        return np.array([own.start for own in self.positions])

    def spread(self, by_line: list[int]) -> Indices:
        """A value for each slice, from one for each line."""
        return np.repeat(by_line, [len(line.z) - 1 for line in self.lines])


def unmodified(pair: Pair) -> Pair:
    """The pair aligned, without modifications, and with each flank ending where its tip rounding
    starts."""

    def bare(gear: Gear) -> Gear:
        gear = gear.modified(Modifications())
        if not gear.tip_rounding:
            return gear
        return replace(
            gear, tip_rounding=0.0, tip_chamfer=abs(gear.tip_radius - gear.half.flank_end_radius)
        )

    return replace(pair, pinion=bare(pair.pinion), gear=bare(pair.gear), inclination=0.0, skew=0.0)


def to_x(gear: Gear, roll: Values) -> Array:
    """The involute's length from the base circle, at roll lengths."""
    return np.asarray(np.square(roll) / (2 * gear.base_radius))


def to_roll(gear: Gear, x: Values) -> Array:
    """The inverse of `to_x`."""
    return np.sqrt(2 * gear.base_radius * np.maximum(x, 0.0))


def slices_of(whole: Pair, angles: tuple[float, ...], reach: float, scale: float) -> Slices:
    """The slices of an `unmodified` pair that lie `beyond` by less than `reach`. A larger reach
    changes none of them. `scale` multiplies the slices' sizes."""
    pair, pinion = whole.half().pair, whole.half().pair.pinion
    near = [(i, t) for i, angle in enumerate(angles) for t in pairs_near_mesh(pair, angle)]
    position, tooth = np.array(near).T
    own_angles = np.array(angles)[position] + tooth * pinion.pitch_angle
    edges = _edges(pair, own_angles, scale)
    ends = np.cumsum([0, *map(len, edges)])
    angle, z = np.repeat(own_angles, np.diff(ends)), np.concatenate(edges)
    touch = contact_lines(pair, angle, z)

    pitch = whole.pitch_gap(tooth)
    pitch = pitch - np.array([pitch[position == each].min() for each in position])
    beyond = touch.gap - _gap_on_path(pair, z) + np.repeat(pitch, np.diff(ends))
    # Flanks that hardly overlap have no room for a patch.
    beyond[to_x(pinion, touch.highest) - to_x(pinion, touch.lowest) < 0.1 * pinion.module] = np.inf
    closest = np.minimum.reduceat(beyond, ends[:-1])
    limits = reach + np.array([max(closest[position == each].min(), 0) for each in position])

    low, high = to_x(pinion, touch.lowest), to_x(pinion, touch.highest)
    half_width = _typical_half_width(pair, touch.roll)
    room = np.minimum(half_width, (high - low) / 2)
    x = np.clip(to_x(pinion, touch.roll), low + room, high - room)
    roll = to_roll(pinion, x)
    opposite = facing(pair, angle, roll, z)

    lines, firsts = list[ContactLine](), list[Indices]()
    for index in range(len(angles)):
        for half in whole.halves:
            for row in np.flatnonzero(position == index).tolist():
                own = beyond[ends[row] : ends[row + 1]]
                close = np.minimum(own[1:], own[:-1]) < limits[row]
                kept = np.flatnonzero(close & np.isfinite(own[1:] + own[:-1])) + ends[row]
                if kept.size < 2:
                    continue
                at, start = slice(kept[0], kept[-1] + 2), lines[-1].own.stop if lines else 0
                firsts.append(np.arange(kept[0], kept[-1] + 1))
                lines.append(
                    ContactLine(
                        index,
                        half.sign,
                        int(tooth[row]),
                        slice(start, start + len(firsts[-1])),
                        z[at],
                        pinion.radius(roll[at]),
                        opposite.gear_radius[at],
                        opposite.points[at],
                    )
                )
    first = np.concatenate(firsts)

    def middle(values: Array) -> Array:
        return np.asarray((values[first] + values[first + 1]) / 2)

    return Slices(
        lines,
        angle[first],
        middle(z),
        z[first + 1] - z[first],
        np.linalg.norm(opposite.points[first + 1] - opposite.points[first], axis=1),
        *map(middle, (x, low, high, half_width, beyond)),
    )


def _gap_on_path(pair: Pair, z: Array) -> Array:
    """The gap at the middle of the path of contact. Only a tool that crowns the face leaves one."""
    if all(gear.is_involute for gear in pair.members):
        return np.zeros(len(z))
    at = np.linspace(*pair.face, 33)
    angle = (np.mean(pair.path) - pair.ideal_roll(0.0, at)) / pair.pinion.base_radius
    return np.interp(z, at, contact_lines(pair, angle, at).gap)


def _typical_half_width(pair: Pair, roll: Array) -> Array:
    """Hertz's b = √(4 w R / (π E*)), at the pinion's roll lengths."""
    module = pair.pinion.module
    roll = np.clip(roll, *pair.path).clip(0.2 * module)
    mate = np.maximum(pair.mate_roll(pair.pinion, roll), 0.2 * module)
    curvature = np.abs(1 / roll + pair.gear.sign / mate) * math.cos(pair.pinion.base_helix_angle)
    strain = _TYPICAL_STRAIN * max(_STEEL / pair.contact_modulus, 1.0) ** _SOFTER
    return np.sqrt(4 * strain * module / (math.pi * curvature))


def _edges(pair: Pair, angles: Array, scale: float) -> list[Array]:
    """The z of each line's edges over the whole face: even, but closer at the face's ends and where
    the line leaves the path of contact."""
    module, slope = pair.pinion.module, pair.side * pair.pinion.twist * pair.pinion.base_radius
    # A slice is a line load only if it is longer than its patch is wide.
    shortest = 2 * float(_typical_half_width(pair, np.linspace(*pair.path, 9)).max())
    fine = max(_AT_EDGES * module * scale, shortest)
    # Slices may grow with a wide face, while the tooth's bending still smooths them over.
    longest = min(max(_LONGEST * module, pair.common_width / 40), pair.common_width / _FEWEST)
    if slope:
        longest = min(longest, _ROLL_STEP * module / abs(slope))
    longest = max(longest * scale, fine)
    at_ends = [Zone(z, z, fine) for z in pair.face]
    if not slope:
        return [graded_edges(pair.face, at_ends, longest, _GROWTH)] * len(angles)
    # On a slight helix the line leaves the path slowly.
    size = max(fine, 0.3 * scale * _ROLL_STEP * module / abs(slope))
    corners = (np.array(pair.path) - pair.ideal_roll(angles, 0.0)[:, None]) / slope
    return [
        graded_edges(pair.face, at_ends + [Zone(z, z, size) for z in own], longest, _GROWTH)
        for own in corners.tolist()
    ]

"""How a force on each slice opens the gap at every other slice of its position.

    C = Σ (k H + B R Bᵀ) over both gears, plus what their supports add

as in the influence solver, but with one load for each slice, spread across it as Hertz's pressure
of the typical width. The real load lies a little way δ from where the slice was laid, which adds
δ_i C'_ij + δ_j C'_ji with C' = Σ (dB/dx) R Bᵀ.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...surfaces import Array, Pair, facing, unit
from ..compliance import (
    Body,
    LoadedLine,
    SupportCompliance,
    SupportedLines,
    gear_normals,
    image_kernel,
)
from ._slices import ContactLine, Slices, to_roll

# Gauss and Chebyshev's rule of the second kind with six points, folded about the middle.
_ACROSS = np.cos(np.pi * np.arange(1, 4) / 7)
_WEIGHTS = 4 / 7 * (1 - _ACROSS**2)


@dataclass(frozen=True)
class Compliances:
    """The module's matrices. The lists go by position, and the arrays over all slices."""

    whole: list[Array]  # C
    sloped: list[Array]  # C'
    supported: list[SupportedLines | None]
    opened: Array  # by the shafts' other loads
    bases: list[Array]  # by gear: B and dB/dx, as (2, slice, function)
    gear_radius: Array  # at the slices' own x, and its slope with x


def compliances_of(
    whole: Pair,
    angles: Sequence[float],
    slices: Slices,
    bodies: Sequence[Body],
    supports: Sequence[SupportCompliance],
) -> Compliances:
    """The compliances at the pinion `angles`, of both gears' bodies and of any supports."""
    pair = whole.half().pair
    step = slices.half_width / 2
    roll = to_roll(pair.pinion, slices.x + step * np.array([[-1], [0], [1]]))
    opposite = facing(pair, slices.angle, roll, slices.z)

    def with_slope(values: Array) -> Array:
        return np.array([values[1], ((values[2] - values[0]).T / (2 * step)).T])

    bases = []
    for body, radii, z in zip(
        bodies,
        (pair.pinion.radius(roll), opposite.gear_radius),
        (slices.z, opposite.gear_z[1]),
        strict=True,
    ):
        profile = with_slope(body.basis.profile(radii))
        values = body.basis.splines(z)[:, :, None] * profile[:, :, None]
        bases.append(values.reshape(2, len(z), -1))

    matrices, supported, opened = [], list[SupportedLines | None](), np.zeros(len(slices.z))
    for angle, lines, own in zip(angles, slices.by_position, slices.positions, strict=True):
        both = _of_bodies(pair, lines, slices, bodies, bases)
        supported.append(None)
        if supports:
            on = [
                _as_loaded_line(pair, line, slices, opposite.points[:, line.own]) for line in lines
            ]
            supported[-1] = found = SupportedLines(whole, supports, angle, on)
            (normal, _), opened[own] = found.opening
            both[0] += normal
        matrices.append(both)
    return Compliances(
        [each[0] for each in matrices],
        [each[1] for each in matrices],
        supported,
        opened,
        bases,
        with_slope(opposite.gear_radius),
    )


def _of_bodies(
    pair: Pair,
    lines: Sequence[ContactLine],
    slices: Slices,
    bodies: Sequence[Body],
    bases: Sequence[Array],
) -> Array:
    """C and C' of one position on held rims, as (2, slice, loaded slice)."""
    first = lines[0].own.start
    parts = [slice(line.own.start - first, line.own.stop - first) for line in lines]
    both = np.zeros((2, parts[-1].stop, parts[-1].stop))
    for line, rows in zip(lines, parts, strict=True):
        half_width = slices.half_width[line.own]
        local = _line_kernel(slices.length[line.own], half_width)
        places = (line.radius, line.z), (line.gear_radius, line.z - pair.axial_offset)
        for member, body, basis, place in zip(pair.members, bodies, bases, places, strict=True):
            images = image_kernel(body.gear, pair.side, *place, half_width)
            both[0, rows, rows] += body.softness * (local + images)
            for other, columns in zip(lines, parts, strict=True):
                apart = (line.tooth - other.tooth) * pair.tooth_direction(member)
                if other.half == line.half and apart in body.remainders:
                    moved = body.remainders[apart] @ basis[0, other.own].T
                    both[:, rows, columns] += basis[:, line.own] @ moved
    return both


def _line_kernel(lengths: Array, half_width: Array) -> Array:
    """The mean of 1/r over each slice of a straight line, weighted across it as Hertz's pressure,
    from each slice's centre; as (centre, loaded slice).

    Its integral up to a distance s along the line is the mean over y of arsinh(s / |y|), which is
    that of ln(s + √(s² + y²)), less ln(b / 2) - 1/2.
    """
    edges = np.append(0.0, np.cumsum(lengths))
    along = edges - (edges[1:, None] + edges[:-1, None]) / 2
    ends = np.array([along[:, :-1], along[:, 1:]]) / half_width
    far = np.abs(ends)[..., None]
    integrals = np.log(2 * (far + np.sqrt(far**2 + _ACROSS**2))) @ _WEIGHTS + 0.5
    integrals *= np.sign(ends)
    return np.asarray((integrals[1] - integrals[0]) / lengths)


def _as_loaded_line(pair: Pair, line: ContactLine, slices: Slices, points: Array) -> LoadedLine:
    """A contact line as the supports take it. `points` is (below, at or above the line, slice,
    xyz). The flanks share the pinion's normal, except at the pinion's tip, where only the gear has
    one."""
    normal = unit(np.cross(np.diff(line.points, axis=0), points[2] - points[0]))
    on_gear = gear_normals(pair, points[1])
    normal *= np.sign((normal * on_gear).sum(axis=1, keepdims=True))
    on_tip = (slices.highest - slices.x < 1.01 * slices.half_width)[line.own]
    normal[on_tip] = on_gear[on_tip]
    return LoadedLine(line.tooth, points[1], normal, line.half)

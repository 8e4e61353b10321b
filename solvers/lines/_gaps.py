"""The gap across each slice, for any modifications and misalignment.

The exact gap between the unmodified flanks, and the gear's radius there, are kept as polynomials
in the pinion's roll length. Between involutes a quartic is all but exact. Their coefficients are
quadratic in the two angles of misalignment. What the modifications remove is added as it is.
"""

from dataclasses import dataclass, replace

import numpy as np

from ...surfaces import Array, Indices, Pair, facing, facing_points
from ._slices import Slices, to_roll, to_x
from ._variant import Variant

_WINDOW = 0.3  # modules on each side of a line, over which the polynomials are fitted
_DEGREE = 4
_STEP = 0.01  # modules by which the differences move the far end of the face
_TILTS = np.array([(0, 0), (1, 0), (-1, 0), (0, 1), (0, -1), (1, 1)], dtype=float)


@dataclass(frozen=True)
class Flanks:
    """One variant's modified pair, and the polynomials of its gaps."""

    pair: Pair  # or one of its halves; aligned, but with the modifications
    coefficients: Array  # (gap or gear's radius, power, slice)


class Gaps:
    """The module's polynomials for all slices of one pair."""

    def __init__(self, whole: Pair, slices: Slices) -> None:
        """`whole` is unmodified."""
        pair = self.pair = whole.half().pair
        pinion, angle, z = pair.pinion, slices.angle, slices.z
        self.z, self.gear_z = z, z - pair.axial_offset
        reach = _WINDOW * pinion.module
        low = to_roll(pinion, np.maximum(slices.x - reach, slices.lowest))
        high = to_roll(pinion, np.minimum(slices.x + reach, slices.highest))
        self._middle, self._scale = (low + high) / 2, 2 / (high - low)
        nodes = np.cos(np.pi * (np.arange(_DEGREE + 1) + 0.5) / (_DEGREE + 1))
        roll = self._middle + nodes[:, None] / self._scale

        self._step = _STEP * pinion.module / (pair.common_width / 2 + abs(pair.pivot))
        own = pinion.flank_points(pair.side, pinion.radius(roll), z)
        values = []
        for inclination, skew in (self._step * _TILTS).tolist():
            tilted = replace(pair, inclination=inclination, skew=skew)
            found = facing_points(pair, angle, tilted.place(pinion, own, angle))
            values.append([found.gap, found.gear_radius - pair.gear.reference_radius])
        # terms[term, kind, power, slice], where the terms are those of `_terms`
        by_power = np.linalg.inv(np.vander(nodes, increasing=True)) @ np.array(values)
        terms = np.tensordot(np.linalg.inv(_terms(*_TILTS.T)), by_power, 1)
        # The -z half sees the misalignment in a mirror.
        terms[1:3] *= slices.spread([line.half for line in slices.lines])
        terms[0, 0, 0] += whole.pitch_gap(slices.spread([line.tooth for line in slices.lines]))
        terms[0, 1, 0] += pair.gear.reference_radius
        self._terms = terms

        # To the pinion, a removal is a small turn back. Beyond the path that is not along the
        # gear's normal.
        there, small = to_roll(pinion, slices.x), 1e-3 * pinion.module
        before = facing(pair, angle, there, z)
        points = pinion.flank_points(pair.side, pinion.radius(there), z)
        after = facing_points(pair, angle, pair.place(pinion, points, angle - small / pinion.lever))
        self._by_removal = (
            np.array([after.gap - before.gap, after.gear_radius - before.gear_radius]) / small
        )
        ends = np.array([pinion.form_radius(pair.side), pinion.flank_end_radius])
        self.pinion_ends = to_x(pinion, pinion.roll(ends))
        self.gear_ends = pair.gear.flank_end_radius, pair.gear.form_radius(pair.side)

    def flanks(self, modified: Pair, variant: Variant) -> Flanks:
        """The polynomials at a variant's misalignment. `modified` has its modifications."""
        terms = _terms(variant.inclination / self._step, variant.skew / self._step)
        coefficients = terms @ self._terms.reshape(len(terms), -1)
        return Flanks(modified, coefficients.reshape(self._terms.shape[1:]))

    def at(
        self, flanks: Flanks, x: Array, own: Indices | slice = slice(None)
    ) -> tuple[Array, Array, Array]:
        """The gap, the gear's radius and the removal from the gear, at places `x`. All four are
        (sample, slice)."""
        (pinion, gear), side = flanks.pair.members, flanks.pair.side
        roll = to_roll(pinion, x)
        share = (roll - self._middle[own]) * self._scale[own]
        coefficients = flanks.coefficients[:, :, None, own]
        values = coefficients[:, _DEGREE] * share
        for power in range(_DEGREE - 1, 0, -1):
            values += coefficients[:, power]
            values *= share
        values += coefficients[:, 0]
        if pinion.modifications.apply_to(side):
            values += self._by_removal[:, None, own] * pinion.removal(side, roll, self.z[own])
        gap, radius = values
        if not gear.modifications.apply_to(side):
            return gap, radius, np.zeros(gap.shape)
        removed = np.asarray(gear.removal(side, gear.roll(radius), self.gear_z[own]))
        return gap + removed, radius, removed


def _terms(first: Array | float, second: Array | float) -> Array:
    """The six terms of a quadratic in two variables, on the last axis."""
    return np.array([1 + 0 * first, first, second, first**2, first * second, second**2]).T

"""Palmgren and Miner's damage sum, its safety factor and the equivalent torque: ISO 6336-6."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...surfaces import Array, Indices
from .._sn_curve import SNCurve
from ._limit_stress import _BREAKAGE, _PITTING

_JUST_UNDER = 1 - 1e-10


@dataclass(frozen=True)
class Loading:
    """What the points of one flank or fillet go through, and what they can bear."""

    stress: Array  # (point, level)
    cycles: Array  # (level,)
    knots: tuple[float, ...]  # the cycles at the corners of the S-N curve
    limits: Array  # (knot, level): its stresses there, which may depend on a level's speed
    bins: Indices  # (level,): the bin of the spectrum that each comes from

    @classmethod
    def of(cls, stress: Array, cycles: Array, curve: SNCurve, bins: Indices) -> "Loading":
        knots, limits = zip(*curve.points, strict=True)
        return cls(stress, cycles, knots, np.array([each + 0 * cycles for each in limits]), bins)

    def damage(self, multiplier: float = 1.0) -> Array:
        """Each point's damage, U = Σ_level n / N(σ), with all stresses σ times the `multiplier`."""
        return np.asarray(self.by_level(multiplier).sum(axis=1))

    def by_level(self, multiplier: float) -> Array:
        """The terms of the damage sum, n / N(σ), as (point, level)."""
        curve = SNCurve(tuple(zip(self.knots, self.limits, strict=True)))
        return np.asarray(self.cycles / curve.cycles(multiplier * self.stress))

    def safety(self) -> tuple[float, int]:
        """The multiplier on all stresses at which a first point's damage reaches 1, or its highest
        stress the static limit; and that point."""
        from scipy.optimize import brentq  # slow to import, and most ratings have no spectrum

        static = (self.stress / self.limits[0]).max(axis=1)
        found, point = 1 / float(static.max()), int(static.argmax())
        harmless = _JUST_UNDER / float((self.stress / self.limits[-1]).max())
        # Each round lowers the multiplier to that of the point which is worst at present.
        while (damage := self.damage(_JUST_UNDER * found)).max() > 1:
            point = int(damage.argmax())
            own = replace(self, stress=self.stress[[point]])
            found = brentq(own._excess, harmless, _JUST_UNDER * found, xtol=1e-13 * found)
        return float(found), point

    def governing_bin(self, multiplier: float, point: int) -> int:
        """The bin that reaches the static limit, or else does the most damage, at the multiplier
        and the point that `safety` returns."""
        own = replace(self, stress=self.stress[[point]])
        static = multiplier * own.stress[0] / self.limits[0]
        if static.max() > _JUST_UNDER:
            return int(self.bins[static.argmax()])
        return int(np.bincount(self.bins, own.by_level(multiplier * (1 + 1e-9))[0]).argmax())

    def _excess(self, multiplier: float) -> float:
        return math.log(max(self.damage(multiplier)[0], 1e-3))

    def alternating(self, added: Array, cycles: Array, most: float | None) -> "Loading":
        """This loading together with the other flanks' levels. Each of those raises the stress of a
        cycle that it follows by `added`, as (point, their level).

        A spectrum does not say in what order its bins come, so the worst is taken: the first
        levels of both alternate, for at most `most` cycles. Both must have their highest first.
        """
        ends, others = (
            np.cumsum(self.cycles),
            np.cumsum(cycles).clip(max=math.inf if most is None else most),
        )
        cuts = np.union1d(ends, others[(others > 0) & (others < ends[-1])])
        own: Indices = np.searchsorted(ends, cuts)
        # The runs beyond the other flanks' last cycle get a column of zeros.
        added = np.pad(added, [(0, 0), (0, 1)])[:, np.searchsorted(others, cuts)]
        counts = np.diff(cuts, prepend=0.0)
        stress = self.stress[:, own] + added
        return Loading(stress, counts, self.knots, self.limits[:, own], self.bins[own])


def pooled(loadings: Sequence[Loading]) -> Loading:
    """One loading with the levels of several, which have the same points."""
    return Loading(
        np.hstack([each.stress for each in loadings]),
        np.concatenate([each.cycles for each in loadings]),
        loadings[0].knots,
        np.hstack([each.limits for each in loadings]),
        np.concatenate([each.bins for each in loadings]),
    )


def torque_slope(family: str, is_flank: bool, limited_pitting: bool) -> tuple[float, float]:
    """The exponent p on the torque and the reference cycles, from the life factor's first line.
    A flank's stress goes with the root of the torque."""
    static, few, knee = (_PITTING if is_flank else _BREAKAGE)[family]
    if is_flank and limited_pitting and static == 1.6:
        static, few, knee = 1.6 / 1.3, 6e5, 1e7
    return math.log(knee / few) / math.log(static) / (2 if is_flank else 1), knee


def equivalent_torque(torques: Array, cycles: Array, exponent: float, reference: float) -> float:
    """The equivalent torque of ISO 6336-6 annex A, for positive torques. Going down the bins, each
    takes over the cycles of those above as n_i = Σ_j≤i n_j (T_j / T_i)^p, until the `reference`
    cycles are reached.

    A spectrum too short for that gets the torque that does its damage in its own count of cycles.
    """
    levels, index = np.unique(-torques, return_inverse=True)
    counts, ratios = np.bincount(index, cycles), np.log(levels / levels[0])
    damage = np.cumsum(counts * np.exp(exponent * ratios))
    reached = np.log(damage) - exponent * ratios
    if reached[-1] < math.log(reference):
        return float(-levels[0] * (damage[-1] / counts.sum()) ** (1 / exponent))
    return float(-levels[0] * np.exp(np.interp(math.log(reference), reached, ratios)))

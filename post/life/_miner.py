"""Miner's sums of a spectrum's flanks and fillets, under any stresses and either standard."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from ...rating import REVERSED, Loading, SNCurve, pooled
from ...surfaces import MEMBERS, Array
from .._factor import Factor, Standard
from ._sense import Sense, Senses

COMPRESSION = 1.2  # of a root, over its tension: ISO 6336-3 annex B
Stresses = Callable[[Sense], Array | None]  # as (point, bin), or as (bin,)
Sums = list[tuple[Sense, Loading]]


@dataclass(frozen=True, eq=False)
class Weakest:
    """The point of several flanks or fillets that has the lowest safety factor."""

    safety: float
    damage: float  # the highest of any point
    sense: Sense  # whose flank or fillet it lies on
    loading: Loading
    point: int
    bin: int  # that does the most harm
    flank: str  # that this bin loads

    def factor(self, method: str, member: int, mode: str, limits: Standard = "ISO") -> Factor:
        where = self.flank, self.bin
        reading = self.sense.reading
        return Factor(
            method, MEMBERS[member], mode, self.safety, *where, limits=limits, reading=reading
        )


def weakest(sums: Sums) -> Weakest | None:
    """The point with the lowest safety factor among the `sums`, or None if there are none."""
    if not sums:
        return None
    found = [(*loading.safety(), sense, loading) for sense, loading in sums]
    safety, point, sense, loading = min(found, key=lambda each: each[0])
    damage = max(float(each.damage().max()) for _, each in sums)
    index = loading.governing_bin(safety, point)
    # An idler's fillet feels the bins of both senses.
    flank = next(each.flank for each, _ in sums if index in each.bins.number)
    return Weakest(safety, damage, sense, loading, point, index, flank)


def flanks(duties: Iterable[Senses], member: int, limits: Standard, pressure: Stresses) -> Sums:
    """A member's loading on the flank of each sense. It is empty if any sense lacks a stress or a
    limit."""
    found = [
        (each, each.loading(member, pressure(each), _curve(each, member, limits, True)))
        for senses in duties
        for each in senses
    ]
    return [(sense, own) for sense, own in found if own] if all(own for _, own in found) else []


def fillets(
    duties: Iterable[Senses],
    member: int,
    limits: Standard,
    tension: Stresses,
    compression: Stresses | None,
    reversals: float | None,
) -> Sums:
    """A member's loading in the fillet that each sense stretches. A sense's `compression` is that
    of the other fillet, and by default ISO's share of its tension.

    A tension σ that follows a compression σ_c counts as σ + k σ_c, where k makes full reversal
    the standard's own factor. An idler's curve has that already, and both fillets then feel every
    cycle.
    """
    found: Sums = []
    for senses in duties:
        own = [s.loading(member, tension(s), _curve(s, member, limits, False)) for s in senses]
        if not all(own):
            return []
        loadings = [each for each in own if each]
        if len(senses) == 2 and senses[0].life.duty.members[member].idler:
            loadings = [pooled(loadings), pooled(loadings[::-1])]
        elif len(senses) == 2:
            loadings = list(_reversing(senses, loadings, member, limits, compression, reversals))
        found += zip(senses, loadings, strict=True)
    return found


def _reversing(
    senses: Senses,
    loadings: Sequence[Loading],
    member: int,
    limits: Standard,
    compression: Stresses | None,
    reversals: float | None,
) -> Iterator[Loading]:
    for index, (sense, loading) in enumerate(zip(senses, loadings, strict=True)):
        other, Y_M = loadings[1 - index], REVERSED
        if limits == "ISO":
            pulsating, fully = (sense.life.root_curve(member, each) for each in (0.0, 1.0))
            assert pulsating and fully
            Y_M = float(fully.static / pulsating.static)
        size = compression(senses[1 - index]) if compression else COMPRESSION * other.stress
        added = (1 / Y_M - 1) / COMPRESSION * np.atleast_2d(np.asarray(size))
        yield loading.alternating(added, other.cycles, reversals)


def _curve(sense: Sense, member: int, limits: Standard, is_flank: bool) -> SNCurve | None:
    return (sense if limits == "ISO" else sense.agma).curve(member, is_flank)

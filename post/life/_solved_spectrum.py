"""A load spectrum's damage and safety factors, point by point, from solved passages."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import cache

import numpy as np

from ...rating import centrifugal_stress
from ...surfaces import Array, Gear, Pair
from .._factor import Factor, Standard
from ..cycle._passage import Passage, lowest_oil_factors
from ..cycle._solution import Solution
from ._levels import EDGE_KINDS, Levels, level_torques, lowest_harmful
from ._miner import Weakest, fillets, flanks, weakest
from ._peak_maps import FILLET, FLANK, cell_centres
from ._safety import stress_scales
from ._sense import Sense, Senses
from ._spectrum import lowest_by_mode, oil_by_bin
from ._spectrum_results import SolvedMember, SolvedSpectrum, WeakestPoint

Solve = Callable[[Sense, float], Sequence[Passage]]  # at a pinion torque
Free = Callable[[Sense], float | None]  # the pinion torque, if any, at which that costs nothing

# By the count of senses, the one with the higher torque first; and by the count of readings.
_LEVELS = {(1, 1): (4,), (2, 1): (3, 2), (1, 2): (2,), (2, 2): (2, 1)}
_OILED_BINS = 32  # for each way in which the oil fails: those that the standard finds worst


def solved_spectrum(
    duties: Sequence[Senses],
    reversals: float | None,
    nominal: Solution,
    solve: Solve,
    free: Free,
    every_bin: bool = False,
) -> SolvedSpectrum:
    """A spectrum's damage and safety from solved stresses. `duties` are the same bins under each
    reading of the shafts' loads, of which the worse counts. `nominal` is the solution of the whole
    cycle at the case's own torque."""
    solver, loss = nominal.solver.name, nominal.cycle.loss_factor
    assert loss is not None
    row, levels, pooled, oil = f"Spectrum, {solver}", dict[Sense, Levels](), [], list[Factor]()
    for senses in duties:
        senses = sorted(senses, key=lambda each: -each.bins.torque[0])
        pooled.append([each.in_classes() for each in senses])
        counts = _LEVELS[len(senses), len(duties)]
        for sense, own, count in zip(senses, pooled[-1], counts, strict=True):
            places, hardest = _worst_for_oil(sense)
            torques = level_torques(own, min(lowest_harmful(own), hardest), count, free(sense))
            torques = np.unique(own.bins.torque).tolist() if every_bin else torques
            levels[own] = Levels(own, torques, [solve(sense, each) for each in torques])
            oil += _oil(row, sense, places, levels[own], loss)
    members, factors = [], list[Factor]()
    for member in 0, 1:
        found, of_iso = _member(row, pooled, levels, member, "ISO", reversals)
        of_agma = _member(f"{row}, allowable", pooled, levels, member, "AGMA", reversals)[1]
        members.append(found)
        factors += of_iso + of_agma
    lowest = lowest_by_mode(oil)
    return SolvedSpectrum(
        solver=solver,
        torques=sorted({s.unit * torque for s, own in levels.items() for torque in own.torques}),
        pinion=members[0],
        gear=members[1],
        S_B=lowest["scuffing"].value if "scuffing" in lowest else None,
        S_lambda=lowest["micropitting"].value if "micropitting" in lowest else None,
        factors=[*factors, *lowest.values()],
    )


def _member(
    row: str,
    duties: Sequence[Senses],
    levels: dict[Sense, Levels],
    member: int,
    limits: Standard,
    reversals: float | None,
) -> tuple[SolvedMember, list[Factor]]:
    """One member's damage and its factors. AGMA's allowable stresses meet the peaks without load
    factors, as at a single torque."""

    @cache
    def scales(sense: Sense) -> tuple[Array, Array]:
        return stress_scales(sense.loaded) if limits == "ISO" else (np.ones(1), np.ones(1))

    def tension(sense: Sense) -> Array:
        pair = sense.life.pair
        steady = centrifugal_stress(pair.members[member], sense.bins.speed / pair.ratio**member)
        weight = sense.life.mean_stress_weight(member) if limits == "ISO" else 1.0
        return np.asarray(scales(sense)[1] * levels[sense].root(member, 1) + weight * steady)

    def compression(sense: Sense) -> Array:
        return np.asarray(scales(sense)[1] * levels[sense].root(member, -1))

    def worst_of(pressure: Callable[[Levels], Array]) -> Weakest | None:
        sums = flanks(duties, member, limits, lambda s: scales(s)[0] * pressure(levels[s]))
        return weakest([each for each in sums if each[1].stress.max() > 1e-6])

    clear, edge = worst_of(lambda each: each.pressure), worst_of(lambda each: each.edges)
    crack = None
    if all((s if limits == "ISO" else s.agma).curve(member, False) for s in levels):
        crack = weakest(fillets(duties, member, limits, tension, compression, reversals))
    pits, factors = [each for each in (clear, edge) if each], []
    if pit := min(pits, key=lambda each: each.safety, default=None):
        own = pit.factor(row, member, "pitting", limits)
        kind = EDGE_KINDS[pit.point] if pit is edge else None
        factors.append(replace(own, edge=kind, clear_of_edges=clear.safety if clear else None))
    if crack:
        factors.append(crack.factor(row, member, "bending", limits))
    found = SolvedMember(
        pitting_damage=max((each.damage for each in pits), default=None),
        bending_damage=crack.damage if crack else None,
        S_H=pit.safety if pit else None,
        S_F=crack.safety if crack else None,
        S_H_clear_of_edges=clear.safety if clear else None,
        pitting_at=_place(clear, member, FLANK) if clear else None,
        bending_at=_place(crack, member, FILLET) if crack else None,
    )
    return found, factors


def _worst_for_oil(sense: Sense) -> tuple[list[int], float]:
    """The places of the bins that the standard finds worst, and the lower torque of the two that it
    finds worst of all."""
    ranked, places = sorted(oil_by_bin(sense), key=lambda each: each[1].value), set()
    torque = math.inf
    for mode in "scuffing", "micropitting":
        if own := [place for place, factor in ranked if factor.mode == mode][:_OILED_BINS]:
            places |= set(own)
            torque = min(torque, float(sense.bins.torque[own[0]]))
    return sorted(places), torque


def _oil(
    row: str, sense: Sense, places: Sequence[int], levels: Levels, loss: float
) -> Iterator[Factor]:
    """Each bin's factors, between those that the two passages beside its torque give it."""
    by_mismatch = np.broadcast_to(sense.loaded.factors.by_mismatch[0], sense.bins.torque.shape)
    for place in places:
        passages, weights = zip(*levels.around(sense.bins.torque[place]), strict=True)
        found = [
            lowest_oil_factors(each, sense.oiled[place], by_mismatch[place], loss)
            for each in passages
        ]
        where = sense.flank, int(sense.bins.number[place])
        for mode, own in zip(("scuffing", "micropitting"), zip(*found, strict=True), strict=True):
            if all(own):
                value = math.prod(e.value**w for e, w in zip(own, weights, strict=True))
                clears = [each.clear_of_edges for each in own]
                clear = None if None in clears else float(np.prod(np.power(clears, weights)))
                edge = min(own, key=lambda each: each.value).edge
                yield Factor(row, None, mode, value, *where, edge, clear, reading=sense.reading)


def _place(found: Weakest, member: int, grid: tuple[int, int]) -> WeakestPoint:
    pair, damage = found.sense.life.pair, found.loading.damage().reshape(-1, *grid)
    half, row, column = np.unravel_index(found.point, damage.shape)
    place = WeakestPoint(found.sense.flank, 0.0, None, damage, pair)
    gear, own = pair.members[member], pair.halves[half]
    if grid is FLANK:
        z = own.z(cell_centres(own.pair.face, grid[0])[row]) - pair.axial_offset * member
        return replace(place, z=float(z), diameter=_diameter(own.pair, gear, int(column), member))
    width = gear.half.face_width / 2
    z = own.sign * (cell_centres((-width, width), grid[0])[row] + gear.half_middle)
    return replace(place, z=float(z))


def _diameter(pair: Pair, gear: Gear, column: int, member: int) -> float | None:
    roll = cell_centres(pair.path, FLANK[1])[column]
    if gear.is_rack:
        return None
    return 2 * float(gear.radius(pair.mate_roll(pair.pinion, roll) if member else roll))

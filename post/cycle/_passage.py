"""One tooth's passage through the mesh, and the search for its peaks.

Without pitch errors every tooth has the same passage, and one pitch of positions holds all of it.
A tooth that stands proud must be followed from where it first touches to where it leaves.
"""

import math
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ...rating import OiledMesh
from ...solvers import Position, Problem, Solver
from ...surfaces import MEMBERS, Array
from ..reading._edges import Edge, worst_of_each_kind
from ..reading._face_load import FACE_BINS, face_load_factors
from ..reading._flank_contact import FlankContact, Moment, flank_contacts
from ..reading._pressure import Reading
from ..reading._read import Read, solve_at
from ._lubrication import OilFactor, oil_factors
from ._search import ErrorBound, bounds, by_tooth, next_places, tolerated_share
from ._solution import Solution

Sizes = dict[str, float]  # of one tooth at one moment, by the names of `by_tooth`

_MOST_ROUNDS, _MOST_POINTS = 12, 64  # only stops
_FIRST_POINTS, _LONGEST_STEP = 14, 1 / 4  # over the path of contact; in pitches
# What a step may still hide of the quantities that set a safety factor, as a share of each.
_RATED = {"pressure": 0.01, "edge": 0.02} | {f"{name} tension": 0.01 for name in MEMBERS}


@dataclass(frozen=True, eq=False)
class Passage:
    """Solved positions that hold the worst that any tooth of the `problem` goes through."""

    problem: Problem
    positions: Sequence[Position]
    readings: Sequence[Sequence[Reading]]  # by position, then tooth pair
    solved_edges: Sequence[Edge]  # the worst of each kind
    followed: Collection[Moment] | None = None  # None is every tooth, of a pair without errors
    # It was solved under that many times the torque that it stands for. Its stresses are taken
    # back to that torque as Hertz's line and a beam would be, since load factors come on top.
    overload: float = 1.0

    @classmethod
    def of(cls, problem: Problem, solution: Solution) -> "Passage":
        """The passage that a solution holds. It is whole only if the solution covers the cycle."""
        cycle = solution.cycle
        followed = cycle.revolution.followed if cycle.revolution else None
        return cls(problem, solution.solved, solution.readings, cycle.edges, followed)

    @property
    def pressure(self) -> float:
        """The highest regular peak, or 0 if all of the contact lies in zones."""
        peaks = (each.regular.pressure for own in self.readings for each in own if each.regular)
        return max(peaks, default=0.0) / math.sqrt(self.overload)

    @property
    def edges(self) -> list[Edge]:
        """The worst edge of each kind, without the overload."""
        scale = 1 / math.sqrt(self.overload)
        return [replace(e, mean_pressure=scale * e.mean_pressure) for e in self.solved_edges]

    def tension(self, member: str) -> float:
        """The highest tension in a member's fillets, outside their zones."""
        own = (f for each in self.positions for f in each.fillets if f.member == member)
        return max(float(each.regular(1).max()) for each in own) / self.overload

    @cached_property
    def contacts(self) -> list[FlankContact]:
        """The contact over each loaded half's flank, without the overload."""
        found = flank_contacts(self.problem, self.positions, self.readings, self.followed)
        return [replace(each, contact=each.contact.under(1 / self.overload)) for each in found]

    @cached_property
    def face_load_factor(self) -> float:
        """The face load factor of the tooth's own load, summed over its passage."""
        pair = self.problem.pair
        binned = np.zeros((len(pair.halves), FACE_BINS))
        for each in self.contacts:
            z = np.linspace(*each.half.pair.face, 2 * FACE_BINS + 1)[1::2]
            total = np.trapezoid(each.contact.line_load, each.roll, axis=0)
            binned[int(each.half.sign < 0)] = np.interp(z, each.z, total)
        return float(face_load_factors(pair, binned))

    def oil_factors(
        self, mesh: OiledMesh, by_mismatch: float, loss: float
    ) -> tuple[OilFactor | None, OilFactor | None]:
        """S_B and S_λ at the `mesh`'s own torque and speed, as if the load kept its spread.
        `by_mismatch` is what the lead's tolerances add to it, and `loss` the loss factor."""
        torque = self.problem.of_half().pinion_torque / self.overload
        mesh = replace(mesh, K_H=self.face_load_factor * by_mismatch)  # for the mean friction
        return oil_factors(mesh, self.contacts, loss, by_mismatch * mesh.pinion_torque / torque)


def lowest_oil_factors(
    passages: Sequence[Passage], mesh: OiledMesh, by_mismatch: float, loss: float
) -> list[OilFactor | None]:
    """S_B and S_λ: the lowest of the passages' `oil_factors`."""
    found = list[OilFactor | None]()
    for factors in zip(
        *(each.oil_factors(mesh, by_mismatch, loss) for each in passages), strict=True
    ):
        own = sorted(filter(None, factors), key=lambda each: each.value)
        clear = (each.clear_of_edges for each in own if each.clear_of_edges is not None)
        found.append(own[0]._replace(clear_of_edges=min(clear, default=None)) if own else None)
    return found


def passage_of_tooth(problem: Problem, solver: Solver, overload: float = 1.0) -> Passage:
    """Follow the reference tooth pair through the mesh, by a fast solver. The `problem` has the
    `overload` in its torque."""
    pair, reads = problem.pair.half().pair, list[Read]()
    pitch = pair.pinion.pitch_angle

    def sizes_at(points: Array) -> list[Sizes]:
        new = solve_at(replace(problem, with_fields=False), solver, (pitch * points).tolist())
        reads.extend(new)
        return [{k: v.get(0, 0.0) for k, v in by_tooth(each) if k in _RATED} for each in new]

    # In pitches from angle 0: where the contact line reaches the path, and where it leaves it.
    rolls = pair.ideal_roll(0.0, np.array(pair.face))
    ends = (np.array(pair.path) - [rolls.max(), rolls.min()]) / pair.pinion.base_pitch
    count = max(_FIRST_POINTS, math.ceil(np.ptp(ends) / _LONGEST_STEP) + 1)
    points = np.linspace(ends[0], ends[1], count)
    search_passage(points, sizes_at, lambda wanted: wanted[: _MOST_POINTS - len(reads)], _RATED)
    edges = worst_of_each_kind([edge for each in reads for own in each.edges for edge in own])
    positions, readings = [each.position for each in reads], [each.readings for each in reads]
    followed = {(each.angle, 0) for each in positions}
    return Passage(problem, positions, readings, edges, followed, overload)


def search_passage(
    points: Array,
    sizes_at: Callable[[Array], Sequence[Sizes]],
    allowed: Callable[[list[float]], list[float]],
    tolerances: Sizes | None = None,
) -> dict[str, float]:
    """Solve a tooth at `points`, in pitches along its passage, and then wherever a step may hide a
    peak, as far as `allowed` lets those through. Returns what the steps may still hide."""
    known: dict[float, Sizes] = {}
    for _ in range(_MOST_ROUNDS):
        known.update(zip(points.tolist(), sizes_at(points), strict=True))
        starts, steps, found = _passage_bounds(known, tolerances)
        points = np.array(allowed(next_places(starts, steps, found)))
        if not points.size:
            break
    return {name: each.most for name, each in found.items()}


def _passage_bounds(
    known: dict[float, Sizes], tolerances: Sizes | None
) -> tuple[Array, Array, dict[str, ErrorBound]]:
    """The steps' starts and lengths, and each quantity's error bound. Beyond the known points the
    tooth is unloaded."""
    points = sorted(known)
    beyond = np.diff(points).max() * np.arange(1, 3)
    starts = np.concatenate([points[0] - beyond[::-1], points, points[-1] + beyond])
    steps, found = np.diff(starts, append=starts[-1] + 1), {}
    for name in known[points[0]]:
        sizes = np.pad([known[point][name] for point in points], 2)
        bound, place = bounds(sizes, steps)
        excess = np.maximum(bound - sizes.max(), 0)
        excess[[0, -2, -1]] = 0  # from one free point to another
        share = tolerances[name] if tolerances else tolerated_share(name)
        found[name] = ErrorBound(excess, place, share * sizes.max())
    return starts, steps, found

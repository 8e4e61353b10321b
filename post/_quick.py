"""A study's result quantities, read straight from the line loads of many variants.

They equal those of `cycle_of`, and share its rules. Building and reading a `Position` for every
angle would take about thirty times as long.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
from threadpoolctl import ThreadpoolController

from ..solvers import FilletStress, Problem
from ..solvers.lines import Variant, line_model
from ..surfaces import Array, Mask
from ._check import Check, as_design
from ._quick_flanks import FlankReader
from .checks._assumptions import check_assumptions
from .checks._edges import check_edge, check_edge_root
from .cycle._centrifugal import steady_stresses
from .reading._fillet_zones import in_zone
from .reading._phases import covers_pitch, mean_weights

if TYPE_CHECKING:
    from ..solvers.lines import LineLoads

_SLICES_TOGETHER = 24_000  # of all variants in a batch; more would no longer fit a core's cache


@dataclass(frozen=True)
class QuickMember:
    """One gear's part of a `QuickCycle`, named as in `MemberCycle`."""

    root_tension: float
    root_compression: float
    edge_root_tension: float | None  # only where it is above the root tension


@dataclass(frozen=True)
class QuickCycle:
    """The part of a `Cycle` that studies and searches need, with the same names and units."""

    covers_pitch: bool
    max_pressure: float | None
    edge_pressure: float | None
    edge_mean_pressure: float | None
    transmission_error_mean: float | None
    transmission_error_peak_to_peak: float | None
    face_load_factor: float
    loss_factor: float | None
    pinion: QuickMember
    gear: QuickMember
    assumptions: dict[str, float]  # as a `Position`'s, at the worst one


class QuickCycles:
    """The lines solver, prepared for one pair at its positions."""

    def __init__(self, problem: Problem, is_coarse: bool = False, speed: float = 0.0) -> None:
        """`speed` is the pinion's, per minute, for the centrifugal stress."""
        self._steady = steady_stresses(problem.pair, speed) if speed else (0.0, 0.0)
        self.problem, self._model = problem, line_model(problem, is_coarse)
        self._weights = mean_weights(problem, problem.angles)
        self._covers = covers_pitch(problem, problem.angles)
        self._reader: FlankReader | None = None
        self._threads = ThreadpoolController()

    def solve(self, variants: Sequence[Variant]) -> list[QuickCycle | Exception]:
        """One cycle for each variant, or the InputError or SolverError that says why it has
        none."""
        found: list[QuickCycle | Exception] = []
        together = max(1, _SLICES_TOGETHER // self._model.size)
        # The matrices are too small for threaded BLAS to pay.
        with self._threads.limit(limits=1):
            for start in range(0, len(variants), together):
                found += self._read(self._model.solve(variants[start : start + together]))
        return found

    def _read(self, solved: "LineLoads") -> list[QuickCycle | Exception]:
        if self._reader is None or self._reader.slices is not solved.slices:
            self._reader = FlankReader(self.problem.pair, solved.slices, self._weights)
        flanks = [self._reader.read(solved, index) for index in range(len(solved.variants))]

        def beside_edges(variant: int, own: slice, fillet: FilletStress) -> Mask:
            return in_zone(solved.pair(variant), fillet, flanks[variant].sections, own)

        roots, errors = solved.root_peaks(beside_edges), 1e3 * solved.loaded_te
        faces, losses = self._reader.face_load_factors(solved), self._reader.loss_factors(solved)
        worst: dict[str, Array] = {k: each.max(axis=1) for k, each in solved.assumptions.items()}

        def cycle(i: int) -> QuickCycle:
            pinion, gear = (
                QuickMember(
                    float(own.tension[i]) + steady,
                    float(own.compression[i]) + steady,
                    float(own.any_tension[i]) + steady
                    if own.any_tension[i] > own.tension[i]
                    else None,
                )
                for own, steady in zip(roots, self._steady, strict=True)
            )
            return QuickCycle(
                self._covers,
                flanks[i].max_pressure,
                flanks[i].edge_pressure,
                flanks[i].edge_mean_pressure,
                float(self._weights @ errors[i]) if self._covers else None,
                float(np.ptp(errors[i])) if self._covers else None,
                float(faces[i]),
                float(losses[i]) if self._covers else None,
                pinion,
                gear,
                {name: float(each[i]) for name, each in worst.items()},
            )

        return [fault or cycle(index) for index, fault in enumerate(solved.faults)]


def quick_checks(cycle: QuickCycle) -> list[Check]:
    """The checks of a run that need no more than a `QuickCycle`."""
    members = {"pinion": cycle.pinion, "gear": cycle.gear}
    design = (
        check_edge(cycle.edge_mean_pressure or 0.0, cycle.max_pressure or 0.0),
        check_edge_root(
            [(own.edge_root_tension or 0.0, own.root_tension, n) for n, own in members.items()]
        ),
    )
    return [check_assumptions([cycle.assumptions]), *as_design(design, cycle.covers_pitch)]

"""From a problem to a solution: which positions a solver is asked for, and how finely."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np

from ..solvers import Position, Problem, Progress, Solver, silent
from ..surfaces import MEMBERS
from .cycle._cycle import Cycle
from .cycle._own_errors import own_errors
from .cycle._pairings import pairings_of
from .cycle._search import next_phases, ripple_scale
from .cycle._solution import Solution, solution_of
from .cycle._uncertainty import (
    COARSER,
    MeshErrors,
    against_coarser,
    governing_positions,
    uncertainty_of,
)
from .pitch._worst_pairing import over_all_pairings, search_pairings, without_errors
from .reading._read import Read, read_positions, solve_at

# Gets each position that the solution will hold, with its index, and gives what is to be kept.
Keep = Callable[[int, Position], Position]

EVEN_POSITIONS = 16  # four samples to a wave of the fourth harmonic
# Only stops: an ordinary pair needs about 35 positions, in 5 rounds.
MOST_POSITIONS, _MOST_ROUNDS = 96, 12
# An error bar above this share of its quantity is poor.
_POOR_PRESSURE, _POOR = 0.04, 0.06
WIDEST_BAR = 0.1  # and one of a stress above this fails a check
_FOR_A_BAR = 0.3  # of the usual strictness of a search
# The sum over the positions of their cells squared, which their time goes with. This is about an
# ordinary run's, and a finer cycle then takes four times as long.
_AFFORDABLE = 5e7


def solve_problem(
    problem: Problem,
    solver: Solver,
    indices: Sequence[int],
    folder: Path,
    progress: Progress,
    keep: Keep,
) -> tuple[Problem, Solution]:
    """Solve a problem. Returns it with the angles and the fineness that it ended up with, and its
    solution.

    Any solver solves the positions of the given indices. If the problem is open a fast one covers
    the cycle instead, and does so again, more finely, where the error bars are poor.
    """
    if not (solver.is_fast and problem.is_open):
        first = replace(problem, next_fineness=COARSER * problem.fineness)
        kept = {i: keep(i, each) for i, each in solver.solve(first, indices, folder, progress)}
        order = sorted(kept)
        reads = read_positions(problem, [kept[index] for index in order])
        solution = solution_of(problem, solver, order, reads)
        if solver.is_fast:
            return problem, _with_bars_of_given(problem, solution, reads)
        errors = own_errors(problem.pair, reads)
        return problem, _with_uncertainty(problem, solution, reads, errors) if errors else solution

    cover = _over_pairings if problem.pair.pitch_gaps else _over_cycle
    problem, solution = cover(problem, solver, progress)
    positions = [keep(index, each) for index, each in enumerate(solution.solved)]
    angles = tuple(each.angle for each in positions)
    return replace(problem, angles=angles, is_open=False), replace(solution, solved=positions)


def _over_cycle(problem: Problem, solver: Solver, progress: Progress) -> tuple[Problem, Solution]:
    """Search the mesh cycle for its peaks, and once more on a finer mesh if the bars are wide."""
    reads = _with_peaks(problem, solver, _solve_evenly(problem, solver, progress), progress)
    solution = _with_bars(
        problem, solution_of(problem, solver, range(len(reads)), reads), reads, {}
    )
    work = sum((each.position.size.cells or 0) ** 2 for each in reads)
    # A solver without cells is chosen for its speed, and finer bodies would take all of that.
    if problem.may_refine and is_poor(solution) and 0 < work < _AFFORDABLE:
        progress(f"{solver.title}: the error bars are wide, so solving on a finer mesh")
        coarser = {each.position.angle: each for each in reads}
        problem = replace(problem, fineness=problem.fineness / COARSER)
        reads = _with_peaks(problem, solver, solve_at(problem, solver, list(coarser)), progress)
        solution = solution_of(problem, solver, range(len(reads)), reads)
        solution = _with_bars(problem, solution, reads, coarser)
    return problem, solution


def _over_pairings(
    problem: Problem, solver: Solver, progress: Progress
) -> tuple[Problem, Solution]:
    """Search all pairings of teeth with pitch errors. That takes three cycles' positions, so the
    mesh is never refined."""
    pairings, bare = pairings_of(problem.pair), without_errors(problem)
    reads = _with_peaks(bare, solver, _solve_evenly(bare, solver, progress), progress, only_te=True)
    plain = solution_of(bare, solver, range(len(reads)), reads).cycle
    progress(f"{solver.title}: the worst of {len(pairings.numbers)} pairings of teeth")
    search = search_pairings(
        problem, pairings, reads, partial(solve_at, problem, solver), MOST_POSITIONS
    )
    solution = solution_of(problem, solver, range(len(search.reads)), search.reads)
    # The search's positions hold the extremes of transmission error over all pairings.
    ripple = float(np.ptp([each.transmission_error for each in solution.positions]))
    worst = replace(solution.cycle, covers_pitch=True, transmission_error_peak_to_peak=ripple)
    solution = _with_bars(problem, replace(solution, cycle=worst), search.reads, {})
    cycle = over_all_pairings(problem.pair, solution.cycle, plain, search)
    return problem, replace(solution, cycle=cycle)


def is_poor(solution: Solution) -> bool:
    """Whether any error bar is wide."""
    cycle, bars = solution.cycle, solution.cycle.uncertainty
    if bars is None:
        return False
    mean, ripple = cycle.transmission_error_mean, cycle.transmission_error_peak_to_peak
    # A modified flank can bring the mean itself to zero, but not the deflection under load.
    loaded_te = max(each.normal_force / each.mesh_stiffness for each in solution.positions)
    shares = [
        (bars.transmission_error_peak_to_peak or 0) / (ripple_scale(mean or 0, ripple or 0) or 1),
        (bars.transmission_error_mean or bars.transmission_error or 0) / loaded_te,
    ]
    pressure, *roots = stress_bars(cycle).values()
    return pressure > _POOR_PRESSURE or max(*shares, *roots) > _POOR


def stress_bars(cycle: Cycle) -> dict[str, float]:
    """Each stress's error bar over that stress, by its name in words. The pressure is first."""
    bars = cycle.uncertainty
    assert bars is not None
    shares = {"the contact pressure": (bars.max_pressure or 0.0) / (cycle.max_pressure or 1.0)}
    for member, own, bar in zip(MEMBERS, cycle.members, bars.members, strict=True):
        shares[f"the {member}'s root tension"] = bar.root_tension / own.root_tension
        shares[f"the {member}'s root compression"] = -bar.root_compression / own.root_compression
    return shares


def _solve_evenly(problem: Problem, solver: Solver, progress: Progress) -> list[Read]:
    """Solve the evenly spaced positions that a cycle starts with."""
    pitch = problem.pair.pinion.pitch_angle
    even = [pitch * step / EVEN_POSITIONS for step in range(EVEN_POSITIONS)]
    progress(f"{solver.title}: {EVEN_POSITIONS} positions over the mesh cycle")
    first = replace(problem, next_fineness=COARSER * problem.fineness)
    return solve_at(first, solver, _centred(even, pitch))


def _centred(angles: Sequence[float], pitch: float) -> list[float]:
    return [angle - pitch if angle >= pitch / 2 else angle for angle in angles]


def _with_peaks(
    problem: Problem,
    solver: Solver,
    reads: list[Read],
    progress: Progress,
    only_te: bool = False,
    strictness: float = 1.0,
) -> list[Read]:
    """The positions and those that their peaks call for: angle 0, then the rest in rising order."""
    pitch = problem.pair.pinion.pitch_angle
    for _ in range(_MOST_ROUNDS):
        phases = next_phases(problem, reads, strictness, only_te)[: MOST_POSITIONS - len(reads)]
        if not phases:
            break
        progress(f"{solver.title}: closing in on the peaks")
        reads = reads + solve_at(
            problem, solver, _centred([pitch * each for each in phases], pitch)
        )
    return sorted(reads, key=lambda each: (each.position.angle != 0, each.position.angle))


def _with_bars_of_given(problem: Problem, solution: Solution, reads: list[Read]) -> Solution:
    """The solution with error bars, for positions that the user gave. What few positions may hide
    has only a loose bound, so where that is wide, further ones measure it. They change no result
    but the bars."""
    found = _with_bars(problem, solution, reads, {})
    if not solution.cycle.covers_pitch or max(stress_bars(found.cycle).values()) <= WIDEST_BAR:
        return found
    bare = replace(problem, with_fields=False)
    more = _with_peaks(bare, solution.solver, reads, silent, strictness=_FOR_A_BAR)
    return _with_bars(problem, solution, reads, {}, more)


def _with_bars(
    problem: Problem,
    solution: Solution,
    reads: Sequence[Read],
    known: dict[float, Read],
    more: Sequence[Read] = (),
) -> Solution:
    """The solution with error bars from a coarser mesh. `known` holds any positions that are solved
    on that already, by angle. `more` are the `reads` with any further positions."""
    angles = {index: reads[index].position.angle for index in governing_positions(reads).values()}
    missing = sorted(set(angles.values()) - set(known))
    rough = replace(problem, fineness=COARSER * problem.fineness, with_fields=False)
    known = known | dict(zip(missing, solve_at(rough, solution.solver, missing), strict=True))
    coarser = {index: known[angle] for index, angle in angles.items()}
    return _with_uncertainty(
        problem, solution, reads, against_coarser(problem, reads, coarser), more
    )


def _with_uncertainty(
    problem: Problem,
    solution: Solution,
    reads: Sequence[Read],
    errors: MeshErrors,
    more: Sequence[Read] = (),
) -> Solution:
    bars = uncertainty_of(problem, reads, errors, solution.cycle.covers_pitch, more)
    return replace(solution, cycle=replace(solution.cycle, uncertainty=bars))

"""Root stress and transmission error, against teeth modelled as plates. See docs/checks.md."""

from collections.abc import Iterator

import numpy as np

from ...rating import WIDEST_FACE, slice_loaded_tes
from ...solvers import Problem
from ...surfaces import Unit
from .._check import Check, not_applicable, within
from ..cycle._solution import Solution
from ..reading._phases import mean_weights
from ._plate_teeth import plate_teeth

_TOLERANCE = 0.15
_MOST_POSITIONS = 7  # at which the slices are solved


def plate_root_stress(problem: Problem, solution: Solution) -> Iterator[Check]:
    """The cycle's four root stresses, against the highest at the positions that give them."""
    name = "plate_root_stress"
    if reason := _why_not(problem, solution):
        yield not_applicable(name, reason)
        return
    if all(gear.web for gear in problem.pair.members):
        yield not_applicable(
            name, "the plate model has rigid rims, but these gears have webs.", True
        )
        return
    peaks = [
        [stress for each in state.members for stress in (each.root_tension, -each.root_compression)]
        for state in solution.positions
    ]
    governing = [solution.solved[index] for index in set(np.argmax(peaks, axis=0))]
    pairs = []
    # The halves of a double helical gear are alike, each in its own frame.
    governing = [each.of_half(half.sign) for each in governing for half in problem.pair.halves]
    members = problem.pair.members, plate_teeth(problem.pair.half().pair), solution.cycle.members
    for gear, teeth, solved in zip(*members, strict=True):
        if gear.web:
            continue
        tension, compression = zip(*map(teeth.root_extremes, governing), strict=True)
        pairs += [(solved.root_tension, max(tension)), (solved.root_compression, min(compression))]
    note = (
        "Root tension and compression, against an independent plate model of the teeth under the "
        "solved line loads, in MPa."
    )
    yield within(name, pairs, _TOLERANCE, note, Unit.STRESS)


def plate_transmission_error(problem: Problem, solution: Solution) -> Iterator[Check]:
    """The cycle's mean, its lowest error, and that plus its ripple.

    Each is taken beyond the unloaded error, since a modified flank can bring the error to zero.
    """
    name, pair, cycle = "plate_transmission_error", problem.pair, solution.cycle
    if reason := _why_not(problem, solution):
        yield not_applicable(name, reason)
        return
    if pair.is_supported:
        yield not_applicable(name, "the plate model has no webs or shafts.", routine=True)
        return
    errors = np.array([state.transmission_error for state in solution.positions])
    unloaded = np.array([state.unloaded_transmission_error for state in solution.positions])
    ranks = np.linspace(0, len(errors) - 1, min(len(errors), _MOST_POSITIONS)).round().astype(int)
    chosen = np.argsort(errors)[ranks]
    positions = [
        (each.angle, [load.tooth for load in each.loads])
        for each in (solution.solved[index] for index in chosen)
    ]
    plates = [teeth.plate for teeth in plate_teeth(pair)]
    loaded_tes = 1e3 * np.array(
        list(slice_loaded_tes(pair, plates, problem.normal_force, positions))
    )
    # A position between two of the chosen, in the order of their errors, is interpolated.
    between = np.interp(errors, errors[chosen], loaded_tes)
    weights = mean_weights(problem, [each.angle for each in solution.solved])
    mean = cycle.transmission_error_mean, weights @ between, weights @ unloaded
    # With pitch errors the positions are of unlike pairings, and no sample of the cycle's mean.
    if pair.pitch_gaps or mean[0] is None:
        mean = errors[chosen].mean(), loaded_tes.mean(), unloaded[chosen].mean()
    lowest, ripple = errors[chosen[0]], cycle.transmission_error_peak_to_peak or np.ptp(errors)
    compared = [
        mean,
        (lowest, loaded_tes[0], unloaded[chosen[0]]),
        (lowest + ripple, loaded_tes[-1], unloaded[chosen[-1]]),
    ]
    pairs = [
        (float(value - start), float(loaded_te - start)) for value, loaded_te, start in compared
    ]
    note = (
        "The mean, lowest and highest deflection under load, against an independent plate model "
        "of the teeth, in µm."
    )
    yield within(name, pairs, _TOLERANCE, note, Unit.ERROR)


def _why_not(problem: Problem, solution: Solution) -> str | None:
    if not problem.neighbor_teeth:
        return "the plate model has a whole rim, but this is a lone tooth held beside its root."
    if solution.solver.feels_friction(problem):
        return "the plate model has no friction."
    if any(gear.face_width > WIDEST_FACE * gear.module for gear in problem.pair.members):
        return f"the plate model takes too long on a face wider than {WIDEST_FACE} modules."
    return None

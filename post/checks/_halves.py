"""Checks whose reference knows only a single helix, on the halves of a double helical pair."""

from collections.abc import Callable, Iterator
from dataclasses import replace

from ...solvers import Problem
from .._check import Check, not_applicable
from ..cycle._solution import Solution
from ._plates import plate_root_stress, plate_transmission_error
from ._standards import against_agma, against_iso

Checker = Callable[[Problem, Solution], Iterator[Check]]
# The checkers whose reference is a single helix, with the names of their checks.
_SINGLE_HELIX: dict[Checker, list[str]] = {
    plate_root_stress: ["plate_root_stress"],
    plate_transmission_error: ["plate_transmission_error"],
    against_agma: ["agma_contact", "agma_bending"],
    against_iso: ["iso_contact", "iso_root"],
}


def by_half(checker: Checker, problem: Problem, solution: Solution) -> list[Check]:
    """The checks that `checker` makes. Those whose reference is a single helix get one half of a
    double helical pair, and do not apply if the halves are loaded differently."""
    pair = problem.pair
    if not pair.is_double or checker not in _SINGLE_HELIX:
        return list(checker(problem, solution))
    if not (pair.has_webs_or_shafts or pair.skew or pair.inclination):
        return list(checker(problem.of_half(), _of_half(solution, 1)))
    if checker is plate_root_stress and not any(gear.web for gear in pair.members):
        return list(checker(problem, solution))
    reason = (
        "the reference is a single helix on a rigid rim, but these halves are loaded unequally."
    )
    return [not_applicable(name, reason, routine=True) for name in _SINGLE_HELIX[checker]]


def _of_half(solution: Solution, sign: int) -> Solution:
    solved = [each.of_half(sign) for each in solution.solved]
    readings = [[each for each in own if each.load.half == sign] for own in solution.readings]
    return replace(solution, solved=solved, readings=readings)

"""Checks whose reference knows only a single helix, on the halves of a double helical pair."""

from collections.abc import Callable, Iterator
from dataclasses import replace

from ...solvers import Problem
from .._check import Check, not_applicable
from ..cycle._solution import Solution
from ._plates import plate_root_stress, plate_transmission_error
from ._standards import against_agma, against_iso

Checker = Callable[[Problem, Solution], Iterator[Check]]


def by_half(checker: Checker, problem: Problem, solution: Solution) -> list[Check]:
    """What a `checker` finds of any pair."""
    pair = problem.pair
    single = plate_root_stress, plate_transmission_error, against_agma, against_iso
    if not pair.is_double or checker not in single:
        return list(checker(problem, solution))
    if not (pair.has_webs_or_shafts or pair.skew or pair.inclination):
        return list(checker(problem.of_half(), _of_half(solution, 1)))
    if checker is plate_root_stress and not any(gear.web for gear in pair.members):
        return list(checker(problem, solution))
    reason = "its reference is a single helix on a held rim, and these halves are unlike."
    names = {
        plate_root_stress: ["plate_root_stress"],
        plate_transmission_error: ["plate_transmission_error"],
        against_agma: ["agma_contact", "agma_bending"],
        against_iso: ["iso_contact", "iso_root"],
    }
    return [not_applicable(name, reason, routine=True) for name in names[checker]]


def _of_half(solution: Solution, sign: int) -> Solution:
    solved = [each.of_half(sign) for each in solution.solved]
    readings = [[each for each in own if each.load.half == sign] for own in solution.readings]
    return replace(solution, solved=solved, readings=readings)

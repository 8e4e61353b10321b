"""A pair's twin as the standards take it: unmodified, aligned, perfect and on held rims.

AGMA's and ISO's stresses assume an even line load, so they can check the solver only on such a
twin. It has the bodies of the pair itself, which are at hand, and needs few positions.
"""

from dataclasses import replace
from typing import NamedTuple

from ...solvers import Problem
from ...surfaces import Gear, Modifications, Pair, flank_form, toothed_rim
from ..cycle._solution import Solution, solution_of
from ..reading._read import solve_at
from ._standards import has_single_contact

_AS_TWIN = " For this check the teeth were solved unmodified, aligned and on rigid rims{}."
# A load lengthens the path as its square root. That can leave a long path no single contact, which
# the standards count on, and this share of it gives that back.
_LONG_PATH, _LIGHT = 1.7, 1 / 16
_EVEN = -0.5, -0.25, 0.0, 0.25  # pitches
_EARLY = 0.08  # pitches, by which load brings the next pair in before its time


class Twin(NamedTuple):
    problem: Problem
    solution: Solution
    note: str  # for the checks that are made on it


def plain_twin(problem: Problem, solution: Solution) -> Twin | None:
    """The solved twin. It is None where the pair is its own twin, or where a twin would not be
    cheap: beside a slow solver, part of a cycle, or flanks whose form comes from a curved tool."""
    pair, solver = problem.pair, solution.solver
    is_long = not pair.overlap_ratio and _LONG_PATH < pair.transverse_contact_ratio < 2
    is_own = _is_plain(pair) and (has_single_contact(pair, solution) or not is_long)
    if is_own or not (solver.is_fast and solution.cycle.covers_pitch):
        return None
    pinion, gear = map(_bare, pair.members)
    half = problem.of_half()
    twin = replace(half.pair, pinion=pinion, gear=gear, inclination=0.0, skew=0.0, pitch_gaps=None)
    if not _is_plain(twin):
        return None
    own = replace(
        half,
        pair=twin,
        gear_torque=half.gear_torque * (_LIGHT if is_long else 1),
        angles=tuple(pinion.pitch_angle * each for each in _phases(twin)),
        friction=0.0,
        running=None,
        with_fields=False,
    )
    reads = solve_at(own, solver, own.angles)
    note = _AS_TWIN.format(", under a sixteenth of the load" * is_long)
    return Twin(own, solution_of(own, solver, range(len(reads)), reads), note)


def _phases(pair: Pair) -> list[float]:
    """The twin's positions, in pitches. Without a full overlap they include the ends of single
    contact, where the stresses peak."""
    if pair.overlap_ratio >= 1:
        return list(_EVEN)
    middle = float(pair.ideal_roll(0.0, sum(pair.face) / 2))
    start, end = ((each - middle) / pair.pinion.base_pitch for each in pair.path)
    inward = min(_EARLY, max(2 - (end - start), 0) / 3)
    return [*_EVEN, *((each + 0.5) % 1 - 0.5 for each in (end + inward, start - inward))]


def _bare(gear: Gear) -> Gear:
    return replace(toothed_rim(gear), modifications=Modifications(), tip_rounding=0.0)


def _is_plain(pair: Pair) -> bool:
    is_uneven = pair.pitch_gaps or pair.has_webs_or_shafts or pair.inclination or pair.skew
    return not (is_uneven or flank_form(pair.half().pair).unevenness)

"""A study's variant on the lines solver: the quantities of its row, without positions."""

import time
from dataclasses import asdict, replace
from typing import Any

from ...post import allowable_factors, fillet_interference, quick_checks, with_governing
from ...solvers.lines import Lines
from .._case._schema import Case
from .._files._folder import RESULT
from .._files._quantities import plain
from .._model._quick import quick_case
from .._model._setup import Setup
from ._deliver import completed
from ._rate import rated

_BRIEF = "A study keeps only the main results of the lines solver. Run its case.json for all."


def is_quick(case: Case) -> bool:
    """Whether a case's row needs only the line loads, at positions that are known beforehand."""
    needs_more = case.rates_life or case.lubricant or case.load.spectrum
    has_errors = case.pinion.pitch_errors or case.gear.pitch_errors
    is_given = not isinstance(case.analysis.positions, str)
    return case.analysis.solver == Lines.name and is_given and not (needs_more or has_errors)


def quick_result(setup: Setup) -> dict[str, Any]:
    """A stored result whose solution is only a brief cycle. Raises InputError or SolverError."""
    started, prepared = time.perf_counter(), quick_case(setup.case)
    (cycle,) = prepared.cycles.solve([prepared.variant(setup.case)])
    if isinstance(cycle, Exception):
        raise cycle
    solution = {"seconds": time.perf_counter() - started, "cycle": plain(asdict(cycle))}
    checks = [replace(each, solver=Lines.name) for each in quick_checks(cycle)]
    checks.insert(0, fillet_interference(setup.diagnoses))
    result = replace(rated(setup, is_brief=True), checks=checks).warned(_BRIEF)
    assert result.agma
    factors = allowable_factors(result.agma, Lines.name, cycle, result.demands)
    result = with_governing(result, more=factors, is_whole=cycle.covers_pitch)
    return plain(completed(result, [RESULT])) | {"solutions": {Lines.name: solution}}

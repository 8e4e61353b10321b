"""The part of a result that needs no solver: geometry, unloaded contact, Hertz, AGMA and ISO."""

import platform
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from functools import cache
from importlib import metadata
from typing import Any

from ...post import Result, geometry_notes, geometry_of, hertz_of, unloaded_contact, with_governing
from ...surfaces import Assumption
from .._case._load import CaseSource, load_case
from .._case._paths import value_at
from .._case._schema import Case
from .._files._quantities import plain
from .._model._load_warnings import duration_warnings, torque_warnings
from .._model._rack import rack_notes
from .._model._setup import Setup, set_up
from .._model._terms import naming_keys, with_keys
from .._model._thickness import gauging
from ._deliver import with_check_warnings
from ._standards import with_standards


def rate(case: CaseSource) -> dict[str, Any]:
    """Geometry, Hertz, AGMA and ISO, as `gearfea rate --json` prints them. Raises InputError."""
    return plain(rate_job(case))


@naming_keys()
def rate_job(case: CaseSource) -> Result:
    """The work of `rate`, returning the `Result` itself."""
    return with_check_warnings(rated(set_up(load_case(case))))


def rated(setup: Setup, is_brief: bool = False) -> Result:
    """The result that every job starts from: geometry, unloaded contact, Hertz, AGMA and ISO.

    A brief one lacks Hertz and the unloaded contact, whose search of modified flanks takes ten
    times as long as the lines solver.
    """
    result = Result(title=setup.case.title, versions=_versions(), case=setup.problem.origin)
    result = result.assuming(*_imported(setup.given), *setup.assumed)
    result = result.warned(
        *torque_warnings(setup), *duration_warnings(setup), *map(str, setup.diagnoses)
    )
    if setup.runs:
        problem = setup.problem.of_half()
        pair, warnings = problem.pair, list[str]()
        hertz = None if is_brief else hertz_of(problem)
        result = with_standards(setup, result.warned(*(hertz.notes if hertz else ())))
        if setup.pair.is_double:
            warnings.append(
                "Hertz, AGMA, ISO and the unloaded contact are those of the +z half alone, under "
                "half of the torque. Their forces, face widths and z are that half's own."
            )
        if hertz and hertz.contact == "point":
            warnings.append(
                "AGMA and ISO spread the load along full contact lines. They rate the uncrowned "
                "pair, not this point contact."
            )
        geometry = geometry_of(setup.pair, gauging(setup.case))
        warnings += [*geometry_notes(setup.pair, geometry), *rack_notes(setup.case)]
        unloaded = None if is_brief else unloaded_contact(pair)
        result = replace(result, geometry=geometry, unloaded=unloaded, hertz=hertz)
        result = with_governing(result.warned(*warnings))
    return replace(result, warnings=list(map(with_keys, result.warnings)))


def _imported(case: Case) -> Iterator[Assumption]:
    """The values that an import assumed, except those that the user has changed since."""
    for each in case.assumed or ():
        now = value_at(case, each.key)
        is_unlike = now is not None and isinstance(now, str) != isinstance(each.value, str)
        if each.value in (None, now) or is_unlike:  # a number in quotes cannot be compared
            yield Assumption(each.key, each.value, each.reason)


@cache
def _versions() -> dict[str, str]:
    """The versions of Python and of every package that a result may depend on."""
    found = {"gearfea": metadata.version("gearfea"), "python": platform.python_version()}
    for name in "numpy", "scipy", "scikit-fem", "gmsh", "pyvista-frd-reader":
        with suppress(metadata.PackageNotFoundError):
            found[name] = metadata.version(name)
    return found

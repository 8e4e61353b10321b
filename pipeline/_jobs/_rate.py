"""The part of a result that needs no solver: geometry, unloaded contact, Hertz, AGMA and ISO."""

import platform
from contextlib import suppress
from dataclasses import replace
from functools import cache
from importlib import metadata
from typing import Any

from ...post import Result, geometry_notes, geometry_of, unloaded_contact, with_governing
from ...rating import rate_hertz
from .._case._life import life_doubts
from .._case._load import CaseSource, load_case
from .._case._load_doubts import torque_doubts
from .._case._rack import rack_notes
from .._case._setup import Setup, set_up
from .._case._terms import naming_keys, with_keys
from .._case._thickness import gauging
from .._files._figures import plain
from ._lubrication import with_lubrication
from ._spectrum import rated_spectrum
from ._standards import by_the_standards


def rate(case: CaseSource) -> dict[str, Any]:
    """Geometry, Hertz, AGMA and ISO, as `gearfea rate --json` prints them. Raises InputError."""
    return plain(rate_job(case))


@naming_keys()
def rate_job(case: CaseSource) -> Result:
    return rated(set_up(load_case(case)))


def rated(setup: Setup, is_brief: bool = False) -> Result:
    """What every result starts from. A brief one lacks Hertz and the unloaded contact, whose
    search of modified flanks takes ten times as long as the lines solver."""
    result = Result(title=setup.case.title, versions=_versions(), case=setup.problem.origin)
    result = result.assuming(*setup.assumed)
    warnings = [*torque_doubts(setup), *map(str, setup.diagnoses)]
    if setup.runs:
        problem = setup.problem.of_half()
        pair = problem.pair
        hertz = None if is_brief else rate_hertz(pair, problem.gear_torque)
        agma, iso, notes, assumed = by_the_standards(setup)
        warnings += [*(hertz.notes if hertz else ()), *notes]
        result = result.assuming(*assumed)
        iso, of_oil = with_lubrication(setup, iso)
        warnings += [*life_doubts(setup), *of_oil]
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
        result = replace(result, geometry=geometry, unloaded=unloaded)
        result = replace(result, hertz=hertz, agma=agma, iso=iso)
        if spectrum := rated_spectrum(setup):
            warnings += spectrum.notes
        result = with_governing(replace(result, spectrum=spectrum))
    return result.warned(*map(with_keys, warnings))


@cache
def _versions() -> dict[str, str]:
    """Of all that a figure may depend on."""
    found = {"gearfea": metadata.version("gearfea"), "python": platform.python_version()}
    for name in "numpy", "scipy", "scikit-fem", "gmsh", "pyvista-frd-reader":
        with suppress(metadata.PackageNotFoundError):
            found[name] = metadata.version(name)
    return found

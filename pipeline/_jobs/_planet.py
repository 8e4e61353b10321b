"""`gearfea planet`: a thin-rim planet on its pin."""

from dataclasses import replace
from pathlib import Path
from typing import Any

from ...post import Result, planet_stress
from ...surfaces import InputError
from .._case._load import CaseSource, load_case
from .._case._load_doubts import force_doubts
from .._case._setup import set_up
from .._case._solvable import require_compressible
from .._case._terms import naming_keys
from .._files._figures import plain
from .._files._folder import PathLike
from ._deliver import deliver
from ._rate import rated
from ._remarks import tight_fillet_remarks

_MOST_TEETH = 200


def planet(
    case: CaseSource, output: PathLike | None = None, *, report: bool = True
) -> dict[str, Any]:
    """Solve the gear that the case's [planet] table names as a planet on a rigid pin.

    Without `output` no files are kept. Raises InputError or SolverError.
    """
    return plain(planet_job(case, output, report))


@naming_keys()
def planet_job(case: CaseSource, output: PathLike | None, report: bool) -> Result:
    setup = set_up(load_case(case), must_run=False)
    table = setup.case.planet
    gear, clearance = setup.pair.member(table.member), table.radial_clearance
    require_compressible(setup.case, "the planet solver", (table.member,))
    if gear.internal or gear.helix_angle or gear.teeth > _MOST_TEETH:
        raise InputError(
            f'planet.member = "{gear.name}" must be an external spur gear of at most '
            f"{_MOST_TEETH} teeth. Name the other member, or set pair.helix_angle = 0."
        )
    if clearance is None or clearance > 0.2 * gear.bore_radius:
        raise InputError(
            "planet.radial_clearance "
            f"{'is missing' if clearance is None else f'= {clearance:g} mm is too large'}. "
            f"Give the bore's radius, here {gear.bore_radius:.3f} mm, less the pin's, "
            "under [planet]."
        )
    doubts = force_doubts("planet", table.normal_force, gear, gear.face_width)
    rating = rated(setup).warned(*doubts, *tight_fillet_remarks(gear))

    def work(stage: Path) -> Result:
        found = planet_stress(gear, table.normal_force or setup.problem.normal_force, clearance)
        return replace(rating, planet=found, checks=found.checks).warned(*found.notes)

    return deliver(setup, output, report, work)

"""`gearfea planet`: a thin-rim planet on its pin."""

from dataclasses import replace
from pathlib import Path
from typing import Any

from ...post import Result, planet_safety, planet_stress, with_governing
from ...surfaces import Assumption, Gear, InputError
from .._case._load import CaseSource, load_case
from .._case._schema import Case
from .._files._folder import PathLike
from .._files._quantities import plain
from .._model._life import iso_life
from .._model._load_warnings import force_warnings
from .._model._setup import Setup, set_up
from .._model._solvable import require_compressible
from .._model._terms import naming_keys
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
    """The work of `planet`, returning the `Result` itself."""
    setup = _as_idler(set_up(load_case(case), must_run=False, frees_rims=False))
    table = setup.case.planet
    gear, clearance = setup.pair.member(table.member), table.radial_clearance
    require_compressible(setup.case, "the planet solver", (table.member,))
    if setup.case.gear.rack:
        raise InputError(
            "gear.rack = true does not suit the planet solver, whose gear runs between a sun and a "
            "ring. Give gear.teeth instead."
        )
    if setup.case.pair.double_helical_gap is not None:
        raise InputError(
            "pair.double_helical_gap is given, but the planet solver has no double helical gears. "
            "One half cannot stand in for the gear, since it would tilt on its pin."
        )
    _require_planet(gear, table.in_3d is not False)
    if clearance is None or clearance > 0.2 * gear.bore_radius:
        raise InputError(
            "planet.radial_clearance "
            f"{'is missing' if clearance is None else f'= {clearance:g} mm is too large'}. "
            f"Give the bore's radius, here {gear.bore_radius:.3f} mm, less the pin's, "
            "under [planet]."
        )
    warnings = force_warnings("planet", table.normal_force, gear, gear.face_width)
    rating = rated(setup).warned(*warnings, *tight_fillet_remarks(gear))

    def work(stage: Path) -> Result:
        force = table.normal_force or setup.problem.normal_force
        found = planet_stress(gear, force, clearance, table.in_3d is not False)
        if setup.runs and setup.case.rates_life:
            found = replace(found, S_F=planet_safety(iso_life(setup), found))
        # This command answers for the planet's root, and asks for no other limit.
        own = table.member, "bending"
        asked = {key: each for key, each in rating.demands.asked.items() if key[1] == own}
        result = replace(rating, planet=found, demands=replace(rating.demands, asked=asked))
        return with_governing(replace(result, checks=found.checks).warned(*found.notes))

    return deliver(setup, output, report, work)


def _as_idler(setup: Setup) -> Setup:
    """The setup with the planet as an idler, whose root the standards rate in reversed bending."""
    case, name = setup.case, setup.case.planet.member
    if getattr(case, name).idler is not None or not (case.rates_life or case.rates_agma):
        return setup

    def marked(case: Case) -> Case:
        return case.model_copy(
            update={name: getattr(case, name).model_copy(update={"idler": True})}
        )

    assumed = Assumption(f"{name}.idler", True, "A planet's teeth are loaded on both flanks.")
    return replace(
        setup, case=marked(case), typed=marked(setup.given), assumed=(*setup.assumed, assumed)
    )


def _require_planet(gear: Gear, solid: bool) -> None:
    if gear.internal or gear.teeth > _MOST_TEETH:
        raise InputError(
            f'planet.member = "{gear.name}" must be an external gear of at most '
            f"{_MOST_TEETH} teeth. Name the other member."
        )
    if gear.is_asymmetric:
        raise InputError(
            "pair.pressure_angle differs between the flanks, but the planet solver loads both "
            "alike. Give one angle."
        )
    if gear.support:
        name = gear.name
        raise InputError(
            f"[{name}.{'web' if gear.web else 'shaft'}] does not suit a planet, which is a plain "
            f"rim that turns on its pin. Remove that table, and give {name}.bore_diameter or "
            f"{name}.rim_thickness."
        )
    if gear.helix_angle and not solid:
        raise InputError(
            "planet.in_3d = false leaves only the plane model, which is for spur gears. A helical "
            "planet tilts on its pin: remove that key."
        )

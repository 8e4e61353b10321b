"""Root stress in one tooth, by every method that applies."""

from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from typing import Annotated

from ...rating import has_thin_rim
from ...solvers import Position
from ...surfaces import HEIGHT, Quantity, Unit, height_at
from .._check import Check, not_applicable, within
from ._local import LocalStress, by_local_method
from ._plane import (
    IsoStress,
    PlaneStress,
    RootProblem,
    Scanning,
    by_boundary_elements,
    by_finite_elements,
    by_iso,
    by_scanning,
)


@dataclass(frozen=True)
class RootStress:
    member: Annotated[str, Quantity("Member")]
    load_radius: Annotated[
        float | None, Quantity("Load's radius", Unit.LENGTH, "In the plane methods")
    ]
    load_height: Annotated[float | None, HEIGHT] = field(default=None, kw_only=True)
    normal_force: Annotated[float, Quantity("Normal force", Unit.FORCE, "In the plane methods")]
    line_load: Annotated[
        float, Quantity("Line load", Unit.LINE_LOAD, "That force over the tooth's length")
    ]
    fem: Annotated[PlaneStress, Quantity("Finite elements")]
    bem: Annotated[PlaneStress, Quantity("Boundary elements")]
    iso: Annotated[
        dict[str, IsoStress | None],
        Quantity(
            "ISO 1996",
            meaning="By variant: `real fillet, 30°` and so on for each tangent angle, `standard`, "
            "and for a ring `draft`",
        ),
    ]
    scanning: Annotated[Scanning, Quantity("Beam sections, no notch")]
    local: Annotated[LocalStress | None, Quantity("Local method")]
    checks: list[Check]
    notes: list[str]


def root_stress(problem: RootProblem, solve: Callable[[], Sequence[Position]] | None) -> RootStress:
    """The root stress by each method, and their checks. `solve` gives the loaded contact for the
    local method, which is left out without it."""
    with ThreadPoolExecutor(1) as pool:
        solid = pool.submit(solve) if solve else None
        fem = by_finite_elements(problem)
        bem, responses = by_boundary_elements(problem)
    variants = list(by_iso(problem))
    notes = [fault for _, _, fault in variants if fault]
    pairs = [(bem.stress, fem.stress), (bem.compression, fem.compression)]
    note = "The fillet stresses by boundary elements, against those by finite elements, in MPa."
    checks, local = [within("plane_methods_agree", pairs, 0.015, note, Unit.STRESS)], None
    if solid is None:
        notes.append("The local method was not used: it is switched off, or the pair does not run.")
    else:
        local = by_local_method(problem, responses, solid.result())
        worst = local.worst
        pairs = [(worst.tension, worst.solid_tension), (worst.compression, worst.solid_compression)]
        note = "The local method's extremes, against the influence solver's 3D stresses, in MPa."
        lone = "the local method assumes a whole rim, but the 3D model is a lone tooth."
        compared = within("local_method", pairs, 0.08, note, Unit.STRESS)
        checks.append(not_applicable(compared.name, lone) if problem.is_lone else compared)
    if problem.gear.web or has_thin_rim(problem.gear):
        notes.append(
            f"The plane and local methods hold the {problem.gear.name}'s rim rigidly. That "
            "understates the root stress of a rim that can bend, as one on a web does in a run."
        )
    if problem.gear.helix_angle:
        notes.append(
            "The plane methods put the whole force on one tooth, evenly. Helical teeth share "
            "the load along slanted lines, which only the local method takes into account."
        )
    return RootStress(
        member=problem.gear.role,
        load_radius=None if problem.gear.is_rack else problem.load_radius,
        load_height=height_at(problem.gear, problem.load_radius),
        normal_force=problem.normal_force,
        line_load=problem.line_load,
        fem=fem,
        bem=bem,
        iso={name: found for name, found, _ in variants},
        scanning=by_scanning(problem),
        local=local,
        checks=checks,
        notes=notes,
    )

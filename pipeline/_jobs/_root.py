"""`gearfea root`: root stress in one tooth, by every method that applies."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from ...post import (
    Check,
    Result,
    RootProblem,
    read_positions,
    root_stress,
    single_contact_radius,
    with_governing,
)
from ...rating import has_thin_rim
from ...solvers import Position, silent
from ...surfaces import Gear, InputError, Unit
from .._case._load import CaseSource, load_case
from .._files._folder import PathLike
from .._files._quantities import plain
from .._model._load_warnings import force_warnings
from .._model._setup import Setup, set_up
from .._model._solvable import require_compressible
from .._model._solvers import FAST, solver_named
from .._model._terms import naming_keys
from ._deliver import deliver
from ._rate import rated


def root(
    case: CaseSource, output: PathLike | None = None, *, report: bool = True
) -> dict[str, Any]:
    """Compare the root stress methods on the gear that the case's [root] table names.

    Without `output` no files are kept. Raises InputError or SolverError.
    """
    return plain(root_job(case, output, report))


@naming_keys()
def root_job(case: CaseSource, output: PathLike | None, report: bool) -> Result:
    """The work of `root`, returning the `Result` itself."""
    setup = set_up(load_case(case), must_run=False)
    table, local = setup.case.root, setup.case.root.local and setup.runs
    require_compressible(setup.case, "the plane root stress methods", (table.member,))
    if local:
        require_compressible(setup.case, "the influence solver, which root.local = true needs")
    problem, rating = _problem(setup), rated(setup)
    warnings = force_warnings("root", table.normal_force, problem.gear, setup.pair.common_width)

    def work(stage: Path) -> Result:
        found = root_stress(problem, partial(solid_positions, setup) if local else None)
        if found.local:
            np.savez(stage / "local.npz", **found.local.field)
        checks = [*found.checks, *_held_rim(setup.pair.member(table.member))]
        result = replace(
            rating, root=found, checks=checks, demands=replace(rating.demands, asked={})
        )
        return with_governing(result.warned(*warnings, *found.notes))

    return deliver(setup, output, report, work)


def solid_positions(setup: Setup) -> list[Position]:
    """Solve the loaded contact that the local method takes its line loads from. Writes no files."""
    solver = solver_named(FAST, setup.case)
    problem = replace(setup.problem, is_open=False, with_fields=False)
    solver.check(problem)
    solved = solver.solve(problem, range(len(problem.angles)), Path(), silent)
    positions = [each.position for each in read_positions(problem, [each for _, each in solved])]
    # A double helical pair keeps only the half with the highest stress.
    fillets = (f for p in positions for f in p.fillets if f.member == setup.case.root.member)
    half = max(fillets, key=lambda each: each.regular(1).max()).half
    return [each.of_half(half) for each in positions]


def _held_rim(gear: Gear) -> Iterator[Check]:
    if gear.web and has_thin_rim(gear):
        note = (
            f"The plane methods hold the {gear.name}'s rim rigidly, but it is thin and free to "
            "bend, so their stresses are too low. Size it by the 3D solution, or by `gearfea run`."
        )
        least = 1.2 * abs(gear.tip_radius - gear.root_radius)
        yield Check("held_rim", gear.rim_thickness, least, 0, False, note, unit=Unit.LENGTH)


def _problem(setup: Setup) -> RootProblem:
    table = setup.case.root
    half = setup.problem.of_half()
    gear = half.pair.member(table.member)
    if table.teeth % 2 == 0 or table.teeth >= gear.teeth:
        raise InputError(
            f"root.teeth = {table.teeth} must be odd, and less than {gear.name}.teeth. Use 3 or 5."
        )
    depths = np.array([0.05, 0.1]) * gear.module if table.depths is None else np.array(table.depths)
    if len(depths) and not 0.01 * gear.module <= depths.min() <= depths.max() <= 0.4 * gear.module:
        raise InputError(
            f"root.depths = {table.depths} must lie between {0.01 * gear.module:g} and "
            f"{0.4 * gear.module:g} mm."
        )
    return RootProblem(
        pair=half.pair,
        gear=gear,
        load_radius=_load_radius(setup, gear),
        normal_force=(table.normal_force or setup.problem.normal_force) / len(setup.pair.halves),
        plane_strain=table.plane == "strain",
        teeth=table.teeth,
        fineness=table.fineness,
        depths=depths,
        tangent_angles=tuple(table.tangent_angles),
        is_lone=not half.neighbor_teeth,
    )


def _load_radius(setup: Setup, gear: Gear) -> float:
    place, pair = setup.case.root.load_at, setup.pair.half().pair
    if place == "tip":
        return gear.flank_end_radius
    if isinstance(place, str):
        if not setup.runs:
            raise InputError(
                f'root.load_at = "hpstc" needs a pair that runs. Use "tip" or a radius, or '
                f"correct this: {setup.diagnoses[-1].text}"
            )
        return single_contact_radius(pair, gear)
    low, high = sorted([gear.form_radius(pair.side), gear.flank_end_radius])
    datum, kind = 0.0, "radius"
    if gear.is_rack:
        datum, kind = gear.reference_radius, "height above the reference line"
    low, high = max(low - datum, 0.0), high - datum
    if not low - 1e-6 <= place <= high + 1e-6:
        raise InputError(
            f"root.load_at = {place:g} is not on the {gear.name}'s flank. Give a {kind} "
            f"from {low:.3f} to {high:.3f} mm."
        )
    return datum + place

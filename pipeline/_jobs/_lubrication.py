"""Mesh loss, scuffing and micropitting in a result: by the standards, and from each solution."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from ...post import CycleLubrication, Passage, Solution, lowest_oil_factors, solved_lubrication
from ...rating import (
    Iso,
    IsoLife,
    Micropitting,
    OiledMesh,
    Scuffing,
    film_warnings,
    loss_factor,
    loss_friction,
    loss_warnings,
    mesh_loss,
    rate_micropitting,
    rate_scuffing,
    relief_of,
    shared_warnings,
    transmitted_power,
)
from ...solvers import Problem
from .._case._lubricant import lubrication_of, missing_keys, oil_of, pinion_speed
from .._model._setup import Setup

_COARSE_STEP = 1 / 15  # pitches; the default's positions lie closer
_NOTABLE = 0.05  # by which a zone must be worse than the rest to be pointed out


def with_lubrication(setup: Setup, iso: Iso) -> tuple[Iso, list[str]]:
    """The rating with its loss, scuffing and micropitting, and the warnings about those. A case
    without a lubricant gets none."""
    case, mesh, oil = setup.case, _oiled_mesh(setup, iso), oil_of(setup.case)
    table, lacking = case.lubricant, missing_keys(case)
    for_film = ["lubricant.pressure_viscosity"] * bool(oil and not oil.has_pressure_viscosity)
    loss = mesh_loss(loss_factor(setup.pair.half().pair), *_power_and_friction(setup, mesh))
    scuffing, film, warnings = Scuffing(), Micropitting(), list[str]()
    if mesh:
        relief = relief_of(mesh, iso.c_gamma_alpha)
        scuffing = rate_scuffing(mesh, relief)
        warnings += shared_warnings(mesh)
        if not _given_friction(setup):
            warnings += loss_warnings(mesh)
        if not for_film:
            film = rate_micropitting(mesh, relief)
            warnings += film_warnings(mesh, film)
        if scuffing.scuffing_temperature and scuffing.S_B is None:
            warnings.append(
                "No scuffing safety factor is given (iso.scuffing.S_B): lubricant.bulk_temperature "
                "leaves the contact no warmer than lubricant.temperature."
            )
    for_loss = ["load.speed"] * (not case.load.speed) if _given_friction(setup) else lacking
    stage = ["lubricant.fzg_stage"] * (not (table and table.fzg_stage))
    limit = ["lubricant.permissible_lambda"] * (not (table and table.permissible_lambda))
    needs = {
        "power loss (iso.mesh_loss.power_loss)": for_loss,
        "flash temperature (iso.scuffing.flash_temperature)": lacking,
        "film thickness (iso.micropitting.min_film_thickness)": lacking + for_film,
        "scuffing safety factor (iso.scuffing.S_B)": lacking + stage,
        "micropitting safety factor (iso.micropitting.S_lambda)": lacking + for_film + limit,
    }
    rated = replace(
        iso,
        mesh_loss=replace(loss, missing=for_loss),
        scuffing=replace(scuffing, missing=lacking + stage),
        micropitting=replace(film, missing=lacking + for_film + limit),
    )
    return rated, [*_missing_notes(needs), *warnings] if table else []


def _missing_notes(needs: dict[str, list[str]]) -> Iterator[str]:
    """A sentence for each set of results that lack the same keys, naming each key only once."""
    by_key: dict[str, list[str]] = {}
    for quantity, keys in needs.items():
        for key in keys:
            by_key.setdefault(key, []).append(quantity)
    for quantities in dict.fromkeys(map(tuple, by_key.values())):
        keys = [key for key, own in by_key.items() if tuple(own) == quantities]
        yield f"The {_listed(quantities)} cannot be calculated. Give {_listed(keys)}."


def _listed(names: Sequence[str]) -> str:
    return " and ".join(filter(None, [", ".join(names[:-1]), names[-1]]))


def _oiled_mesh(setup: Setup, iso: Iso) -> OiledMesh | None:
    """The lubricated pair as the standards rate it, which is one half of a double helical one."""
    if (given := lubrication_of(setup.case, setup.pair.ratio)) is None:
        return None
    half = setup.problem.of_half()
    outer = iso.K_A * (setup.case.iso.K_gamma or 1.0)
    return OiledMesh(
        half.pair, half.pinion_torque, given, outer, iso.K_v, iso.K_Hbeta * iso.K_Halpha
    )


def _given_friction(setup: Setup) -> float | None:
    """The friction coefficient that the case gives for the loss: the lubricant's, or else a running
    pair's, which keeps the loss in step with `torque_loss`."""
    table, running = setup.case.lubricant, setup.problem.running
    return (table and table.friction) or (running and running.friction) or None


def _power_and_friction(setup: Setup, mesh: OiledMesh | None) -> tuple[float | None, float | None]:
    """The whole pair's power in W, and its mean friction coefficient. Either may be unknown."""
    speed = pinion_speed(setup.case, setup.pair.ratio)
    power = speed and transmitted_power(setup.problem.pinion_torque, speed)
    return power, _given_friction(setup) or (loss_friction(mesh) if mesh else None)


def lubricated(setup: Setup, iso: Iso, problem: Problem, solution: Solution) -> Solution:
    """The solution with its cycle's loss, flash temperature and film."""
    cycle, mesh, found = solution.cycle, _oiled_mesh(setup, iso), CycleLubrication()
    if mesh:
        # The solved face load stands for K_Hβ K_Hα in the friction laws.
        own = replace(mesh, K_H=cycle.face_load_factor)
        found = solved_lubrication(own, Passage.of(problem, solution).contacts, cycle.loss_factor)
    if cycle.loss_factor is not None:
        loss = mesh_loss(cycle.loss_factor, *_power_and_friction(setup, mesh))
        found = replace(found, power_loss=loss.power_loss, efficiency=loss.efficiency)
    return replace(solution, cycle=replace(cycle, lubrication=found))


def with_oil_safety(
    setup: Setup, iso: Iso, life: IsoLife, solution: Solution, passages: Sequence[Passage]
) -> Solution:
    """The solution with the lowest safety factors S_B and S_λ of the `passages`."""
    cycle, mesh = solution.cycle, _oiled_mesh(setup, iso)
    if not (mesh and cycle.loss_factor):
        return solution
    by_mismatch, values = float(life.loaded.factors.by_mismatch[0]), dict[str, Any]()
    found = lowest_oil_factors(passages, mesh, by_mismatch, cycle.loss_factor)
    for name, own in zip(("S_B", "S_lambda"), found, strict=True):
        if own:
            values |= {name: own.value, f"{name}_edge": own.edge}
            values[f"{name}_clear_of_edges"] = own.clear_of_edges
    return replace(solution, cycle=replace(cycle, lubrication=replace(cycle.lubrication, **values)))


def lubrication_remarks(solution: Solution) -> Iterator[str]:
    """Warnings on what a solution's loss, flash temperature and film leave out."""
    found, title = solution.cycle.lubrication, solution.solver.title
    if not found.flanks:
        return
    contact = found.flanks[0].contact
    if not contact.is_cycle:
        lacking = "scuffing or micropitting safety factor"
        if solution.cycle.loss_factor is None:
            lacking = f"power loss or efficiency, and no {lacking}"
        yield (
            f"{title}: no tooth was followed through the mesh, so there is no {lacking}. The flash "
            "temperature and film thickness hold only for the positions solved."
        )
    elif (step := contact.widest_step) > _COARSE_STEP:
        yield (
            f"{title}: positions lie up to {step:.2f} pitches apart, so the loss, flash "
            "temperature and film may be off by over 5 %. Set analysis.positions to 16 or more."
        )
    if (edge := found.edge_lubrication) is None:
        return
    if found.flash_temperature is None:
        yield (
            "No flash temperature or film thickness is given, since all of the contact lies at an "
            "edge or on a kink. See cycle.edge_lubrication."
        )
        return
    worse = []
    if edge.flash_temperature > (1 + _NOTABLE) * found.flash_temperature:
        worse.append(f"a flash temperature of {edge.flash_temperature:.3g} K")
    film, thinnest = edge.min_film_thickness, found.min_film_thickness
    if film and thinnest and film < (1 - _NOTABLE) * thinnest:
        worse.append(f"a film of {film:.3g} µm")
    if worse:
        yield (
            f"{title}: the flash temperature and film thickness leave out edges and kinks. There "
            f"the line load alone gives {' and '.join(worse)}, which the safety factors S_B and "
            "S_lambda include. See cycle.edge_lubrication for the places."
        )

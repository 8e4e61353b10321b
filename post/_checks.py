"""The cross-checks of each solution. docs/checks.md gives the reason for each tolerance."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

import numpy as np

from ..rating import Service, line_contact, rate_agma, reaches_past_base_circle
from ..solvers import Problem
from ..surfaces import Diagnosis, Unit, first_touch, flank_form, pairs_near_mesh
from ._agreement import check_agreement
from ._check import Check, not_applicable, within
from ._pressure import Reading
from ._solution import Solution

# A pair with less than this share of the heaviest one's load has a band sized for more, and does
# not govern.
_SIGNIFICANT = 0.3
_FEWEST_ELEMENTS = 5


def check_all(
    problem: Problem, diagnoses: Sequence[Diagnosis], solutions: Sequence[Solution]
) -> list[Check]:
    """The pair's own check, then each solution's, then the first solution against the others."""
    checks = [_fillet_interference(diagnoses)]
    for solution in solutions:
        found = (check for each in CHECKS for check in each(problem, solution))
        checks += [replace(check, solver=solution.solver.name) for check in found]
    for other in solutions[1:]:
        checks += check_agreement(problem, solutions[0], other)
    return checks


def _fillet_interference(diagnoses: Sequence[Diagnosis]) -> Check:
    found = [each for each in diagnoses if each.name == "tip-to-fillet interference"]
    note = "Tips that run into a fillet. The solvers model contact between flanks only."
    return Check("fillet_interference", len(found), 0, 0, not found, note)


def _main_contacts(solution: Solution) -> list[Reading]:
    """The well loaded tooth pairs that have a regular peak, of all positions."""
    return [
        reading
        for readings in solution.readings
        for reading in readings
        if reading.regular is not None
        and reading.load.force >= _SIGNIFICANT * max(each.load.force for each in readings)
    ]


def _torque(problem: Problem, solution: Solution) -> Iterator[Check]:
    pairs = [(state.gear_torque, problem.gear_torque / 1e3) for state in solution.positions]
    note = (
        "The torque that the contact forces carry about the gear's axis, against the applied "
        "torque taken to that axis, in N·m."
    )
    yield within("torque_balance", pairs, 0.005, note, Unit.TORQUE)


def _hertz(problem: Problem, solution: Solution) -> Iterator[Check]:
    pairs = [
        (each.regular.pressure, each.hertz)
        for each in _main_contacts(solution)
        if each.regular and each.hertz
    ]
    if not pairs:
        reason = "every main contact lies at an edge or across a kink, where Hertz does not hold."
        yield not_applicable("hertz_pressure", reason)
        return
    note = "The regular peak, against Hertz for the load and curvature at that place, in MPa."
    yield within("hertz_pressure", pairs, 0.05, note, Unit.STRESS)


def _agma(problem: Problem, solution: Solution) -> Iterator[Check]:
    pair, cycle, readings = problem.pair, solution.cycle, _main_contacts(solution)
    agma = rate_agma(pair, problem.pinion_torque, Service())
    reason = _why_not_agma(problem, agma.Z_I is not None)
    alone = any(max(state.load_share) > 0.99 for state in solution.positions)
    whole = cycle.covers_pitch or pair.overlap_ratio > 1
    partial = (
        "AGMA rates the worst position; solve at least 4 positions over a pitch, with all pairs."
    )

    if reason or not readings or not (whole or (alone and pair.overlap_ratio == 0)):
        yield not_applicable("agma_contact", reason or partial)
    else:
        assert agma.rho_1 and agma.rho_2 and agma.contact_stress
        curvature = (1 / agma.rho_1 + 1 / agma.rho_2) * math.cos(pair.pinion.base_helix_angle)
        line_load = max(reading.max_regular_line_load for reading in readings)
        pressure = float(line_contact(line_load, curvature, pair.contact_modulus)[0])
        note = "The solved line load at AGMA's rating point, against AGMA with every K = 1, in MPa."
        yield within("agma_contact", [(pressure, agma.contact_stress)], 0.2, note, Unit.STRESS)

    # The solvers hold the rim, so the rim factor is left out too.
    stresses = [
        (solved.root_tension, rated.bending_stress / rated.K_B)
        for solved, rated in zip(cycle.members, agma.members, strict=True)
        if rated.bending_stress is not None
    ]
    if reason or not stresses or not whole:
        reason = reason or (partial if stresses else "AGMA gives no Y_J here.")
        yield not_applicable("agma_bending", reason)
    else:
        note = "Root tension, against AGMA's bending stress number with every K = 1, in MPa."
        yield within("agma_bending", stresses, 0.3, note, Unit.STRESS)


def _why_not_agma(problem: Problem, is_covered: bool) -> str | None:
    pair = problem.pair
    if flank_form(pair).unevenness > 0 or pair.inclination or pair.skew:
        return "AGMA's uniform line load does not describe crowned, modified or misaligned flanks."
    if problem.tooth_pairs is not None and pair.overlap_ratio > 0:
        return "AGMA shares the load among all pairs in mesh, and ⟨tooth pairs⟩ limits them."
    if not is_covered:
        return "AGMA 908 does not cover this pair."
    if reaches_past_base_circle(pair):
        return "AGMA 908 counts on contact inside a base circle, where these teeth have none."
    return None


def _resolution(problem: Problem, solution: Solution) -> Iterator[Check]:
    name, readings = "elements_across_patch", _main_contacts(solution)
    if not readings:
        yield not_applicable(name, "every main contact lies at an edge.")
        return
    fewest = min(reading.cells_across for reading in readings)
    note = "Elements across the patch at the regular peak; the reference is the least that serves."
    yield Check(name, fewest, _FEWEST_ELEMENTS, 0, fewest >= _FEWEST_ELEMENTS, note)


def _edges(problem: Problem, solution: Solution) -> Iterator[Check]:
    edge, regular = solution.cycle.edge_pressure or 0.0, solution.cycle.max_pressure or 0.0
    note = (
        "Pressure at a tip corner or face edge, against the regular peak, in MPa. Above "
        "it, an edge governs and the true peak is unknown: relieve or crown the flanks."
    )
    yield Check("edge_contact", edge, regular, 0.1, edge <= 1.1 * regular, note, unit=Unit.STRESS)


def _omitted_pairs(problem: Problem, solution: Solution) -> Iterator[Check]:
    """A pair whose gap is less than the solved lag would touch, were it in the model."""
    pair = problem.pair
    omitted = np.array(
        [
            (each.angle + tooth * pair.pinion.pitch_angle, each.lag)
            for each in solution.solved
            for tooth in set(pairs_near_mesh(pair, each.angle))
            - {load.tooth for load in each.loads}
        ]
    ).reshape(-1, 2)
    closed = int((first_touch(pair, omitted[:, 0]).gap < omitted[:, 1]).sum())
    if problem.tooth_pairs is not None and closed:
        yield not_applicable(
            "omitted_pairs",
            f"⟨tooth pairs⟩ = {problem.tooth_pairs} leaves out pairs that would share the load, "
            'so these are not the stresses of the running pair. Use "auto" for those.',
        )
        return
    note = "Tooth pairs left out of the model whose gap the load would close."
    yield Check("omitted_pairs", closed, 0, 0, not closed, note)


CHECKS: list[Callable[[Problem, Solution], Iterator[Check]]] = [
    _torque,
    _hertz,
    _agma,
    _resolution,
    _edges,
    _omitted_pairs,
]

"""The cross-checks of each solution. docs/checks.md gives the reason for each tolerance."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
from threadpoolctl import threadpool_limits

from ...rating import hub_twist
from ...solvers import Position, Problem, slice_stiffness
from ...surfaces import Diagnosis, Half, Unit, contact_lines, first_touch, pairs_near_mesh
from .._check import Check, as_design, not_applicable, within
from .._converge import WIDEST_BAR, stress_bars
from ..cycle._solution import Solution
from ..reading._pressure import Reading
from ._agreement import check_agreement
from ._assumptions import line_contact
from ._edges import edge_contact, edge_root_stress
from ._halves import Checker, by_half
from ._main_contacts import main_contacts
from ._plates import plate_root_stress, plate_transmission_error
from ._shafts import bearing_balance, shaft_deflection
from ._standards import against_agma, against_iso
from ._twin import Twin, plain_twin

_FEWEST_ELEMENTS = 5


def check_all(
    problem: Problem, diagnoses: Sequence[Diagnosis], solutions: Sequence[Solution]
) -> list[Check]:
    """The pair's own check, then each solution's, then the first solution against the others."""
    checks = [fillet_interference(diagnoses)]
    for solution in solutions:
        # Their matrices are too small for threaded BLAS to pay.
        with threadpool_limits(1):
            twin = plain_twin(problem, solution)
            found = [check for each in CHECKS for check in _made(each, problem, solution, twin)]
        design = (check for each in DESIGN_CHECKS for check in each(problem, solution))
        found += as_design(design, solution.cycle.covers_pitch)
        checks += [replace(check, solver=solution.solver.name) for check in found]
    for other in solutions[1:]:
        checks += check_agreement(problem, solutions[0], other)
    return checks


def _made(checker: Checker, problem: Problem, solution: Solution, twin: Twin | None) -> list[Check]:
    if twin is None or checker not in (against_agma, against_iso):
        return by_half(checker, problem, solution)
    found = checker(twin.problem, twin.solution)
    return [
        each if each.passed is None else replace(each, note=each.note + twin.note) for each in found
    ]


def fillet_interference(diagnoses: Sequence[Diagnosis]) -> Check:
    """The design check that no tip runs into its mate's fillet."""
    found = [each for each in diagnoses if each.name == "tip-to-fillet interference"]
    note = "The number of places where a tip hits its mate's fillet, which no solver models."
    return Check("fillet_interference", len(found), 0, 0, not found, note, kind="design")


def _torque(problem: Problem, solution: Solution) -> Iterator[Check]:
    if solution.solver.enforces_torque:
        reason = "this solver enforces the torque balance, so the check could not fail."
        yield not_applicable("torque_balance", reason, routine=True)
        return
    pairs = [(state.gear_torque, problem.gear_torque / 1e3) for state in solution.positions]
    axis = problem.running.given if problem.running else "gear"
    if axis == "gear" and problem.pair.gear.is_rack:
        force = problem.gear_torque / problem.pair.gear.reference_radius
        pairs = [(state.rack_force or 0.0, force) for state in solution.positions]
        note = "The contact forces along the rack, against the applied force, in N."
        yield within("torque_balance", pairs, 0.005, note, Unit.FORCE)
        return
    if axis == "pinion":
        applied = problem.pinion_torque / 1e3
        pairs = [(state.pinion_torque or 0.0, applied) for state in solution.positions]
    note = (
        f"The torque of the contact forces about the {axis}'s axis, against the applied torque "
        "referred to that axis, in N·m."
    )
    yield within("torque_balance", pairs, 0.005, note, Unit.TORQUE)


def _hertz(problem: Problem, solution: Solution) -> Iterator[Check]:
    pairs = [
        (each.regular.pressure, each.hertz)
        for each in main_contacts(solution)
        if each.regular and each.hertz
    ]
    if not pairs:
        reason = (
            "Hertz's theory needs one curvature and no edge, and no well loaded contact has that."
        )
        yield not_applicable("hertz_pressure", reason)
        return
    # The cycle's own peak is checked too, wherever it has a Hertz reference.
    peaks = [
        (each.regular.pressure, each.hertz or 0.0)
        for readings in solution.readings
        for each in readings
        if each.regular
    ]
    if solution.cycle.max_pressure and (hertz := max(peaks)[1]):
        pairs.append((solution.cycle.max_pressure, hertz))
    note = (
        "The peak pressure clear of the edges, against Hertz's for its load and curvature, in MPa."
    )
    yield within("hertz_pressure", pairs, 0.05, note, Unit.STRESS)


def _resolution(problem: Problem, solution: Solution) -> Iterator[Check]:
    name, readings = "elements_across_patch", main_contacts(solution)
    if not readings:
        yield not_applicable(name, "every well loaded contact lies at an edge.")
        return
    if readings[0].load.assumed:
        yield not_applicable(name, "this solver has no elements across the contact.", routine=True)
        return
    fewest = min(reading.cells_across for reading in readings)
    note = "The number of elements across the contact at the peak pressure, against the minimum."
    yield Check(name, fewest, _FEWEST_ELEMENTS, 0, fewest >= _FEWEST_ELEMENTS, note)


def _error_bars(problem: Problem, solution: Solution) -> Iterator[Check]:
    cycle, name = solution.cycle, "error_bars"
    if cycle.uncertainty is None:
        yield not_applicable(name, "this solution has no error bars.", routine=True)
        return
    shares = stress_bars(cycle)
    widest = max(shares, key=shares.__getitem__)
    passed = bool(shares[widest] <= WIDEST_BAR)
    note = f"The widest error bar of any stress, as a fraction of it. It is that of {widest}."
    if not passed:
        closer = '⟨positions⟩ = "auto"' if solution.solver.is_fast else "more ⟨positions⟩"
        note += f" Use a finer ⟨mesh⟩, and {closer}."
    yield Check(name, shares[widest], WIDEST_BAR, 0, passed, note)


def _omitted_pairs(problem: Problem, solution: Solution) -> Iterator[Check]:
    """Check that no tooth pair was left out whose gap is less than the transmission error.

    The hubs' twist is taken off that error: it turns all the teeth alike, and closes no gap.
    """
    pair = problem.pair
    # By half and position: the numbers of the pairs that are left out.
    omitted = {
        (half, index): sorted(
            set(pairs_near_mesh(pair.half(half).pair, each.angle))
            - {load.tooth for load in each.loads if load.half == half}
        )
        for half in (each.sign for each in pair.halves)
        for index, each in enumerate(solution.solved)
    }
    rows = [(index, tooth) for (_, index), teeth in omitted.items() for tooth in teeth]
    if not rows:
        reason = "every tooth pair near the mesh is in the model."
        yield not_applicable("omitted_pairs", reason, routine=True)
        return
    if pair.is_supported:
        closed = sum(
            _closed_beside(pair.half(half), solution.solved[i], solution.readings[i], teeth)
            for (half, i), teeth in omitted.items()
        )
    else:
        # A lone tooth is held beside its root, so its hub carries nothing.
        twist = sum(map(hub_twist, pair.members)) * bool(problem.neighbor_teeth)
        index, teeth = np.array(rows).T
        angles, loaded_tes = np.array([(each.angle, each.loaded_te) for each in solution.solved])[
            index
        ].T
        gaps = first_touch(pair, angles + teeth * pair.pinion.pitch_angle).gap
        closed = int(
            (gaps + pair.pitch_gap(teeth) < loaded_tes - problem.normal_force * twist).sum()
        )
    if problem.tooth_pairs is not None and closed:
        yield not_applicable(
            "omitted_pairs",
            f"⟨tooth pairs⟩ = {problem.tooth_pairs} leaves out pairs that would share the load, "
            'so these are not the stresses of the running pair. Use "auto" for those.',
        )
        return
    note = "The number of tooth pairs that are not in the model, but would touch under this load."
    yield Check("omitted_pairs", closed, 0, 0, not closed, note)


def _closed_beside(
    half: Half, position: Position, readings: Sequence[Reading], teeth: list[int]
) -> int:
    """How many of the omitted `teeth` would touch, where the supports make most of the transmission
    error. The loaded teeth's own deflection then tells how far the flanks have closed."""
    pair, own = half.pair, [each for each in readings if each.load.half == half.sign]
    z = np.concatenate([each.load.z for each in own])
    line_load = np.concatenate([each.load.line_load for each in own])
    gap = np.concatenate([each.sections.line.gap + pair.pitch_gap(each.load.tooth) for each in own])
    on = np.flatnonzero((line_load > 0) & np.isfinite(gap))
    if not (teeth and on.size):
        return 0
    on, numbers = on[:: 1 + len(on) // 12], np.array(teeth)[:, None]
    lines = contact_lines(pair, position.angle + numbers * pair.pinion.pitch_angle, z[on])
    reached = gap[on] + line_load[on] / slice_stiffness(pair)
    return int((lines.gap + pair.pitch_gap(numbers) < reached).any(axis=1).sum())


# Can the numbers be trusted?
CHECKS: list[Checker] = [
    line_contact,
    _torque,
    _hertz,
    plate_root_stress,
    plate_transmission_error,
    against_agma,
    against_iso,
    _resolution,
    _error_bars,
    _omitted_pairs,
    bearing_balance,
    shaft_deflection,
]
# Is the gear sound?
DESIGN_CHECKS: list[Checker] = [
    edge_contact,
    edge_root_stress,
]

"""The cross-checks in every result. docs/checks.md gives the reason for each tolerance."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ..rating import Service, line_contact, rate_agma, reaches_past_base_circle
from ..surfaces import first_touch, pairs_near_mesh
from ._pressure import Reading
from ._rate import is_modified
from ._setup import Setup
from ._summary import Solved

# A pair with less than this share of the heaviest one's load has a band sized for more, and does
# not govern.
_SIGNIFICANT = 0.3


@dataclass(frozen=True)
class Check:
    """`passed` is None where the check does not apply; `note` then says why."""

    name: str
    value: float | None
    reference: float | None
    tolerance: float | None
    passed: bool | None
    note: str
    solver: str | None = None


def within(name: str, pairs: list[tuple[float, float]], tolerance: float, note: str) -> Check:
    """The worst of several (value, reference) against a relative tolerance."""
    value, reference = max(pairs, key=lambda each: abs(each[0] / each[1] - 1))
    return Check(name, value, reference, tolerance, abs(value / reference - 1) <= tolerance, note)


def not_applicable(name: str, reason: str) -> Check:
    return Check(name, None, None, None, None, reason)


def check_solution(setup: Setup, solved: Solved) -> Iterator[Check]:
    rows = solved.summary["positions"]
    significant = [
        reading
        for readings in solved.readings
        for reading in readings
        if reading.regular is not None
        and reading.load.force >= _SIGNIFICANT * max(each.load.force for each in readings)
    ]
    yield within(
        "torque_balance",
        [(row["gear_torque"], setup.gear_torque / 1e3) for row in rows],
        0.005,
        "The torque that the contact forces carry, against the applied torque, in N·m.",
    )
    yield _hertz(significant)
    yield from _agma(setup, solved, significant)
    yield _resolution(significant)
    yield _edges(solved)
    yield _other_pairs(setup, solved)


def check_geometry(setup: Setup) -> Iterator[Check]:
    found = [each for each in setup.diagnoses if each.name == "tip-to-fillet interference"]
    note = "Tips that run into a fillet. The solvers model contact between flanks only."
    yield Check("fillet_interference", len(found), 0, 0, not found, note)


def _hertz(readings: list[Reading]) -> Check:
    pairs = [(r.regular.pressure, r.hertz) for r in readings if r.regular and r.hertz]
    if not pairs:
        reason = "every main contact lies at an edge or across a kink, where Hertz does not hold."
        return not_applicable("hertz_pressure", reason)
    note = "The regular peak, against Hertz for the load and curvature at that place, in MPa."
    return within("hertz_pressure", pairs, 0.05, note)


def _agma(setup: Setup, solved: Solved, readings: list[Reading]) -> Iterator[Check]:
    pair, cycle = setup.pair, solved.summary["cycle"]
    agma = rate_agma(pair, setup.pinion_torque, Service()).values
    alone = any(max(row["load_share"]) > 0.99 for row in solved.summary["positions"])
    reason = None
    if is_modified(pair) or pair.inclination or pair.skew:
        reason = (
            "AGMA's uniform line load does not describe crowned, modified or misaligned flanks."
        )
    elif setup.tooth_pairs is not None and pair.overlap_ratio > 0:
        reason = (
            "AGMA shares the load among all pairs in mesh, and analysis.tooth_pairs limits them."
        )
    elif agma["Z_I"] is None:
        reason = "AGMA 908 does not cover this pair."
    elif reaches_past_base_circle(pair):
        reason = "AGMA 908 counts on contact inside a base circle, where these teeth have none."
    whole = cycle["covers_pitch"] or pair.overlap_ratio > 1
    partial = (
        "AGMA rates the worst position; solve at least 4 positions over a pitch, with all pairs."
    )

    if reason or not readings or not (whole or (alone and pair.overlap_ratio == 0)):
        yield not_applicable("agma_contact", reason or partial)
    else:
        curvature = (1 / agma["rho_1"] + 1 / agma["rho_2"]) * math.cos(pair.pinion.base_helix_angle)
        line_load = max(reading.max_regular_line_load for reading in readings)
        pressure = float(line_contact(line_load, curvature, setup.pair.contact_modulus)[0])
        note = "The solved line load at AGMA's rating point, against AGMA with every K = 1, in MPa."
        yield within("agma_contact", [(pressure, agma["contact_stress"])], 0.2, note)

    # The solvers hold the rim, so the rim factor is left out too.
    stresses = [
        (
            cycle[gear.name]["root_tension"],
            agma[gear.name]["bending_stress"] / agma[gear.name]["K_B"],
        )
        for gear in pair.members
        if agma[gear.name]["bending_stress"] is not None
    ]
    if reason or not stresses or not whole:
        yield not_applicable(
            "agma_bending", reason or (partial if stresses else "AGMA gives no Y_J here.")
        )
    else:
        note = "Root tension, against AGMA's bending stress number with every K = 1, in MPa."
        yield within("agma_bending", stresses, 0.3, note)


def _resolution(readings: list[Reading]) -> Check:
    if not readings:
        return not_applicable("elements_across_patch", "every main contact lies at an edge.")
    fewest = min(reading.cells_across for reading in readings)
    note = "Elements across the patch at the regular peak; the reference is the least that serves."
    return Check("elements_across_patch", fewest, 5, 0, fewest >= 5, note)


def _edges(solved: Solved) -> Check:
    cycle = solved.summary["cycle"]
    edge, regular = cycle["edge_pressure"] or 0.0, cycle["max_pressure"] or 0.0
    note = (
        "Pressure at a tip corner or face edge, against the regular peak, in MPa. Above "
        "it, an edge governs and the true peak is unknown: relieve or crown the flanks."
    )
    return Check("edge_contact", edge, regular, 0.1, edge <= 1.1 * regular, note)


def _other_pairs(setup: Setup, solved: Solved) -> Check:
    """A pair whose gap is less than the solved lag would touch, were it in the model."""
    pitch = setup.pair.pinion.pitch_angle
    omitted = np.array(
        [
            (each.angle + tooth * pitch, each.lag)
            for each in solved.positions
            for tooth in set(pairs_near_mesh(setup.pair, each.angle))
            - {load.tooth for load in each.loads}
        ]
    ).reshape(-1, 2)
    closed = int((first_touch(setup.pair, omitted[:, 0]).gap < omitted[:, 1]).sum())
    if setup.tooth_pairs is not None and closed:
        return not_applicable(
            "omitted_pairs",
            f"analysis.tooth_pairs = {setup.tooth_pairs} leaves out pairs that would "
            "share the load, "
            'so these are not the stresses of the running pair. Use "auto" for those.',
        )
    note = "Tooth pairs left out of the model whose gap the load would close."
    return Check("omitted_pairs", closed, 0, 0, not closed, note)


def check_agreement(setup: Setup, fast: Solved, full: Solved) -> Iterator[Check]:
    """The influence solver's values against CalculiX's, at the positions that both solved."""
    by_index = dict(zip(fast.indices, fast.summary["positions"], strict=True))
    rows = [
        (by_index[i], row) for i, row in zip(full.indices, full.summary["positions"], strict=True)
    ]
    if setup.case.analysis.friction:
        yield not_applicable("solvers_agree", "only CalculiX has friction.")
        return
    # Linear bricks are too stiff by about this much; see docs/convergence.md.
    bricks = round(0.75 / setup.density.depth**2, 3)
    pressures = [
        (a["max_pressure"], b["max_pressure"])
        for a, b in rows
        if a["max_pressure"] and b["max_pressure"]
    ]
    note = "The influence solver's {}, against CalculiX's."
    if pressures:
        yield within("solvers_pressure", pressures, 0.04, note.format("regular peak in MPa"))
    else:
        yield not_applicable("solvers_pressure", "all of the contact lies at an edge.")
    roots = [
        (a[member][kind], b[member][kind])
        for a, b in rows
        for member in ("pinion", "gear")
        for kind in ("root_tension", "root_compression")
    ]
    yield within("solvers_root_stress", roots, 0.05 + bricks, note.format("root stress in MPa"))
    # Relative to the deflection, since a modified flank can bring the error itself to zero.
    lags = [
        tuple(row["transmission_error"] - row["unloaded_transmission_error"] for row in both)
        for both in rows
    ]
    yield within(
        "solvers_transmission_error", lags, 0.05 + bricks, note.format("lag under load in µm")
    )
    shares = []
    for both in rows:
        first, second = (
            {p["tooth"]: s for p, s in zip(row["pairs"], row["load_share"], strict=True)}
            for row in both
        )
        shares += [(first.get(tooth, 0.0), second.get(tooth, 0.0)) for tooth in first | second]
    value, reference = max(shares, key=lambda each: abs(each[0] - each[1]))
    yield Check(
        "solvers_load_share",
        value,
        reference,
        0.03,
        abs(value - reference) <= 0.03,
        note.format("load share"),
    )

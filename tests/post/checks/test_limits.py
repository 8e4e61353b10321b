"""Where a check starts to apply or to fail, on made-up results: docs/checks.md."""

import math
from dataclasses import replace
from types import SimpleNamespace as Made

import numpy as np
import pytest
from pytest import approx

from gearfea.post import quick_checks
from gearfea.post.checks import _plates, _standards
from gearfea.post.checks._agreement import check_agreement
from gearfea.post.checks._assumptions import check_assumptions
from gearfea.post.checks._checks import _closed_beside, _torque
from gearfea.post.checks._edges import check_edge, check_edge_root
from gearfea.solvers import Running, slice_stiffness
from gearfea.surfaces import LEFT
from positions import (
    BASE,
    PITCH,
    PITCH_ROLL,
    START_ROLL,
    TIP_ROLL,
    Named,
    curvature,
    fillet,
    position,
    problem,
    summarise,
)

AROUND = pytest.mark.parametrize(("share", "passed"), [(0.98, True), (1.02, False)])
WEB = {"gear__rim_thickness": 4.0, "gear__web__thickness": 4, "gear__web__hub_diameter": 40}


def widths(width):
    return {"pinion__face_width": width, "gear__face_width": width}


@AROUND
def test_a_rack_balances_a_force_and_a_running_pair_the_torque_that_is_given(share, passed):
    off = 1 + 0.005 * share
    state = Made(gear_torque=1.0, rack_force=2000 * off, pinion_torque=40 * off)
    running = replace(problem(), running=Running(0.05, "gear", "pinion"))
    for made, applied in (problem(gear__rack=True, gear__teeth=None), 2000), (running, 40):
        (check,) = _torque(made, Made(solver=Named(), positions=[state]))
        assert (check.reference, check.passed) == (approx(applied), passed)


@pytest.mark.parametrize(("share", "passed"), [(1, True), (1.01, False), (math.nan, False)])
def test_each_assumption_must_hold_at_every_position(share, passed):
    check = check_assumptions([{"a": share, "b": 0.2}, {"a": 0.1, "b": 0.7}])
    assert (check.value, check.reference, check.tolerance) == approx((share, 1, 0), nan_ok=True)
    assert (check.passed, "Here a." in check.note) == (passed, not passed)


@AROUND
def test_the_root_beside_an_edge_is_judged_by_its_ratio_and_a_failure_names_a_remedy(share, passed):
    edge = 100 + 10 * share
    root = check_edge_root([(320, 300, "pinion"), (edge, 100, "gear")])
    assert (root.value, root.passed, "Relieve" not in root.note) == (edge, passed, passed)
    flank = check_edge(edge, 100, [Made(kind="kink", remedy="Blend."), Made()])
    assert "a kink" in flank.note and flank.note.endswith("Blend.") != passed


@pytest.mark.parametrize(("covers", "sound"), [(True, True), (False, None)])
def test_a_study_has_the_checks_that_need_only_its_brief_cycle(covers, sound):
    cycle = Made(covers_pitch=covers, assumptions={"a": 0.4})
    cycle.pinion = cycle.gear = Made(edge_root_tension=None, root_tension=0.5)
    cycle.max_pressure, cycle.edge_mean_pressure = 0.5, None
    assert [each.passed for each in quick_checks(cycle)] == [True, sound, sound]
    cycle.max_pressure, cycle.edge_mean_pressure = None, 0.5
    cycle.gear = Made(edge_root_tension=170, root_tension=150)
    assert [each.passed for each in quick_checks(cycle)] == [True, False, False]


@AROUND
def test_on_a_web_two_solvers_must_agree_on_the_face_load(share, passed):
    second = summarise(problem(), Named(), {0: position(problem().pair, {0: 100})})
    factor = second.cycle.face_load_factor * (1 + 0.05 * share)
    first = replace(second, cycle=replace(second.cycle, face_load_factor=factor))
    found = {each.name: each.passed for each in check_agreement(problem(**WEB), first, second)}
    assert found["solvers_face_load"] == passed


@pytest.mark.parametrize(("reach", "closed"), [(0.0037, 0), (0.0038, 1)])
def test_on_supports_an_omitted_pair_closes_by_the_loaded_ones_deflection(reach, closed):
    """Both pairs are on the path. The omitted one stands back by 4 µm × cos 20° more."""
    pair = problem(pinion__pitch_errors=(0.001, 0.005)).pair
    tooth, omitted = sorted([0, -1], key=pair.pitch_gap)
    z = np.linspace(-7, 7, 9)
    line_load = (reach - 0.001) * slice_stiffness(pair) * np.array([0, 0.2, 0.5, 1, 0.5, 0, 0, 0, 0])  # fmt: skip
    gap = np.where(line_load > 0, 0.001, 0.5)
    load = Made(half=1, tooth=tooth, z=z, line_load=line_load)
    readings = [Made(load=load, sections=Made(line=Made(gap=gap)))]
    assert _closed_beside(pair.half(), Made(angle=PITCH / 2), readings, [omitted]) == closed
    assert _closed_beside(pair.half(), Made(angle=PITCH / 2), readings, []) == 0


@pytest.mark.parametrize(
    ("keys", "share", "words"),
    [
        ({}, 0.86, None),
        ({}, 0.84, "single contact"),
        ({"pair__helix_angle": 19.9}, 0.5, None),
        ({"pair__helix_angle": -20.1}, 0.5, "lacks full overlap"),
        ({"pair__helix_angle": 25}, 0.5, None),
        ({"pair__helix_angle": 15, **widths(8.1)}, 0.5, None),
        ({"pair__helix_angle": 15, **widths(7.9)}, 0.5, "narrow"),
        (widths(7.9), 1, None),
        ({"pair__pressure_angle": 17, "pinion__teeth": 35, "pair__helix_angle": 5}, 0.5, "single contact"),
        ({"pair__pressure_angle": 15, "pinion__teeth": 35, "pair__helix_angle": 12, **widths(32)}, 0.5, None),
    ],
)  # fmt: skip
def test_where_agmas_bending_stress_applies_to_a_whole_cycle(monkeypatch, keys, share, words):
    monkeypatch.setattr(_standards, "plate_teeth", lambda _: [Made(plane_tension=lambda _: 1)] * 2)
    roots = [fillet(member, LEFT, 100) for member in ("pinion", "gear")]
    solution = Made(readings=[], solved=[Made(fillets=roots)], cycle=Made(covers_pitch=True))
    solution.positions = [Made(load_share=[0.1, share]), Made(load_share=[0.3, 0.3])]
    check = [*_standards.against_agma(problem(**keys), solution)][1]
    assert (check.passed is None) == bool(words)
    assert (words or "Root tension") in check.note


def test_the_standards_allow_a_friction_of_a_tenth_and_moduli_threefold_apart():
    def applies(made):
        return _standards._why_not("ISO", made) is None

    running = Running(0.1, "pinion", "pinion")
    rubbing = (0.1, running), (0.101, running), (0.2, None)
    found = [applies(replace(problem(), friction=each, running=own)) for each, own in rubbing]
    assert found == [True, False, True]
    unlike = (10, 69e3), (10, 68e3), (0, 3e3)
    found = [applies(problem(pair__helix_angle=a, gear__material__youngs_modulus=E)) for a, E in unlike]  # fmt: skip
    assert found == [True, False, True]


@pytest.mark.parametrize(("face", "ends"), [((-3, 13), (-1, 11)), ((1, 7), (2.5, 5.5))])
def test_the_standards_are_read_a_module_or_a_quarter_of_the_face_from_its_ends(face, ends):
    z = np.repeat(ends, 2) + np.array([-0.01, 0.01, -0.01, 0.01])
    assert _standards._clear_of_ends(z, face, 2.0).tolist() == [False, True, True, False]


def test_the_root_tension_is_that_gears_highest_a_module_from_its_face_ends():
    own = replace(fillet("gear", LEFT, 100), z=np.array([-6.1, -6.05, 5.9, 6.1, 8]))
    own = replace(own, largest=np.array([[300], [200], [70], [400], [500.0]]))
    solved = [Made(fillets=[own, fillet("pinion", LEFT, 900)]), Made(fillets=[fillet("gear", LEFT, 50)])]  # fmt: skip
    assert _standards._inner_tension(Made(solved=solved), problem().pair.gear) == 70


@pytest.mark.parametrize(("off", "counts"), [(-0.24, True), (0.24, True), (-0.26, False), (0.26, False)])  # fmt: skip
def test_isos_pressure_is_read_within_a_quarter_pitch_of_the_middle_of_the_path(off, counts):
    roll = (START_ROLL + TIP_ROLL) / 2 + off * BASE * PITCH
    load = Made(z=np.array([0.0, 7]), roll=np.array([[3, roll]] * 2), pressure=np.array([[9, 800.0], [9, 2000]]))  # fmt: skip
    found = _standards._pitch_pressure(problem().pair, Made(solved=[Made(loads=[load])]))
    assert found == approx(counts * 800 * (curvature(PITCH_ROLL) / curvature(roll)) ** 0.5)


@pytest.mark.parametrize(
    ("mean", "ripple", "softer", "expected"),
    [(15.4, 12, 0, (13.4, 14)), (16, 13, 0, (20, 19)), (16, 12, 2, (9, 11)), (None, None, 2, (9, 11))],
)  # fmt: skip
def test_the_plates_deflections_are_taken_beyond_the_unloaded_error(
    monkeypatch, mean, ripple, softer, expected
):
    """From each of 13 positions to the next, the error rises by 1 µm from 10, and the unloaded one
    by 1/6 µm from 1. The plates are solved at every other one, and agree but for the first."""
    asked = []

    def slices(pair, plates, force, positions):
        asked.extend(round(angle / PITCH * 13) for angle, _ in positions)
        return [(10 + n + softer * (n == 0)) / 1e3 for n in asked]

    monkeypatch.setattr(_plates, "slice_loaded_tes", slices)
    monkeypatch.setattr(_plates, "plate_teeth", lambda _: [])
    order = np.roll(np.arange(13), 4)
    solution = Made(
        solver=Named(),
        solved=[Made(angle=n * PITCH / 13, loads=[]) for n in order],
        positions=[Made(transmission_error=10 + n, unloaded_transmission_error=1 + n / 6) for n in order],
        cycle=Made(transmission_error_mean=mean, transmission_error_peak_to_peak=ripple),
    )  # fmt: skip
    (check,) = _plates.plate_transmission_error(problem(), solution)
    assert asked == [0, 2, 4, 6, 8, 10, 12]
    assert (check.value, check.reference, check.tolerance) == approx((*expected, 0.15))


def test_the_plates_take_a_face_of_up_to_70_modules():
    found = [_plates._why_not(problem(**widths(each)), Made(solver=Named())) for each in (140, 141)]
    assert [each is None for each in found] == [True, False]

"""Each check passes just inside the limit that docs/checks.md gives, and fails just outside it."""

import math
from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from lives import both as on_both
from pytest import approx

from gearfea.post import check_all
from gearfea.post._check import not_applicable, within
from gearfea.post.checks._checks import CHECKS, DESIGN_CHECKS
from gearfea.post.checks._plate_teeth import PlateTeeth
from gearfea.post.checks._plates import plate_root_stress, plate_transmission_error
from gearfea.rating import (
    IsoFactors,
    Service,
    agma_plane_stress,
    hub_twist,
    rate_agma,
    rate_iso,
)
from gearfea.surfaces import Diagnosis
from positions import (
    BASE,
    FACE,
    FORCE,
    PITCH,
    PITCH_ROLL,
    TIP_ROLL,
    Named,
    curvature,
    cylinders,
    fillets,
    position,
    problem,
    summarise,
)

AROUND = pytest.mark.parametrize(
    ("share", "passed"), [(0.98, True), (-0.98, True), (1.02, False), (-1.02, False)]
)
LONG_PATH = {"pair__pressure_angle": 17, "pinion__teeth": 35}  # a contact ratio of 1.87
SHAPE = 1 - (FACE / 80) ** 2


@cache
def solved(*loads, angle=0.0, loaded_te=0.01):
    """One position of the spur pair, with a line load for tooth 0 and perhaps one for tooth -1."""
    shares = {-tooth: load * SHAPE for tooth, load in enumerate(loads)}
    return summarise(problem(), Named(), {0: position(problem().pair, shares, angle, loaded_te)})


def checks(solution, made=None):
    """Without the plates' checks, which are slower and have their own tests."""
    quick = {*CHECKS, *DESIGN_CHECKS} - {plate_root_stress, plate_transmission_error}
    return {check.name: check for each in quick for check in each(made or problem(), solution)}


def with_tensions(solution, pinion, gear):
    """Over a whole pitch, and at z = 4."""
    made = replace(solution.solved[0], fillets=fillets((pinion, -1), (gear, -1)))
    return with_cycle(replace(solution, solved=[made]), covers_pitch=True)


def with_state(solution, **changes):
    return replace(solution, positions=[replace(solution.positions[0], **changes)])


def with_cycle(solution, **changes):
    return replace(solution, cycle=replace(solution.cycle, **changes))


def with_last_reading(solution, **changes):
    *others, last = solution.readings[0]
    return replace(solution, readings=[[*others, replace(last, **changes)]])


def test_a_check_shows_its_worst_pair_by_ratio():
    found = within("name", [(1050, 1000), (-3, -4), (11, 10)], 0.25, "note")
    assert (found.value, found.reference, found.passed, found.failed) == (-3, -4, True, False)
    assert within("name", [(13, 10)], 0.25, "note").failed
    assert not not_applicable("name", "why").failed


def test_the_checks_and_whose_they_are():
    both = [replace(solved(130), solver=Named(name)) for name in "ab"]
    own = [
        "torque_balance",
        "hertz_pressure",
        "plate_root_stress",
        "plate_transmission_error",
        "agma_contact",
        "agma_bending",
        "iso_contact",
        "iso_root",
        "elements_across_patch",
        "error_bars",
        "omitted_pairs",
        "edge_contact",
        "edge_root_stress",
    ]
    between = [
        f"solvers_{name}"
        for name in ("pressure", "root_stress", "transmission_error", "load_share")
    ]
    found = check_all(problem(), [], both)
    kinds = {kind: {each.name for each in found if each.kind == kind} for kind in ("solution", "design")}  # fmt: skip
    assert kinds == {"design": {"fillet_interference", *own[-2:]}, "solution": {*own[:-2], *between}}  # fmt: skip
    assert [(each.solver, each.name) for each in found] == [
        (None, "fillet_interference"), *((solver, name) for solver in "ab" for name in own), *((None, name) for name in between)
    ]  # fmt: skip


@pytest.mark.parametrize("count", [0, 2])
def test_fillet_interference(count):
    found = [Diagnosis("undercut", ""), *[Diagnosis("tip-to-fillet interference", "")] * count]
    (check,) = check_all(problem(), found, [])
    assert (check.value, check.reference, check.tolerance, check.passed) == (count, 0, 0, not count)


@AROUND
def test_torque_balance(share, passed):
    check = checks(with_state(solved(130), gear_torque=82 * (1 + 0.005 * share)))["torque_balance"]
    assert (check.reference, check.passed) == (approx(82), passed)


def test_a_balance_that_the_solver_enforces_is_no_check():
    class Enforcing(Named):
        enforces_torque = True

    check = checks(replace(solved(130), solver=Enforcing()))["torque_balance"]
    assert (check.passed, check.routine) == (None, True)


@AROUND
def test_the_headline_pressure_answers_for_itself(share, passed):
    headline = cylinders(130, curvature())[0] * (1 + 0.05 * share)
    check = checks(with_cycle(solved(130), max_pressure=headline))["hertz_pressure"]
    assert (check.value, check.passed) == (headline, passed)


@AROUND
def test_hertz_pressure(share, passed):
    hertz = cylinders(130, curvature())[0]
    peak = replace(solved(130).readings[0][0].regular, pressure=hertz * (1 + 0.05 * share))
    check = checks(with_last_reading(solved(130), regular=peak))["hertz_pressure"]
    assert (check.value, check.reference, check.passed) == (
        peak.pressure,
        approx(hertz, rel=1e-3),
        passed,
    )


@pytest.mark.parametrize(("load", "counts"), [(29.5, False), (30.5, True)])
def test_a_main_pair_carries_three_tenths_of_the_heaviest(load, counts):
    found = checks(with_last_reading(solved(100, load, angle=PITCH / 2), hertz=1.0, cells_across=2))
    assert (found["hertz_pressure"].failed, found["elements_across_patch"].failed) == (
        counts,
        counts,
    )


@pytest.mark.parametrize(("line_load", "counts"), [(29, False), (31, True)])
def test_the_light_end_of_a_line_whose_load_lies_in_a_zone_is_no_main_contact(line_load, counts):
    light = np.where(FACE > 7.9, 100, line_load)
    both = {0: position(problem().pair, {-1: 80, 0: light}, PITCH / 2)}
    found = checks(with_last_reading(summarise(problem(), Named(), both), cells_across=2))
    assert found["elements_across_patch"].failed == counts


@pytest.mark.parametrize("overlap", [1e-6, 0.5, 0.999])
def test_agma_contact_follows_the_rating_point_as_the_overlap_grows(overlap):
    """AGMA's stress is Hertz's, for a line that grows from the face to ε_α faces with the overlap."""
    made = problem(pair__helix_angle=math.degrees(math.asin(overlap * math.pi / 8)))
    pair = made.pair
    length = 16 * (1 + overlap * (pair.transverse_contact_ratio - 1))
    load = made.normal_force * math.cos(pair.pinion.base_helix_angle) / length
    solution = with_last_reading(solved(130), max_regular_line_load=load)
    check = checks(with_cycle(solution, covers_pitch=True), made=made)["agma_contact"]
    assert check.value == approx(check.reference, rel=0.015)


def test_what_does_not_apply_at_a_kink_or_an_edge():
    names = "hertz_pressure", "elements_across_patch", "agma_contact"
    kink, edge = (
        checks(with_last_reading(solved(130), **{key: None})) for key in ("hertz", "regular")
    )
    assert [kink[name].passed for name in names] == [None, True, True]
    assert [edge[name].passed for name in names] == [None, None, None]


@pytest.mark.parametrize(("cells", "passed"), [(4, False), (5, True)])
def test_elements_across_patch(cells, passed):
    check = checks(with_last_reading(solved(130), cells_across=cells))["elements_across_patch"]
    assert (check.value, check.reference, check.tolerance, check.passed) == (cells, 5, 0, passed)


@pytest.mark.parametrize(
    ("edge", "regular", "passed"),
    [(1099, 1000, True), (1101, 1000, False), (None, 1000, True), (0.5, None, False)],
)
def test_edge_contact(edge, regular, passed):
    check = checks(with_cycle(solved(130), edge_mean_pressure=edge, max_pressure=regular))[
        "edge_contact"
    ]
    assert (check.value, check.reference, check.tolerance, check.passed) == (
        edge or 0,
        regular or 0,
        0.1,
        passed,
    )


@AROUND
def test_agma_contact_is_hertz_at_the_lowest_point_of_single_contact(share, passed):
    rated, ratio = cylinders(FORCE / 16, curvature(TIP_ROLL - BASE * PITCH))[0], 1 + 0.2 * share
    both = with_last_reading(
        solved(100, 50, angle=PITCH / 2), max_regular_line_load=FORCE / 16 * ratio**2
    )
    solution = with_state(with_cycle(both, covers_pitch=True), load_share=[0.1, 0.9])
    solution.readings[0][0] = replace(solution.readings[0][0], max_regular_line_load=10)
    check = checks(solution)["agma_contact"]
    assert (check.value, check.reference, check.passed) == (
        approx(rated * ratio),
        approx(rated),
        passed,
    )


def test_agma_contact_of_a_helical_pair_is_at_the_mean_radius():
    """With an overlap ratio of 2, the lines' length is ε_α b / cos β_b at every position."""
    made = problem(
        pair__helix_angle=30, pinion__face_width=8 * math.pi, gear__face_width=8 * math.pi
    )
    length = (
        made.pair.transverse_contact_ratio
        * 8
        * math.pi
        / math.cos(made.pair.pinion.base_helix_angle)
    )
    check = checks(
        with_last_reading(solved(130), max_regular_line_load=made.normal_force / length), made=made
    )["agma_contact"]
    assert check.value == approx(check.reference, rel=1e-4)


@AROUND
@pytest.mark.parametrize("member", ["pinion", "gear"])
def test_agma_bending_leaves_out_the_rim_factor(member, share, passed):
    solid = rate_agma(problem().pair, 40e3, Service())
    thin = problem(**on_both(rim_thickness=3.5, rim_support="rigid"))
    stresses = {}
    for gear, rated in zip(thin.pair.members, solid.members, strict=True):
        # On a spur gear, AGMA with the elastic notch is the plane solution for the whole load.
        radius = agma_plane_stress(gear, rated)[0]
        stresses[gear.name] = PlateTeeth(thin.pair, gear).plane_tension(radius) * FORCE / 16
    given = {name: each * (1 + 0.3 * share * (name == member)) for name, each in stresses.items()}
    check = checks(with_tensions(solved(130), **given), made=thin)["agma_bending"]
    assert (check.reference, check.passed) == (approx(stresses[member]), passed)


@AROUND
@pytest.mark.parametrize("member", ["pinion", "gear"])
def test_iso_root_leaves_out_the_rim_factor(member, share, passed):
    solid = rate_iso(problem().pair, 40e3, IsoFactors())
    stresses = {"pinion": solid.pinion.sigma_F0, "gear": solid.gear.sigma_F0}
    given = {name: each * (1 + 0.3 * share * (name == member)) for name, each in stresses.items()}
    thin = problem(**on_both(rim_thickness=3.5, rim_support="rigid"))
    check = checks(with_tensions(solved(130), **given), made=thin)["iso_root"]
    assert (check.reference, check.passed) == (approx(stresses[member]), passed)


@AROUND
@pytest.mark.parametrize("angle", [0.0, -PITCH / 5])
def test_iso_contact_is_hertz_at_the_pitch_point_times_z_epsilon(angle, share, passed):
    factor = math.sqrt((4 - problem().pair.transverse_contact_ratio) / 3)
    ratio = 1 + 0.25 * share
    check = checks(solved(FORCE / 16 * (factor * ratio) ** 2, angle=angle))["iso_contact"]
    nominal = factor * cylinders(FORCE / 16, curvature())[0]
    assert (check.value, check.reference, check.passed) == (
        approx(nominal * ratio, rel=2e-3),
        approx(nominal),
        passed,
    )


@pytest.mark.parametrize(
    ("keys", "covers", "share", "applies", "words"),
    [
        ({}, True, 0.995, (True, True), "Root tension"),
        ({}, False, 0.995, (True, False), "worst position"),
        ({}, True, 0.985, (False, False), "single contact"),
        ({"pair__helix_angle": 22}, True, 1, (False, False), "full overlap"),
        ({"pair__helix_angle": 30}, False, 0.5, (True, True), "Root tension"),
        ({"pair__helix_angle": 31}, False, 0.5, (True, False), "above 30°"),
        ({"pair__skew": 0.01}, True, 1, (False, False), "misaligned"),
        ({"pair__helix_angle": 30, "gear__material__youngs_modulus": 68e3}, True, 1, (False, False), "unlike"),
    ],
)  # fmt: skip
def test_where_iso_applies(keys, covers, share, applies, words):
    solution = with_state(
        with_cycle(solved(130), covers_pitch=covers), load_share=[1 - share, share]
    )
    solution = replace(solution, solved=[position(problem(**keys).pair, {0: 130})])
    by_name = checks(solution, made=problem(**keys))
    found = [by_name["iso_contact"], by_name["iso_root"]]
    assert tuple(check.passed is not None for check in found) == applies
    assert all(check.routine == (check.passed is None) for check in found)
    assert words in found[1].note


@pytest.mark.parametrize(
    ("keys", "covers", "share", "applies", "words"),
    [
        ({}, False, 0.995, (True, False), "worst position"),
        ({}, False, 0.985, (False, False), "worst position"),
        ({"analysis__tooth_pairs": 1}, False, 1, (True, False), "worst position"),
        ({"pair__helix_angle": 22}, False, 1, (False, False), "worst position"),  # overlap 0.95
        ({"pair__helix_angle": 24}, False, 0.5, (True, True), "Root tension"),  # 1.04
        ({"pair__helix_angle": 26}, False, 0.5, (True, False), "25° helix"),
        (
            {"pair__helix_angle": 22, "analysis__tooth_pairs": 2},
            True,
            1,
            (False, False),
            "limits them",
        ),
        (LONG_PATH, True, 0.995, (True, True), "Root tension"),
        (LONG_PATH, True, 0.985, (False, False), "single contact"),
        ({"pair__skew": 0.01}, True, 1, (False, False), "misaligned"),
        ({"pair__inclination": 0.01}, True, 1, (False, False), "misaligned"),
        ({"gear__modifications__lead_crowning": 0.005}, True, 1, (False, False), "crowned"),
        ({"pinion__teeth": 12}, True, 1, (True, False), "base circle"),
    ],
)
def test_where_agma_applies(keys, covers, share, applies, words):
    solution = with_state(
        with_cycle(solved(130), covers_pitch=covers), load_share=[1 - share, share]
    )
    found = checks(solution, made=problem(**keys))
    assert (
        tuple(found[name].passed is not None for name in ("agma_contact", "agma_bending"))
        == applies
    )
    assert words in found["agma_bending"].note
    assert applies[0] or words in found["agma_contact"].note


@pytest.mark.parametrize(
    ("loads", "loaded_te", "tooth_pairs", "expected"),
    [
        ({-1: 100}, 0.0029, None, (0, 0, 0, True)),
        ({-1: 100}, 0.0031, None, (1, 0, 0, False)),
        ({-1: 100, 0: 1}, 0.0031, None, (0, 0, 0, True)),
        ({0: 100}, 0.001, None, (1, 0, 0, False)),
        ({-1: 100}, 0.0029, 1, (0, 0, 0, True)),
        ({-1: 100}, 0.0031, 1, (None,) * 4),
    ],
)
def test_omitted_pairs(loads, loaded_te, tooth_pairs, expected):
    """Relief opens a gap of 3 µm on pair 0, and none on pair -1. `loaded_te` is beyond the hubs' twist."""
    length = 2 * (TIP_ROLL - PITCH_ROLL - BASE * PITCH / 2)
    made = problem(
        pinion__modifications__tip_relief=0.006, pinion__modifications__tip_relief_length=length
    )
    loaded_te += FORCE * sum(map(hub_twist, made.pair.members))
    solution = replace(solved(130), solved=[position(made.pair, loads, PITCH / 2, loaded_te)])
    check = checks(solution, made=replace(made, tooth_pairs=tooth_pairs))["omitted_pairs"]
    assert (check.value, check.reference, check.tolerance, check.passed) == expected


def test_with_every_pair_in_the_model_none_is_left_to_check():
    loads = tuple(replace(solved(130).solved[0].loads[0], tooth=tooth) for tooth in range(-2, 3))
    solution = replace(solved(130), solved=[replace(solved(130).solved[0], loads=loads)])
    check = checks(solution)["omitted_pairs"]
    assert (check.passed, check.routine) == (None, True)

"""On solved pairs, the solution checks pass what is sound and catch what is not."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from pytest import approx

from gearfea.pipeline import load_case
from gearfea.pipeline._model._setup import set_up
from gearfea.post import check_all
from gearfea.post.checks._checks import CHECKS, _hertz
from gearfea.post.checks._plates import plate_root_stress, plate_transmission_error
from gearfea.solvers import silent
from gearfea.solvers.influence import Influence
from gearfea.surfaces import first_touch
from gears import SPUR, ordinary_cases
from positions import Named, summarise
from tables import ROOT

BORES = {"pinion.rim_thickness": 14.0, "gear.rim_thickness": 33.0}
SIDES = np.array([-1, 1])
KINDS = {
    "unmodified spur": 0,
    "relieved spur": 1,
    "parabolic, crowned and skewed helical": 3,
    "unmodified helical ring": 8,
    "relieved, crowned and skewed helical": 10,
}


def solve(source, overrides):
    problem = set_up(load_case(source, overrides)).problem
    return problem, dict(Influence().solve(problem, range(len(problem.angles)), None, silent))


@cache
def ordinary():
    return list(ordinary_cases(1, max(KINDS.values()) + 1))


@cache
def solved(kind):
    if kind in KINDS:
        return solve(ordinary()[KINDS[kind]], {"analysis.positions": 4, "analysis.mesh": "draft"})
    iron = {"gear.material.youngs_modulus": 110e3}
    return solve(SPUR, {"analysis.positions": [0.0, -4.0, 0.9, 9.0], **BORES, **iron})


def checked(problem, positions):
    found = check_all(problem, [], [summarise(problem, Influence(), positions)])
    return {check.name: check for check in found if check.kind == "solution"}


def failed(problem, positions):
    return {name for name, check in checked(problem, positions).items() if check.failed}


def pressures(position, factor):
    loads = tuple(replace(load, pressure=factor * load.pressure) for load in position.loads)
    return replace(position, loads=loads)


def fillet_stresses(position, factor):
    fillets = tuple(
        replace(each, largest=factor * each.largest, smallest=factor * each.smallest)
        for each in position.fillets
    )
    return replace(position, fillets=fillets)


def loaded_tes(position, factor):
    return replace(position, loaded_te=factor * position.loaded_te)


CATCHERS = {
    pressures: _hertz,
    fillet_stresses: plate_root_stress,
    loaded_tes: plate_transmission_error,
}


@pytest.mark.slow
@pytest.mark.parametrize("fault", [None, *CATCHERS])
@pytest.mark.parametrize("kind", [*KINDS, "bores and unlike materials"])
def test_a_scaled_solution_fails_a_check_and_a_sound_one_none(kind, fault):
    problem, positions = solved(kind)
    if fault is None:
        assert failed(problem, positions) == set()
        return
    for factor in 0.75, 1.33:
        scaled = {index: fault(each, factor) for index, each in positions.items()}
        (check,) = CATCHERS[fault](problem, summarise(problem, Influence(), scaled))
        assert CATCHERS[fault] in CHECKS
        assert check.failed


@pytest.fixture(scope="module")
def spur():
    problem, positions = solved("unmodified spur")
    return problem, summarise(problem, Influence(), positions)


@pytest.mark.parametrize(("ratio", "passed"), [(0.84, False), (0.86, True), (1.14, True), (1.16, False)])  # fmt: skip
@pytest.mark.parametrize(("member", "key"), [("pinion", "root_tension"), ("gear", "root_compression")])  # fmt: skip
def test_the_headline_root_stress_has_15_percent(spur, member, key, ratio, passed):
    problem, solution = spur

    def check(stress):
        changed = replace(getattr(solution.cycle, member), **{key: stress})
        cycle = replace(solution.cycle, **{member: changed})
        return next(plate_root_stress(problem, replace(solution, cycle=cycle)))

    reference = check(0.0).reference
    assert reference == approx(getattr(getattr(solution.cycle, member), key), rel=0.04)
    assert check(ratio * reference).passed == passed


@pytest.mark.parametrize("key", ["transmission_error_mean", "transmission_error_peak_to_peak"])
def test_the_headline_error_and_ripple_answer_for_themselves(spur, key):
    problem, solution = spur
    wrong = getattr(solution.cycle, key) + 0.4 * solution.cycle.transmission_error_mean
    changed = replace(solution, cycle=replace(solution.cycle, **{key: wrong}))
    assert next(plate_transmission_error(problem, changed)).failed


@pytest.mark.parametrize(
    ("changes", "has_friction", "words"),
    [({"neighbor_teeth": 0}, False, "lone tooth"), ({"friction": 0.1}, True, "no friction")],
)
def test_where_the_plates_do_not_apply(spur, changes, has_friction, words):
    problem, solution = replace(spur[0], **changes), replace(spur[1], solver=Named(has_friction=has_friction))  # fmt: skip
    for check in plate_root_stress, plate_transmission_error:
        (found,) = check(problem, solution)
        assert found.passed is None
        assert words in found.note


def test_thrust_dishes_a_solid_helical_gear_as_it_does_the_plates_disc():
    """The dishing is over half of this pair's transmission error."""
    keys = {"pair.helix_angle": 25, "gear.teeth": 110, "gear.rim_thickness": 95.0}
    check = checked(*solve(SPUR, keys | {"analysis.mesh": "draft"}))["plate_transmission_error"]
    assert check.value == approx(check.reference, rel=0.08)


def test_a_steep_flank_raises_no_alarm():
    """AGMA's own K_f puts its bending stress at under two thirds of the solved one."""
    found = checked(*solve(ROOT / "tests/fixtures/faults/steep-flank-false-alarm.toml", {}))
    assert [name for name, check in found.items() if not check.passed] == [
        "torque_balance",
        "error_bars",
    ]
    assert not any(check.failed for check in found.values())
    assert found["agma_bending"].value == approx(found["agma_bending"].reference, rel=0.06)


def test_the_peak_at_a_helical_face_end_is_not_held_to_agma():
    problem, positions = solve("chen-tsay-involute", {"analysis.positions": 24})
    found = checked(problem, positions)
    assert [found[name].passed for name in ("agma_bending", "iso_root")] == [True, True]
    assert found["iso_root"].value == approx(found["iso_root"].reference, rel=0.06)


def test_a_hubs_twist_closes_no_gap_but_a_pair_left_out_is_still_found():
    problem, positions = solved("bores and unlike materials")
    gaps = [
        first_touch(problem.pair, each.angle + problem.pair.pinion.pitch_angle * (SIDES + each.loads[0].tooth)).gap.min() - each.loaded_te
        for each in positions.values()
        if len(each.loads) == 1
    ]  # fmt: skip
    assert min(gaps) < 0  # the whole transmission error would close one
    assert checked(problem, positions)["omitted_pairs"].passed
    shared = next(each for each in positions.values() if len(each.loads) == 2)
    assert "omitted_pairs" in failed(problem, {0: replace(shared, loads=shared.loads[:1])})

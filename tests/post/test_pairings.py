"""Pitch errors: the worst pairing and the revolution, against solving each and closed forms."""

import math

import numpy as np
import pytest
from pytest import approx

from drawn import figures_of
from gearfea.pipeline import load_case, run
from gearfea.pipeline._study._columns import cells
from gears import SPUR, case, pair, random_setups
from kinds import kind
from pairings import brute_force, curve_at, peaks, random_errors
from tables import check

# The gear has twice the pinion's teeth, so 24 pairings are all that there are.
SMALL = {
    "pair": {"normal_module": 2.0, "pressure_angle": 25.0},
    "pinion": {"teeth": 12, "face_width": 8.0},
    "gear": {"teeth": 24, "face_width": 8.0},
    "load": {"torque": 14.0},
    "analysis": {"mesh": "draft"},
}
_RNG = np.random.default_rng(5)
ERRORS = {f"{g.name}.pitch_errors": random_errors(_RNG, g, 6) for g in pair(SMALL).members}


def cycle_of(result):
    return result["solutions"]["influence"]["cycle"]


@pytest.fixture(scope="module")
def small(tmp_path_factory):
    folder = tmp_path_factory.mktemp("pairings")
    return run(load_case(SMALL, ERRORS), folder), folder


@pytest.mark.slow
def test_the_worst_pairing_and_the_curve_are_those_of_solving_every_pairing(small):
    cycle = cycle_of(small[0])
    turn, ripple = cycle["revolution"], cycle["transmission_error_peak_to_peak"]
    assert (turn["pairings"], turn["member"], cycle["covers_pitch"]) == (24, "gear", True)
    worst = turn["worst_pairing"]["pinion_angle"] / 30
    rows = small[0]["solutions"]["influence"]["positions"]
    bent = max(rows, key=lambda row: row["pinion"]["root_tension"])["pinion_angle"] / 30
    # Every pairing at two peaks' phases, and at one of its own.
    every = np.arange(24)
    turns = np.concatenate([worst + every, bent + every, every + 0.382 * every % 1])
    brute = brute_force(load_case(SMALL, ERRORS), turns)
    assert brute[:, :2].max(axis=0) == approx(peaks(cycle)[:2], rel=0.002)
    assert (brute[:, :5] < 1.005 * peaks(cycle)).all()
    assert np.ptp(brute[:24, 0]) > 0.1 * cycle["max_pressure"]  # the pairing matters
    assert curve_at(turn, turns, 12) == approx(brute[:, 5], abs=0.04 * ripple)
    assert 0.9 * ripple < np.ptp(brute[:, 5]) < 1.005 * ripple
    assert cycle["uncertainty"]["pinion"]["root_tension"] < 0.1 * peaks(cycle)[1]
    assert not [c for c in small[0]["checks"] if c["kind"] == "solution" and c["passed"] is False]


@pytest.mark.slow
def test_numbering_the_named_teeth_first_changes_only_the_names(small):
    before = cycle_of(small[0])
    worst, keys = before["revolution"]["worst_pairing"], {}
    assert worst["gear_tooth"] != 1
    for name in "pinion", "gear":
        errors = ERRORS[f"{name}.pitch_errors"]
        keys[f"{name}.pitch_errors"] = np.roll(errors, 1 - worst[f"{name}_tooth"]).tolist()
    after = cycle_of(run(load_case(SMALL, keys)))
    turn = after["revolution"]
    assert (turn["worst_pairing"]["pinion_tooth"], turn["worst_pairing"]["gear_tooth"]) == (1, 1)
    assert abs(turn["worst_pairing"]["pinion_angle"]) < 30  # where the reference teeth mesh
    assert peaks(after) == approx(peaks(before), rel=1e-3)
    for name in "mean", "peak_to_peak", "harmonics":
        key = f"transmission_error_{name}"
        assert after[key] == approx(before[key], rel=1e-3, abs=0.01)


def test_the_report_and_a_study_show_the_revolution(small):
    turn, drawn = cycle_of(small[0])["revolution"], figures_of(small[1])
    _, (angles, errors) = drawn["Transmission error over the worst turn of the gear"].lines()
    assert (angles.max(), np.ptp(errors)) == approx((720, turn["peak_to_peak"]), rel=0.03)
    first = drawn["Spectrum by the pinion's turn"].lines()[0]
    assert first[1].max() == approx(turn["pinion"]["once_a_turn"], rel=0.02)
    row = cells(small[0], "run")
    assert row["revolution_peak_to_peak"] == approx(turn["peak_to_peak"])
    assert row["worst_pairing_gear_tooth"] == turn["worst_pairing"]["gear_tooth"]


def test_runout_is_a_sine_once_a_turn():
    """An eccentricity e moves the flanks by e sin θ along the line of action. It is measured along
    the circle one module from the tips, at a radius of 24 mm."""
    runout, base = 0.004, 24 * math.cos(math.radians(25))
    errors = runout * 24 / base * np.sin(2 * np.pi * np.arange(24) / 24)
    turn = cycle_of(run(load_case(SMALL, {"gear.pitch_errors": errors})))["revolution"]
    amplitudes = turn["gear"]["spectrum"]["amplitudes"]
    assert turn["gear"]["once_a_turn"] == approx(1e3 * runout, rel=0.01)
    assert max(amplitudes[1:20]) < 0.01 * amplitudes[0]
    assert np.argmax(amplitudes[1:]) + 2 == 24
    assert turn["pinion"]["spectrum"] is None
    assert turn["peak_to_peak"] == approx(2e3 * runout + turn["peak_to_peak_without_errors"], 0.05)


def test_given_positions_say_that_they_miss_most_teeth():
    result = run(case(SMALL, analysis__positions=4, pinion__pitch_errors=[0.0, 0.005]))
    assert not cycle_of(result)["covers_pitch"]
    assert "revolution" not in cycle_of(result)
    assert any("only for the teeth at the positions solved" in w for w in result["warnings"])
    assert check(result, "agma_bending")["passed"] is None
    assert check(result, "plate_transmission_error")["passed"]


def test_a_double_helical_pair_many_turns_on_is_the_same_pair():
    erring = kind("double helical", pinion__pitch_errors=[0.0, 0.006], analysis__mesh="draft")
    first, later = brute_force(erring, np.array([0.3, 0.3 + 23 * 46]))
    assert later == approx(first, rel=1e-3)


def test_a_random_pair_only_trails_by_an_error_that_all_its_teeth_share():
    for each in random_setups(1601, 1):
        keys, gear = {"analysis__mesh": "draft"}, each.pair.pinion
        late = case(each.case, pinion__pitch_errors=[0.002] * gear.teeth, **keys)
        (before,), (after,) = (brute_force(c, np.ones(1)) for c in (case(each.case, **keys), late))
        assert after[:5] == approx(before[:5], rel=1e-3)
        along_normal = gear.base_radius * math.cos(gear.base_helix_angle)
        assert after[5] - before[5] == approx(2 * along_normal / (gear.tip_radius - gear.module), 1e-3)  # fmt: skip


def test_errors_of_zero_and_a_class_alone_change_no_solve():
    assert pair(SPUR, pinion__pitch_errors=[0.0, 0.0], gear__accuracy=9).pitch_gaps is None

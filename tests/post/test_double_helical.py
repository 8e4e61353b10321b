"""Double helical pairs, against one half alone, a mirror, statics and a hand calculation."""

import math

import numpy as np
import pytest
from pytest import approx

from gearfea.pipeline import InputError, load_case, rate, root, run
from kinds import RELIEVED, kind, random_doubles
from supports import shaft

DRAFT = {"analysis__mesh": "draft"}


def double(**keys):
    return kind("double helical", **DRAFT | RELIEVED | keys)


def solved(case):
    result = run(case)
    failed = [
        c["name"] for c in result["checks"] if c["kind"] == "solution" and c["passed"] is False
    ]
    assert not failed
    (solution,) = result["solutions"].values()
    return solution["cycle"] | {"te": solution["positions"][0]["transmission_error"]}


def figures(cycle):
    roots = [cycle[member]["root_tension"] for member in ("pinion", "gear")]
    return [cycle["max_pressure"], cycle["te"], *roots]


def test_a_wide_gap_gives_one_half_at_half_the_torque():
    widths = {"pinion__face_width": 108.0, "gear__face_width": 108.0}
    both = double(**widths, pair__double_helical_gap=60.0)
    widths = dict.fromkeys(widths, 24.0)
    half = double(**widths, pair__double_helical_gap=None, load__torque=150.0)
    cycle = solved(both)
    # The rim goes on under the gap, and stiffens each half's inner end.
    assert figures(cycle) == approx(figures(solved(half)), rel=0.03)
    assert cycle["halves"]["plus_share"] == approx(0.5, abs=1e-6)
    assert cycle["halves"]["thrust"] == approx(0, abs=1e-3)
    assert rate(both)["iso"] == rate(half)["iso"]


def test_floating_evens_the_halves_by_the_shift_that_closes_their_step():
    held = solved(double(pair__skew=0.01, pair__floating="none"))["halves"]
    free = solved(double(pair__skew=0.01))["halves"]
    assert held["plus_share"] > 0.58 and held["axial_shift"] == 0
    base_helix = math.asin(math.sin(math.radians(27)) * math.cos(math.radians(20)))
    tangential = 300e3 / (23 * 3 / math.cos(math.radians(27)) / 2)
    thrust = (2 * held["plus_share"] - 1) * tangential * math.tan(math.radians(27))
    assert abs(held["thrust"]) == approx(thrust, rel=0.02)
    assert free["plus_share"] == approx(0.5, abs=2e-3) and free["thrust"] == approx(0, abs=1e-3)
    # The halves' middles are 33 mm apart, and a shift opens one as much as it closes the other.
    step = 33e3 * math.radians(0.01) * math.cos(math.radians(20)) * math.cos(math.radians(27))
    assert abs(free["axial_shift"]) == approx(step / 2 / math.sin(base_helix), rel=0.15)


def test_the_opposite_skew_gives_the_mirror_image():
    first, second = (
        solved(double(pair__skew=skew, pair__floating="none")) for skew in (0.008, -0.008)
    )
    assert figures(first) == approx(figures(second), rel=1e-4)
    assert first["halves"]["plus_share"] == approx(second["halves"]["minus_share"], rel=1e-4)
    loads = [each["face_load"]["line_load"] for each in (first, second)]
    assert loads[0] == approx(loads[1][::-1], rel=1e-3, abs=0.1)


def test_a_lead_slope_is_mirrored():
    load = solved(double(pinion__modifications__lead_slope=0.01))["face_load"]
    z, line_load = np.array(load["z"]), np.array(load["line_load"])
    assert line_load == approx(line_load[::-1], rel=1e-3, abs=0.1)
    plain = np.array(solved(double())["face_load"]["line_load"])
    # The slope takes material from each half's outer end, and so moves the load inward.
    assert np.average(np.abs(z), weights=line_load) < np.average(np.abs(z), weights=plain) - 1


def test_wind_up_loads_the_nearer_half_unless_the_pinion_floats():
    bearings = shaft([[-70, 90, 40]], [-50, 50], 90)
    held = solved(double(pinion__shaft=bearings, pair__floating="none"))
    assert held["halves"]["plus_share"] > 0.51
    forces = np.array([each["force"] for each in held["pinion"]["bearings"]])
    assert forces[:, 2].sum() == approx(-held["halves"]["thrust"], rel=1e-3)
    loose = bearings | {"bearings": [{"z": -50}, {"z": 50}]}
    assert solved(double(pinion__shaft=loose))["halves"]["plus_share"] == approx(0.5, abs=2e-3)


def test_root_takes_one_half():
    found = root(double())["root"]
    half = double(
        pinion__face_width=24.0,
        gear__face_width=24.0,
        pair__double_helical_gap=None,
        load__torque=150.0,
    )
    assert found["fem"]["stress"] == approx(root(half)["root"]["fem"]["stress"], rel=1e-9)


@pytest.mark.slow
@pytest.mark.parametrize("data", list(random_doubles(1216, 2)))
def test_random_pairs_pass_their_checks_and_carry_their_torque(data):
    case = load_case(data, {"analysis.mesh": "draft", "analysis.positions": [1.0]})
    result = run(case)
    (state,) = result["solutions"]["influence"]["positions"]
    assert not [c for c in result["checks"] if c["kind"] == "solution" and c["passed"] is False]
    ratio = data["gear"]["teeth"] / data["pinion"]["teeth"]
    assert state["gear_torque"] == approx(ratio * data["load"]["torque"], rel=1e-6)
    if data["pair"]["floating"] != "none":
        assert abs(state["halves"]["thrust"]) < 1e-6 * state["normal_force"]


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"pair__double_helical_gap": 60.0}, "double_helical_gap = 60 mm leaves no teeth"),
        ({"pair__helix_angle": 0.0}, "needs a helix. Give pair.helix_angle"),
        ({"pair__axial_offset": 1.0}, "pair.axial_offset = 1 mm cannot go with"),
        (
            {"pair__double_helical_gap": None, "pair__floating": "gear"},
            'pair.floating = "gear" needs a double helical pair',
        ),
        (
            {"pair__floating": "pinion", "pinion__shaft": shaft([[-70, 90, 40]], [-50, 50], 90)},
            "contradicts pinion.shaft.bearings",
        ),
    ],
)
def test_bad_input_names_its_key(keys, message):
    with pytest.raises(InputError, match=message):
        rate(double(**keys))

"""The verdict over a whole duty: what counts in it, what it names, and the rated torques."""

import math

import pytest
from lives import both, lasting
from pytest import approx

from gearfea.pipeline import load_case, rate, root, run
from gearfea.pipeline._model._setup import set_up
from gearfea.post import hertz_of
from gearfea.solvers import _contact_search as _survey
from gears import SPUR, case
from tables import check

ALLOWED = both(material__allowable_contact_stress=1550, material__allowable_bending_stress=450)
LINES = {"analysis__solver": "lines", "analysis__positions": "auto", "analysis__mesh": "draft"}
OIL = {"lubricant__viscosity_100": 19, "lubricant__temperature": 70, "lubricant__fzg_stage": 12}
OIL["lubricant__permissible_lambda"] = 0.1
SHAFT = {"sections": [[-40, 90, 22]], "bearings": [{"z": -30}, {"z": 50}], "torque_at": 90}


def bins(*rows):
    return [dict(zip(("torque", "speed", "hours"), row, strict=True)) for row in rows]


def cycle(result):
    return next(iter(result["solutions"].values()))["cycle"]


def test_a_torque_beside_a_spectrum_meets_the_static_limits():
    keys = ALLOWED | {"load__spectrum": bins((20.0, 1500.0, 1e4)), "load__torque": 400.0}
    result = rate(lasting(**keys))
    few = rate(lasting(**ALLOWED, load__torque=400.0, **both(load_cycles=1)))
    assert result["spectrum"]["pinion"]["S_H"] > 1 > result["safety"]["lowest"]
    assert result["safety"]["bin"] is None
    for name in "pitting_safety", "bending_safety", "agma_pitting_safety", "agma_bending_safety":
        assert check(result, name)["value"] == approx(check(few, name)["value"]), name


def test_agma_sums_its_damage_on_its_own_curve():
    """Beyond 1e7 cycles N = (σ / (1.4488 σ_HP))^(-1 / 0.023), and σ goes with √T."""
    rows = bins((60.0, 1500.0, 2000.0), (54.0, 1500.0, 20000.0))
    found = rate(case(**ALLOWED, load={"spectrum": rows}))["agma"]["pinion"]
    stresses = [found["S_H"] * found["contact_stress"] * math.sqrt(e["torque"] / 60) for e in rows]
    lives = [(each / (1.4488 * 1550)) ** (-1 / 0.023) for each in stresses]
    assert sum(9e4 * r["hours"] / n for r, n in zip(rows, lives, strict=True)) == approx(
        1, rel=0.01
    )


def test_agma_bends_a_root_both_ways_in_a_reversing_spectrum():
    forward, back = (60.0, 1500.0, 100.0), (-60.0, 1500.0, 100.0)
    one, two = (
        rate(case(**ALLOWED, load={"spectrum": bins(*rows)}))["agma"]["gear"]
        for rows in ([forward], [forward, back])
    )
    assert (two["S_F"], two["S_H"]) == approx((0.7 * one["S_F"], one["S_H"]))


@pytest.mark.parametrize("standard", ["iso", "agma"])
@pytest.mark.parametrize("shares", [None, (1.0, 0.6, -0.4)], ids=["one torque", "spectrum"])
def test_at_the_rated_torque_the_lowest_factor_is_its_minimum(standard, shares):
    def at(torque):
        rows = shares and bins(*((each * torque, 900.0, 300 / each**2) for each in shares))
        keys = {f"{standard}__S_Hmin": 1.1, f"{standard}__S_Fmin": 1.5, "load__spectrum": rows}
        return rate(lasting(**ALLOWED, **keys, load__torque=torque, pair__helix_angle=15))

    rated = at(40.0)[standard]
    assert rated["rated_torque"] == min(rated[f"{m}_rated_torque"] for m in ("pitting", "bending"))
    for mode, least in ("pitting", 1.1), ("bending", 1.5):
        name = "agma_" * (standard == "agma") + f"{mode}_safety"
        assert check(at(rated[f"{mode}_rated_torque"]), name)["value"] == approx(least, rel=1e-3)


def test_a_limit_that_cannot_be_rated_fails_its_check():
    result = rate(lasting(lubricant=None))
    found = check(result, "pitting_safety")
    assert found["passed"] is False and "lubricant.viscosity_40" in found["note"]
    assert check(result, "bending_safety")["passed"] and result["iso"]["rated_torque"] is None
    found = check(rate(lasting(lubricant__fzg_stage=12)), "scuffing_safety")
    assert found["passed"] is False and "lubricant.temperature" in found["note"]


def test_agma_assumes_ordinary_gears_only_for_a_safety_factor():
    nominal, rated = (rate(case(load__speed=1500, **each)) for each in ({}, ALLOWED))
    given = rate(case(load__speed=1500, agma={"accuracy": 8, "gearing": "commercial"}, **ALLOWED))
    assert (nominal["agma"]["K_v"], nominal["agma"]["K_H"]) == (1, 1)
    assert rated["agma"] == given["agma"] and rated["agma"]["K_v"] > 1.05
    assert {"agma.accuracy", "agma.gearing"} <= {each["key"] for each in rated["assumed"]}


def test_a_spectrum_takes_a_lower_life_factor_and_a_higher_count_of_cycles_but_no_better_ones():
    def safety(**keys):
        found = rate(lasting(load__spectrum=bins((40.0, 1500.0, 1000.0)), **keys))
        return found["spectrum"]["pinion"]["S_H"], found["iso"]["pinion"]["S_H"]

    for worse in {"iso__Z_NT": 0.8}, {"pinion__load_cycles": 5e9}:
        assert safety(**worse)[0] == approx(safety(**worse)[1]) and safety(**worse) < safety()
    assert safety(iso__Z_NT=1.3)[0] == safety(pinion__load_cycles=10)[0] == safety()[0]


def test_too_much_crowning_earns_no_credit():
    def rated(crowning):
        return rate(lasting(**ALLOWED, pinion__modifications__lead_crowning=crowning))

    none, some, much = map(rated, (0.0, 0.006, 0.1))
    assert [each["agma"]["K_Hmc"] for each in (none, some, much)] == [1, 0.8, 1]
    assert some["iso"]["K_Hbeta"] < none["iso"]["K_Hbeta"] < 2 < much["iso"]["K_Hbeta"]


def test_iso_keeps_a_constant_load_as_it_is_in_every_bin():
    belt = {"z": 90, "force": [0, -8000, 0]}
    stiff = [each | {"radial_stiffness": 2e5} for each in SHAFT["bearings"]]

    def safety(load, *rows):
        shaft = SHAFT | {"loads": [load], "bearings": stiff}
        keys = {"pinion__shaft": shaft, "load__torque": rows[0][0], "load__spectrum": bins(*rows)}
        return rate(lasting(**keys))["spectrum"]["pinion"]["S_H"]

    peak, running = (60.0, 1500.0, 1e-3), (30.0, 1500.0, 2e4)
    constant, following = belt | {"constant": True}, belt | {"at_torque": 60}
    alone = [safety(each, running) for each in (constant, following)]
    assert [safety(each, peak, running) for each in (constant, following)] == approx(
        alone, rel=1e-3
    )
    assert (
        safety(belt, peak, running) == approx(min(alone), rel=1e-3) != approx(max(alone), rel=0.01)
    )


def test_pitch_errors_keep_the_oils_factors_in_the_verdict():
    plain, erring = (run(lasting(**LINES, **OIL, gear__pitch_errors=e)) for e in (None, [0, 0.004]))
    for name in "S_B", "S_lambda":
        assert 0 < cycle(erring)[name] <= cycle(plain)[name]
    assert check(erring, "scuffing_safety")["value"] <= cycle(erring)["S_B"]


@pytest.mark.slow
def test_an_overload_is_solved_and_so_finds_the_edges_that_it_loads():
    relief = {"tip_relief": 0.01, "tip_relief_shape": "parabolic", "lead_crowning": 0.002}
    keys = LINES | both(modifications=relief, accuracy=3) | {"iso__K_v": 1.0, "iso__f_ma": 0.0}
    keys["pair__helix_angle"] = 15
    light, factored, heavy = (
        cycle(run(lasting(**keys, **each)))["pinion"]
        for each in ({}, {"iso__K_A": 4.0}, {"load__torque": 160.0})
    )
    assert "S_H_edge" not in light
    assert factored["S_H_edge"] == heavy["S_H_edge"] is not None
    assert factored["S_H"] == approx(heavy["S_H"], rel=0.01)


def test_one_position_passes_no_design_check_of_the_load_and_has_no_ripple():
    result = run(lasting(**ALLOWED, analysis__mesh="draft"))
    passed = [c["name"] for c in result["checks"] if c["kind"] == "design" and c["passed"]]
    assert passed == ["fillet_interference"]
    whole = "transmission_error_peak_to_peak", "mesh_stiffness_mean", "tooth_stiffness_mean"
    assert [cycle(result)[each] for each in whole] == [None] * 3


def test_the_harmonics_and_their_phases_give_the_curve_back():
    result = run(case(**LINES | {"analysis__positions": 48}, pair__helix_angle=15))
    found, (solution,) = cycle(result), result["solutions"].values()
    waves = zip(
        found["transmission_error_harmonics"], found["transmission_error_phases"], strict=True
    )
    waves = list(enumerate(waves, 1))
    for each in solution["positions"]:
        turn = 20 * each["pinion_angle"]
        total = sum(size * math.cos(math.radians(k * turn + phase)) for k, (size, phase) in waves)
        assert total == approx(
            each["transmission_error"] - found["transmission_error_mean"],
            abs=0.05 * found["transmission_error_peak_to_peak"],
        )


@pytest.mark.slow
@pytest.mark.parametrize("solver", ["lines", "influence"])
def test_the_teeths_stiffness_does_not_feel_the_bearings(solver):
    def stiffness(rate):
        rows = [{"z": z, "radial_stiffness": rate} for z in (-30, 30)]
        shaft = rate and {"sections": [[-40, 40, 22]], "bearings": rows, "torque_at": 0}
        keys = LINES | {"analysis__solver": solver, "analysis__positions": 6}
        found = cycle(run(case(**keys, pinion__shaft=shaft)))
        return found["tooth_stiffness_mean"], found["mesh_stiffness_mean"]

    held, stiff, soft = map(stiffness, (None, 1e6, 5e4))
    assert held[0] == approx(held[1]) and soft[1] < 0.4 * stiff[1]
    assert soft[0] == approx(stiff[0], rel=0.01) == approx(held[0], rel=0.1)


def test_hertz_shares_the_load_between_the_pairs_in_mesh():
    wide = both(face_width=40) | {"pair__helix_angle": 30, "load__torque": 200}
    keys = wide | both(modifications__profile_crowning=0.003, modifications__lead_crowning=0.01)
    hertz = hertz_of(set_up(case(**keys)).problem)
    (solution,) = run(case(**keys, analysis__solver="lines"))["solutions"].values()
    assert hertz.load_share == approx(max(solution["positions"][0]["load_share"]), abs=0.05)
    assert hertz_of(set_up(case(**keys, analysis__tooth_pairs=1)).problem).load_share == 1


def test_the_standards_check_a_modified_pair_on_a_shaft_by_its_plain_twin():
    keys = {"pinion__modifications__lead_crowning": 0.01, "pair__skew": 0.02}
    plain, twin = (run(case(**LINES, **e)) for e in ({}, keys | {"pinion__shaft": SHAFT}))
    for name in "agma_contact", "agma_bending", "iso_contact", "iso_root":
        ours, theirs = check(twin, name), check(plain, name)
        assert ours["passed"] and ours["value"] / ours["reference"] == approx(
            theirs["value"] / theirs["reference"], rel=0.06
        )
        assert "unmodified, aligned" in ours["note"] and "aligned" not in theirs["note"]


@pytest.mark.parametrize("keys", [{}, {"pinion__shaft": SHAFT}], ids=["held", "on a shaft"])
def test_a_pair_that_the_survey_misses_is_added(monkeypatch, keys):
    made = case(SPUR, analysis__mesh="draft", analysis__positions=[2.6], load__torque=150, **keys)
    usual = run(made)
    monkeypatch.setattr(_survey, "_MARGIN", 0.1)
    monkeypatch.setattr("gearfea.solvers.influence._solve._WIDER", (12.5, 20))
    blind = run(made)
    assert check(blind, "omitted_pairs")["passed"] is not False
    assert cycle(blind)["max_pressure"] == approx(cycle(usual)["max_pressure"], rel=1e-3)


def test_the_plane_methods_fail_a_check_on_a_thin_free_rim():
    keys = {"pinion.rim_thickness": 3.0, "root.local": False}
    assert check(root(load_case(SPUR, keys)), "held_rim")["passed"] is False
    held = root(load_case(SPUR, keys | {"pinion.rim_support": "rigid"}))
    assert "held_rim" not in [each["name"] for each in held["checks"]]


@pytest.mark.slow
def test_an_assumed_web_earns_nothing_by_evening_out_a_skew():
    def pinion(**body):
        return cycle(run(lasting(**LINES, pair__skew=0.1, **body)))["pinion"]

    solid, thin = pinion(), pinion(gear__rim_thickness=4.0)
    assert thin["root_tension"] < 0.97 * solid["root_tension"]
    assert (thin["S_F"], thin["S_H"]) == approx((solid["S_F"], solid["S_H"]), rel=0.01)


def test_a_long_path_is_checked_under_a_load_that_leaves_it_single_contact():
    keys = both(teeth=90) | {"load__torque": 500}
    found = check(run(case(**LINES, **keys)), "agma_contact")
    assert found["passed"] and "sixteenth" in found["note"]

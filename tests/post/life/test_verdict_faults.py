"""Cases that once got a flattering verdict or a false alarm. Each file states its right answer."""

from functools import cache

import numpy as np
import pytest
from pytest import approx
from typer.testing import CliRunner

from gearfea.pipeline import load_case, planet, rate, run
from gearfea.pipeline._cli._commands import app
from tables import ROOT, check

pytestmark = pytest.mark.slow

FAULTS = ROOT / "tests/fixtures/faults"
LINES = {"analysis.solver": "lines"}
RELIEF = {"tip_relief": 0.02, "tip_relief_shape": "parabolic"}


def path(name):
    (found,) = FAULTS.glob(f"*/{name}.toml")
    return found


def given(name, keys=None):
    return load_case(path(name), keys)


@cache
def solved(name):
    return run(given(name))


def cycle(result):
    return next(iter(result["solutions"].values()))["cycle"]


def assumed(result):
    return {each["key"]: each["value"] for each in result["assumed"]}


def failed_solution_checks(result):
    return [c["name"] for c in result["checks"] if (c["kind"], c["passed"]) == ("solution", False)]


def exit_status(*arguments):
    return CliRunner().invoke(app, list(map(str, arguments))).exit_code


def test_agma_knows_of_idlers_meshes_and_the_mesh_load_factor():
    even, shared = (rate(given("agma-planet", {"iso.K_gamma": k}))["agma"] for k in (1.0, 1.2))
    assert (even["gear"]["S_F"], even["pinion"]["Z_N"]) == approx((0.975, 0.8792), rel=1e-3)
    assert shared["gear"]["S_F"] == approx(0.975 / 1.2, rel=1e-3)
    assert shared["gear"]["S_H"] == approx(even["gear"]["S_H"] / 1.2**0.5)


def test_agma_takes_its_life_from_a_spectrum_or_a_count_of_cycles():
    counted = {"load.spectrum": None, "load.torque": 330, "load.speed": 1500}
    counted["pinion.load_cycles"] = 9e8
    for keys in None, counted:
        found = rate(given("agma-spectrum", keys))["agma"]["pinion"]
        assert (found["S_H"], found["Z_N"]) == approx((0.955, 0.9017), rel=1e-3)


def test_the_class_counts_as_its_worst_pitch_error_does():
    own = cycle(solved("class-pitch-error"))["pinion"]
    assert (own["S_F"], own["S_H_clear_of_edges"]) == approx((2.37, 1.01), rel=0.01)
    # That tooth also digs in with a corner, which the search of all pairings finds too.
    worst = run(given("class-pitch-error", {"gear.pitch_errors": "worst"} | LINES))
    scale = own["sigma_H_clear_of_edges"] / cycle(worst)["max_pressure"]
    assert own["sigma_H"] == approx(scale * cycle(worst)["edge_mean_pressure"], rel=0.05)


def test_listing_one_gears_errors_leaves_its_mate_its_class():
    listed, plain = (run(given(n, LINES)) for n in ("an-error-improves-it", "class-pitch-error"))
    for name in "S_F", "S_H", "S_H_clear_of_edges":
        assert 0.8 < cycle(listed)["pinion"][name] / cycle(plain)["pinion"][name] < 1


def test_a_belt_does_not_slacken_because_the_spectrum_has_a_peak():
    running = {"load.spectrum": [{"torque": 150, "speed": 1500, "hours": 2e4}], "load.torque": 150}
    rigid = {f"pinion.shaft.bearings[{i}].radial_stiffness": "rigid" for i in (0, 1)}
    for keys, most in ({}, 1.04), (rigid, 0.99):
        both, alone = (run(given("belt-in-a-spectrum", keys | each)) for each in ({}, running))
        assert both["safety"]["lowest"] <= min(1.005 * alone["safety"]["lowest"], most)
    assert assumed(both)["pinion.shaft.loads[0].constant"] == [True, False]


def test_a_pair_that_loads_a_corner_ranks_below_a_relieved_one():
    bare = solved("edge-left-out")
    keys = {"pinion.modifications": RELIEF | {"lead_crowning": 0.006}, "gear.modifications": RELIEF}
    relieved, safety = run(given("edge-left-out", keys))["safety"], bare["safety"]
    assert safety["lowest"] < 1.04 * 1040 / 2483 < relieved["lowest"]
    assert (safety["place"], safety["flank"], safety["bin"]) == ("corner", "left", None)
    assert safety["clear_of_edges"] > 2 * safety["lowest"] and "first damage" in safety["advice"]


@pytest.mark.parametrize("width", [32, 34, 38])
def test_an_overhanging_face_is_no_misalignment(width):
    result = run(given("face-load-spike", LINES | {"pinion.face_width": width}))
    assert cycle(result)["face_load_factor"] == approx(1.05, abs=0.03)


def test_speed_adds_a_steady_stress_to_the_fillets():
    fast, slow = (cycle(run(given("fast-gear", {"load.speed": n}))) for n in (15000, 15))
    steady = fast["pinion"]["centrifugal_stress"]
    assert 1.5 * 48 < steady < 3.5 * 48  # a solid disc's, with the teeth's pull and their notch
    assert fast["pinion"]["root_tension"] == approx(105 + steady, abs=1)
    histories = [each["pinion"]["left_fillet"] for each in (fast, slow)]
    assert histories[0]["amplitude"] == approx(histories[1]["amplitude"])
    assert fast["pinion"]["sigma_F"] > slow["pinion"]["sigma_F"] + 0.5 * steady


def test_an_idlers_bearings_carry_both_meshes():
    result = run(given("idler-on-a-shaft", LINES))
    for bearing in cycle(result)["pinion"]["bearings"]:
        assert [abs(each) for each in bearing["force"][:2]] == approx([0, 5797], abs=30)
    assert "pinion.shaft.loads" in assumed(result)


def test_a_negative_top_bin_headlines_the_flanks_that_it_loads():
    result = solved("negative-top-bin")
    found = cycle(result)["max_pressure"], cycle(result)["pinion"]["root_tension"]
    assert found == approx((1146, 261), rel=0.003)
    assert (result["safety"]["flank"], result["safety"]["bin"]) == ("right", 0)
    assert rate(result["case"])["safety"] == rate(given("negative-top-bin"))["safety"]


def test_no_class_is_class_8():
    classes = [{"pinion.accuracy": a, "gear.accuracy": a} for a in (None, 8, 6)]
    none, coarse, fine = (run(given("no-accuracy", LINES | each)) for each in classes)
    assert none["safety"] == coarse["safety"]
    assert none["safety"]["clear_of_edges"] < min(0.9, fine["safety"]["clear_of_edges"])
    assert assumed(none)["gear.accuracy"] == 8 and "gear.accuracy" not in assumed(coarse)


def test_a_planet_under_its_minimum_fails(tmp_path):
    result = planet(given("planet-passes"))
    solid, limit = result["planet"]["solid"], result["iso"]["pinion"]["sigma_FG"]
    # ISO's limit for an idler is one on the tension, of a swing that is nearly symmetric.
    factors = [result["iso"][each] for each in ("K_A", "K_gamma", "K_v", "K_Fbeta", "K_Falpha")]
    assert result["planet"]["S_F"] * solid["amplitude"] * np.prod(factors) == approx(limit, rel=0.2)
    assert check(result, "bending_safety")["value"] == result["planet"]["S_F"] < 1.21
    flat = "--set=planet.in_3d=false", "--no-report"
    assert exit_status("planet", path("planet-passes"), "-o", tmp_path, *flat, "--strict") == 3


def test_bearings_without_a_stiffness_yield():
    rigid = {f"pinion.shaft.bearings[{i}].radial_stiffness": "rigid" for i in (0, 1)}
    rigid["pinion.shaft.bearings[0].axial_stiffness"] = "rigid"
    ordinary, held = (run(given("rigid-bearings", LINES | each)) for each in ({}, rigid))
    assert abs(held["mismatch"]["across_face"]) == approx(12.2, rel=0.02)
    assert abs(ordinary["mismatch"]["across_face"]) == approx(26.5, rel=0.2)
    assert ordinary["safety"]["clear_of_edges"] < min(0.93, held["safety"]["clear_of_edges"])
    assert assumed(ordinary)["pinion.shaft.bearings[1].radial_stiffness"] == approx(3e5, rel=0.3)
    assert not any("stiffness" in key for key in assumed(held))


def test_every_bin_can_scuff():
    second = {"load.spectrum": None, "load.torque": 330, "load.speed": 6000, "load.life": 200}
    whole, alone = (run(given("scuffs-in-a-fast-bin", LINES | each)) for each in ({}, second))
    assert whole["spectrum"]["S_B"] == approx(alone["iso"]["scuffing"]["S_B"])
    assert whole["spectrum"]["solved"]["S_B"] == approx(cycle(alone)["S_B"], rel=0.01)
    safety = whole["safety"]
    assert (safety["mode"], safety["bin"]) == ("scuffing", 1) and safety["lowest"] <= 0.82


def test_an_agma_factor_under_1_fails_a_strict_run_and_a_strict_rating(tmp_path):
    file, quick = path("strict-passes"), ("--solver=lines", "--no-report", "-o", tmp_path)
    assert exit_status("run", file, *quick, "--strict") == 3
    assert exit_status("run", file, *quick, "--strict-solution") == 0
    assert exit_status("rate", file, "--strict") == 3
    assert exit_status("rate", file, "--strict", "--set=load.torque=40") == 0


def test_a_thin_rim_bends():
    free, held = solved("thin-rim"), run(given("thin-rim", LINES | {"gear.rim_support": "rigid"}))
    assert cycle(free)["gear"]["root_tension"] == approx(271, rel=0.03)
    assert cycle(held)["gear"]["root_tension"] == approx(180, rel=0.02)
    assert cycle(free)["gear"]["S_F"] < 2.32 and check(free, "bending_safety")["passed"] is False
    assert "gear.web" in assumed(free) and "gear.web" not in assumed(held)


def test_the_vehicles_coast_flank_governs_and_gets_its_own_slope():
    result = run(given("vehicle-stage", LINES))
    safety, correction = result["safety"], result["mismatch"]["correction"]
    assert result["case"]["load"]["spectrum"][safety["bin"]]["torque"] < 0
    assert safety["flank"] == correction["flank"] == "right"
    assert correction["keys"]["pinion.modifications.right.lead_slope"] < -0.01
    assert cycle(result)["mesh_stiffness_mean"] == approx(81, rel=0.03)
    # Solved teeth are stiffer than ISO's, which are scaled by 0.8 to measurements.
    assert 516 < cycle(result)["tooth_stiffness_mean"] < 1.6 * 516


def test_a_wide_bar_fails_a_solution_check():
    result = solved("wavy-profile")
    share = cycle(result)["uncertainty"]["max_pressure"] / cycle(result)["max_pressure"]
    assert share > 0.1 and failed_solution_checks(result) == ["error_bars"]


def test_a_narrow_helical_pair_raises_no_false_alarm():
    result = solved("false-alarm")
    assert cycle(result)["pinion"]["root_tension"] == approx(215.7, rel=0.02)
    assert failed_solution_checks(result) == []


def test_the_lines_solvers_bar_covers_its_miss_in_a_close_ring():
    result = solved("lines-in-a-close-ring")
    found, bar = cycle(result)["max_pressure"], cycle(result)["uncertainty"]["max_pressure"]
    assert abs(found - 207.1) < bar < 0.06 * found and failed_solution_checks(result) == []


def test_the_lines_solver_settles_on_plastic():
    found = cycle(solved("lines-on-plastic"))
    figures = found["max_pressure"], found["pinion"]["root_tension"], found["gear"]["root_tension"]
    assert figures == approx((78.1, 35.4, 30.9), rel=0.01)

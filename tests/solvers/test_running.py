"""The friction of a running pair, in both solvers."""

import math
from functools import cache

import numpy as np
import pytest
from friction import beam_shift, ohlendorf
from pytest import approx

from gearfea.mesh.contact._face import face_sections
from gearfea.pipeline import InputError, export, load_case, run
from gearfea.solvers.calculix._sizing import planned
from gears import RING, TINY, case, pair, setup, slow
from tables import check, headline, positions

FRICTION = 0.05
APPROACH = -2.0  # degrees; one pair carries the load there


def running(driver, solver="influence", **keys):
    mesh = TINY if solver == "ccx" else "draft"
    keys = {"analysis__friction": FRICTION, "analysis__mesh": mesh, "load__driver": driver} | keys
    return run(case(**{"analysis__positions": [APPROACH]} | keys), solver=solver)


@cache
def lone(driver, solver="influence", **keys):
    return positions(running(driver, solver, **keys), solver)[0]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("driver", "keys"),
    [("pinion", {}), ("gear", {"load__flank": "right"}), ("pinion", RING)],
    ids=["pinion", "gear", "ring"],
)
def test_a_spur_pairs_cycle_loses_what_ohlendorf_says(driver, keys):
    """Ohlendorf leaves out contact beyond the path, so the load is light. At 40 N·m that contact adds
    an eighth to the ring's loss. The next test has that ring."""
    result = running(driver, analysis__positions=16, load__torque=10.0, **keys)
    loss = result["solutions"]["influence"]["cycle"]["torque_loss"]
    assert loss == approx(ohlendorf(pair(**keys), FRICTION), rel=0.05)
    assert not [e["name"] for e in result["checks"] if e["kind"] == "solution" and e["passed"] is False]  # fmt: skip


@pytest.mark.slow
@pytest.mark.parametrize(
    "keys",
    [
        RING,
        {f"{m}__modifications__profile_crowning": 0.012 for m in ("pinion", "gear")},
        {f"{m}__modifications__tip_relief": 0.02 for m in ("pinion", "gear")} | RING,
        {"pinion__modifications__profile_crowning": 0.02, "pair__helix_angle": 20.0},
    ],
    ids=["ring", "crowned", "relieved ring", "helical"],
)
def test_flanks_lose_their_force_times_their_sliding_speed(keys):
    """The loss factor has that product from the contact's distance to the pitch line."""
    cycle = running("pinion", analysis__positions=16, **keys)["solutions"]["influence"]["cycle"]
    assert cycle["torque_loss"] == approx(FRICTION * cycle["loss_factor"], rel=0.01)


def torques(driver, on):
    """Of SPUR's pinion and gear under one pair's force, by statics, in N·m."""
    made = pair()
    roll = float(made.ideal_roll(math.radians(APPROACH), 0.0))
    traction = FRICTION * (-1 if driver == "pinion" else 1)
    arms = np.array([made.pinion.base_radius, made.gear.base_radius])
    arms = arms + traction * np.array([roll, float(made.mate_roll(made.pinion, roll))])
    return 40 * arms / arms[int(on == "gear")]


@pytest.mark.parametrize(
    ("solver", "driver", "on"),
    [
        ("influence", "pinion", "pinion"),
        ("influence", "gear", "pinion"),
        ("influence", "gear", "gear"),
        slow("ccx", "pinion", "pinion"),
        pytest.param("ccx", "gear", "gear", marks=pytest.mark.ccx),
        slow("ccx", "gear", "pinion"),
    ],
)
def test_the_given_torque_is_kept_and_the_other_follows_from_statics(solver, driver, on):
    row = lone(
        driver, solver, **({"load__on": on, "ccx__elements": "C3D8"} if on == "gear" else {})
    )
    pinion, gear = torques(driver, on)
    assert [row["pinion_torque"], row["gear_torque"]] == approx([pinion, gear], rel=1e-3)
    lost = row["pinion_torque"] - row["gear_torque"] * 20 / 41
    assert lost == approx(pinion - gear * 20 / 41, rel=0.15)


def driver_shift(solver):
    """The relative rise of the pinion's root tension when it drives instead of being driven."""
    driving, driven = (lone(driver, solver)["pinion"] for driver in ("pinion", "gear"))
    return driving["root_tension"] / driven["root_tension"] - 1


@pytest.mark.parametrize("solver", ["influence", slow("ccx")])
def test_swapping_the_driver_shifts_root_stress_as_a_beam_does(solver):
    # A beam overstates it: part of a fillet's stress comes from the shear force, which hardly moves.
    assert 0.4 < driver_shift(solver) / beam_shift(pair(), APPROACH, FRICTION) < 1


@pytest.mark.slow
def test_both_solvers_shift_root_stress_alike_when_the_driver_is_swapped():
    tolerance = 0.005
    assert abs(driver_shift("ccx")) > 4 * tolerance  # or a solver that ignores friction would pass
    assert driver_shift("influence") == approx(driver_shift("ccx"), abs=tolerance)


@pytest.mark.parametrize(("helix", "flank"), [(15.0, "left"), (-15.0, "left"), (-15.0, "right")])
def test_sections_crowd_where_a_helical_pairs_friction_reverses(helix, flank):
    keys = {"pair__helix_angle": helix, "load__flank": flank, "load__driver": "pinion"}
    problem = setup(**keys, analysis__friction=FRICTION).problem
    made, angle = problem.pair, math.radians(APPROACH)
    (patch,) = (each for each in planned(problem, angle)[1].patches if each.tooth == 0)
    z = face_sections(made, [patch], problem.density, of_strip=True)
    (across,) = np.flatnonzero(np.diff(made.ideal_roll(angle, z) > made.pitch_roll))
    assert z[across + 1] - z[across] < 0.2 * made.pinion.module


def test_a_vanishing_friction_changes_nothing_and_none_adds_no_result():
    free, faint = (lone("pinion", analysis__friction=each) for each in (0.0, 1e-9))
    assert headline(faint) == approx(headline(free), rel=5e-3)
    assert faint["transmission_error"] == approx(free["transmission_error"], rel=2e-3)
    assert "pinion_torque" not in free


def test_high_friction_brings_the_peak_below_the_flank_to_its_surface():
    row = lone("pinion", analysis__friction=0.5)
    below = row["pinion"]["subsurface"]
    assert below["max_shear_depth"] < 0.1 * row["pairs"][0]["patch"]["half_width"]
    assert below["max_shear"] == approx(0.5 * row["max_pressure"], rel=0.15)


def test_without_a_driver_the_fast_solver_says_how_to_get_friction():
    result = run(case(analysis__friction=0.1, analysis__mesh="draft"))
    assert any("Give load.driver" in each for each in result["warnings"])
    assert "torque_loss" not in result["solutions"]["influence"]["cycle"]
    assert check(result, "plate_root_stress")["passed"]


def test_a_wrong_driver_is_refused_by_name():
    with pytest.raises(InputError, match=r"load\.driver.*motor.*pinion"):
        load_case("fzg-c", {"load.driver": "motor"})


@pytest.mark.parametrize("on", ["pinion", "gear"])
def test_abaqus_gets_the_same_run_up_and_torque(tmp_path, on):
    made = case(analysis__mesh=TINY, analysis__friction=0.1, load__driver="gear", load__on=on)
    found = []
    for format, hubs in ("ccx", (2, 4)), ("abaqus", (1, 2)):
        lines = export(made, tmp_path / format, format=format)[0].read_text().splitlines()
        first = int(lines[lines.index("*NODE, NSET=HUB") + 1].split(",")[0]) - 1
        held, loaded = (lines[lines.index("*CLOAD") + step].split(",") for step in (-1, 1))
        assert int(loaded[0]) == first + hubs[on == "pinion"]
        assert int(held[0]) == first + hubs[on == "gear"]
        found.append((float(held[-1]), abs(float(loaded[-1]))))
    assert found[0] == found[1]
    assert found[0][1] == approx(40e3)

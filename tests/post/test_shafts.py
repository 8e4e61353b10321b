"""What a result says of webs and shafts, and the checks on them."""

import math
import tomllib
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from gearfea.pipeline import load_case, root, run
from gearfea.pipeline._jobs._run import run_job
from gearfea.post import check_all
from gearfea.solvers import silent
from gears import case, set_up
from supports import OVERHUNG, model, random_supports, shaft
from tables import check, positions

DRAFT = {"analysis__mesh": "draft"}


def cycle(result):
    return result["solutions"]["influence"]["cycle"]


@pytest.fixture(scope="module")
def overhung():
    return run(model("overhung", **DRAFT, pair__skew=0.01, gear__modifications__lead_slope=0.004))


def test_the_causes_are_those_of_a_hand_calculation(overhung):
    causes = {(c["member"], c["name"]): c["across_face"] for c in overhung["mismatch"]["causes"]}
    force, rigidity = 200e3 / (28.5 * math.cos(math.radians(20))), 206e3 * math.pi * 40**4 / 64
    # The slope at the shoulder, 32 mm from the near bearing, of a load 50 mm from it.
    slope = force * (50 * 100 / 3 + 50 * 32 - 32**2 / 2) / rigidity
    assert causes["pinion", "bending"] == approx(36e3 * slope, rel=0.02)
    assert causes[None, "alignment"] == approx(36e3 * math.radians(0.01) * 0.9397, rel=1e-3)
    assert causes["gear", "flanks"] == approx(-4, rel=1e-3)
    assert sum(causes.values()) == approx(overhung["mismatch"]["across_face"])
    assert abs(causes["pinion", "body"]) < 0.05 * causes["pinion", "bending"]


def test_pasting_the_correction_evens_the_load(overhung):
    correction = overhung["mismatch"]["correction"]
    pasted = overhung["case"]["pinion"] | tomllib.loads(correction["toml"])["pinion"]
    corrected = load_case(overhung["case"] | {"pinion": pasted})
    assert corrected == load_case(overhung["case"], correction["keys"])
    again = run(corrected)
    assert cycle(overhung)["face_load_factor"] > 2
    assert cycle(again)["face_load_factor"] < 1.1
    assert again["mismatch"]["correction"]["keys"] == approx(correction["keys"], abs=2e-5)


def test_wind_up_stays_out_of_the_transmission_error(overhung):
    longer = OVERHUNG | {"sections": [[-18, 18, 36], [18, 690, 40]], "torque_at": 690}
    keys = {"pair__skew": 0.01, "gear__modifications__lead_slope": 0.004, "pinion__shaft": longer}
    result = run(model("overhung", **DRAFT, **keys))
    first, second, loaded_te = cycle(overhung), cycle(result), "transmission_error"
    assert positions(result, "influence")[0][loaded_te] == approx(
        positions(overhung, "influence")[0][loaded_te], rel=5e-4
    )
    added = math.degrees(200e3 * 500 / (206e3 / 2.6 * math.pi * 40**4 / 32))
    wind_up = [each["pinion"]["shaft"]["wind_up"] for each in (first, second)]
    assert np.diff(wind_up) == approx(added, rel=2e-3)
    assert "bearings" not in first["gear"]


def test_another_load_moves_the_transmission_error_and_not_the_stiffness():
    """Midway between the bearings of a symmetric shaft, it tilts nothing."""

    def pulled(force):
        own = {"sections": [[-90, 90, 40]], "torque_at": 90}
        own["bearings"] = [{"z": z, "radial_stiffness": "rigid"} for z in (-80, 80)]
        own["loads"] = [{"z": z, "force": [0, force, 0]} for z in (-40, 40)]
        return cycle(run(model("overhung", **DRAFT, pinion__shaft=own, analysis__positions=4)))

    plain, loaded = pulled(0), pulled(20000)
    assert loaded["transmission_error_mean"] < 0 < plain["transmission_error_mean"]
    assert loaded["mesh_stiffness_mean"] == approx(plain["mesh_stiffness_mean"], rel=0.05)
    forces = np.array([each["force"] for each in loaded["pinion"]["bearings"]])
    assert forces.sum(axis=0)[1] == approx(200e3 / 28.5 - 40000, rel=1e-3)


def test_the_tilt_in_a_bearing_is_a_beams_slope_whichever_way_it_bends():
    """5 kN, askew and 100 mm beyond the second bearing, bends a span of 300 mm. The teeth carry
    next to nothing. Timoshenko's sections turn by M L / (6 E I) and M L / (3 E I), less and plus
    the shear strain M / (L κ G A)."""
    load = {"z": 450, "force": [4000, 3000, 0]}
    own = shaft([[-18, 18, 36], [18, 470, 40]], [50, 350], 470, loads=[load])
    found = cycle(run(model("overhung", **DRAFT, pinion__shaft=own, load__torque=1.0)))
    bending = 5e5 * 300 / (206e3 * math.pi * 40**4 / 64)
    shear = 5e5 / 300 / (0.886 * 206e3 / 2.6 * math.pi * 20**2)
    tilts = [each["tilt"] for each in found["pinion"]["bearings"]]
    assert tilts == approx(np.degrees([bending / 6 - shear, bending / 3 + shear]), rel=0.03)


def test_the_checks_catch_a_wrong_reaction_a_wrong_line_and_a_missing_pair():
    made = model("right-hand helix", **DRAFT)
    solution, problem = (
        run_job(made, None, False, silent).solutions["influence"],
        set_up(made).problem,
    )
    (position,), (readings,) = solution.solved, solution.readings
    state = position.shafts["gear"]

    def failed(position, readings=readings):
        changed = replace(solution, solved=[position], readings=[readings])
        return {
            c.name for c in check_all(problem, [], [changed]) if c.failed and c.kind != "design"
        }

    def with_gear(**wrong):
        return replace(position, shafts=position.shafts | {"gear": replace(state, **wrong)})

    assert failed(position) == set()
    assert failed(with_gear(reactions=1.01 * state.reactions)) == {"bearing_balance"}
    assert failed(with_gear(moves=1.5 * state.moves)) == {"shaft_deflection"}
    assert "omitted_pairs" in failed(replace(position, loads=position.loads[:-1]), readings[:-1])


@pytest.mark.slow
@pytest.mark.parametrize("data", list(random_supports(1516, 3)))
def test_random_bodies_pass_their_checks(data):
    result = run(case(data))
    assert [c for c in result["checks"] if c["kind"] == "solution" and c["passed"] is False] == []
    assert check(result, "bearing_balance")["passed"]


def test_a_thin_rim_that_is_held_says_what_that_hides():
    result = run(case(**DRAFT, gear__rim_thickness=3.0, gear__rim_support="rigid"))
    assert "mismatch" not in result
    assert any("understates its root stress" in each for each in result["warnings"])


def test_the_plane_methods_say_that_they_hold_a_webbed_rim():
    keys = {"root__member": "gear", "root__local": False, "root__fineness": 1, "root__teeth": 3}
    assert any("understates" in each for each in root(model("offset web", **keys))["warnings"])

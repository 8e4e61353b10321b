"""The ratings take the rim and the web from the gear's body."""

import json
import math

import pytest

from gearfea.pipeline import load_case, rate
from gears import RING, case
from supports import model, shaft, webbed


def test_the_blank_factor_is_kisssofts_on_the_third_stage_of_nrels_gearbox():
    keys = {"pair.normal_module": 14, "pair.helix_angle": 10, "pair.center_distance": 861}
    for name, teeth, shift in ("pinion", 24, 0.48), ("gear", 95, 0.6691):
        keys[name] = {"teeth": teeth, "face_width": 360, "profile_shift": shift}
        keys[name] |= {"rim_thickness": 70, "web": {"thickness": 90, "hub_diameter": 150}}
    found = rate(load_case({"load": {"torque": 40953}}, keys))["iso"]
    assert (found["C_R"], found["c_prime"]) == pytest.approx((0.898, 13.832), rel=5e-4)


@pytest.mark.parametrize(
    ("rim", "web", "own"),
    [(2.5, 9.0, 0.83183), (5.0, 18.0, 0.94900), (0.8, 3.0, 0.73646), (2.5, 36.0, 1.0)],
)
def test_the_blank_factor_is_the_mean_of_a_webbed_and_a_solid_gear(rim, web, own):
    webs = model("offset web", **webbed(rim, thickness=web))
    found, solid = rate(webs)["iso"], rate(load_case(webs, {"iso.C_R": 1}))["iso"]
    assert found["C_R"] == pytest.approx((1 + own) / 2, abs=1e-5)
    assert found["c_prime"] == pytest.approx(found["C_R"] * solid["c_prime"])


def test_a_stored_case_keeps_the_blank_factor_given_or_not():
    webs, plain = model("offset web"), rate(case())
    assert plain["iso"]["C_R"] == plain["case"]["iso"]["C_R"] == 1
    for stored in rate(webs)["case"], json.loads(webs.model_dump_json()):
        thicker = rate(load_case(stored, {"gear.web.thickness": 14}))
        assert thicker["iso"]["C_R"] == pytest.approx(0.94272, abs=1e-5)
        assert "C_R" not in str(thicker["warnings"])
    given = rate(rate(load_case(webs, {"iso.C_R": 1}))["case"])
    assert given["iso"]["C_R"] == 1
    assert "computed from the web, as 0.916" in str(given["warnings"])


@pytest.mark.parametrize(
    ("keys", "rim"),
    [
        ({"pinion__bore_diameter": 28}, 3.5),
        ({"pinion__shaft": shaft([[-50, 50, 33, 28]], [-40, 40], 50)}, 3.5),
        ({"pinion__shaft": shaft([[-50, 50, 30, 1]], [-40, 40], 50)}, 17),
        ({"pinion__shaft": shaft([[-50, 50, 30]], [-40, 40], 50)}, 17.5),
    ],
)
def test_the_rim_factors_follow_the_bore(keys, rim):
    found, expected = rate(case(**keys)), max(1.6 * math.log(2.242 * 4.5 / rim), 1)
    assert found["geometry"]["pinion"]["rim_thickness"] == pytest.approx(rim)
    assert found["iso"]["pinion"]["Y_B"] == pytest.approx(expected)
    assert found["agma"]["pinion"]["K_B"] == pytest.approx(expected)


def test_a_rings_rim_factor_follows_its_outer_diameter():
    outer = rate(case(**RING))["geometry"]["gear"]["root_diameter"] + 10
    found = rate(case(**RING, gear__outer_diameter=outer))["iso"]["gear"]["Y_B"]
    assert found == pytest.approx(1.15 * math.log(8.324 / 2.5))

"""A straight rack as the mate, from its keys to its results and files."""

import math

import numpy as np
import pytest
from racks import RACK, ordinary_racks

from gearfea.pipeline import InputError, planet, rate, root, run
from gearfea.pipeline._jobs._root import root_job
from gearfea.pipeline._report._headlines import facts
from gearfea.surfaces import unloaded_transmission_error
from gearfea.surfaces.gear import _straight_rack
from gears import case, setup
from tables import check, headline, positions

HELICAL = {"pair__helix_angle": 18.0, "pinion__profile_shift": 0.25, "analysis__mesh": "draft"}
RATED = {"load__speed": 300.0, "load__life": 2000.0}


def numbers(value, path=""):
    if isinstance(value, dict | list):
        for key, each in value.items() if isinstance(value, dict) else enumerate(value):
            yield from numbers(each, f"{path}.{key}")
    elif isinstance(value, int | float):
        yield path, value


@pytest.fixture(scope="module")
def solved():
    return run(case(**RACK | HELICAL | RATED))


def test_a_rack_equals_a_gear_of_very_many_teeth(solved):
    def quantities(result):
        (row,), agma, iso = positions(result, "influence"), result["agma"], result["iso"]
        rated = [agma["contact_stress"], iso["sigma_H0"], iso["c_prime"]]
        for name in "pinion", "gear":
            rated += [agma[name]["bending_stress"], iso[name]["sigma_F0"]]
        return [*headline(row), row["transmission_error"], *rated]

    wheel = run(case(**HELICAL, gear__teeth=5000))
    assert quantities(solved) == pytest.approx(quantities(wheel), rel=0.01)


def test_no_figure_is_that_of_the_gear_which_stands_for_the_rack(solved, monkeypatch):
    """Each would double with its teeth."""
    plane = case(**RACK, root__member="gear", root__local=False, root__fineness=1)
    before = dict(numbers([solved, root(plane)]))
    monkeypatch.setattr(_straight_rack, "_LEAST_RATIO", 10_000)
    assert setup(**RACK).pair.gear.teeth == 200_000
    after = dict(numbers([run(case(**RACK | HELICAL | RATED)), root(plane)]))
    moved = [
        key
        for key, value in before.items()
        if abs(after.get(key, value) - value) > 0.1 * abs(value) + 0.01
        and not key.endswith("seconds")
        and "stress." not in key  # curves, whose grids may shift
        and "unloaded.path" not in key  # a line of contact touches first anywhere along it
    ]
    assert moved == []
    assert max(abs(v) for key, v in before.items() if "cycles" not in key) < 3e5  # Young's modulus


def test_a_rack_has_heights_a_force_and_the_pinions_cycles(solved):
    geometry, (row,) = solved["geometry"], positions(solved, "influence")
    radius = 20 / math.cos(math.radians(18))
    assert geometry["center_distance"] == pytest.approx(radius + 0.5, abs=1e-3)
    assert {v for key, v in geometry["gear"].items() if key.endswith("_diameter")} == {None}
    heights = geometry["gear"]["heights"]
    form = -2.5 + 0.76 * (1 - math.sin(math.radians(20)))
    assert [heights[key] for key in ("working", "root", "form", "tip")] == pytest.approx(
        [0.5, -2.5, form, 2.0], abs=1e-3
    )
    assert (row["gear_torque"], row["rack_force"]) == (None, pytest.approx(4e4 / radius, rel=2e-3))
    assert -2.5 < row["gear"]["tension"]["height"] < form
    assert "height" not in row["pinion"]["tension"]
    assert solved["agma"]["gear"]["cycles"] == solved["agma"]["pinion"]["cycles"] == 3.6e7


def test_random_racks_have_their_closed_forms():
    for data in ordinary_racks(16, 8, modified=False):
        made, result = setup(data), rate(data)
        pinion, table = made.pair.pinion, data["pair"]
        module, helix = table["normal_module"], math.radians(table["helix_angle"])
        alpha = math.atan(math.tan(math.radians(table["pressure_angle"])) / math.cos(helix))
        radius, shift = pinion.teeth * module / math.cos(helix) / 2, pinion.profile_shift
        base, pitch_roll = radius * math.cos(alpha), radius * math.sin(alpha)
        if not result["geometry"]["pinion"]["undercut"]:
            path = math.sqrt((radius + module * (1 + shift)) ** 2 - base**2) - pitch_roll
            path += module * (1 - shift) / math.sin(alpha)
            ratio = path * pinion.teeth / (2 * math.pi * base)
            assert result["geometry"]["transverse_contact_ratio"] == pytest.approx(ratio, rel=2e-4)
        assert result["iso"]["F_t"] == pytest.approx(data["load"]["force"])
        # A cylinder on a plane, at the pitch point.
        slant = math.cos(math.atan(math.tan(helix) * math.cos(alpha)))
        force, hertz = data["load"]["force"] / (math.cos(alpha) * slant), result["hertz"]
        line_load = force / hertz["contact_length"]
        pressure = math.sqrt(line_load * slant / pitch_roll * 206000 / (2 * 0.91) / math.pi)
        assert hertz["max_pressure"] == pytest.approx(pressure, rel=5e-4)
        angles = np.array([0, 0.37]) * pinion.pitch_angle
        assert np.abs(unloaded_transmission_error(made.pair, angles)).max() < 1e-5


def test_random_racks_carry_their_force_at_hertz_pressure():
    for data in ordinary_racks(17, 3):
        result = run(case(data, analysis__mesh="draft"))
        (row,) = positions(result, "influence")
        assert row["rack_force"] == pytest.approx(data["load"]["force"], rel=0.005)
        assert check(result, "hertz_pressure")["passed"] is not False
        assert row["gear"]["root_tension"] > 0 > row["gear"]["root_compression"]


def test_force_and_velocity_are_the_pinions_torque_and_speed():
    load = case(**RACK, load__force="2 kN", load__velocity="60 m/min").load
    assert (load.torque, load.speed) == pytest.approx((40, 6e4 / (40 * math.pi)))


def test_root_loads_a_rack_at_a_height():
    keys = RACK | {"root__member": "gear", "root__local": False, "root__fineness": 1}
    found = root(case(**keys, root__load_at=1.5))["root"]
    assert (found["load_radius"], found["load_height"]) == (None, pytest.approx(1.5))
    # The load's line crosses the centre line below it; the 30° tangent is 0.38 m / 2 above the root.
    thickness = math.pi - 3 * math.tan(math.radians(20))
    arm = 1.5 - thickness / 2 * math.tan(math.radians(20)) + 2.5 - 0.38
    assert found["iso"]["standard"]["h_Fe"] == pytest.approx(arm, rel=1e-3)
    with pytest.raises(InputError, match=r"load_at = 41 .* reference line from 0.000 to 2.000 mm"):
        root(case(**keys, root__load_at=41.0))


SHAFT = {"sections": [[-40, 40, 25]], "bearings": [{"z": -30}, {"z": 30}], "torque_at": 40}


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"gear__teeth": 40}, "gear.teeth = 40 does not apply to a rack"),
        ({"gear__internal": True}, "gear.internal = true does not apply"),
        ({"gear__shaft": SHAFT}, "gear.shaft does not apply"),
        ({"gear__web": {"thickness": 4, "hub_diameter": 30}}, "gear.web does not apply"),
        ({"gear__span": {"teeth": 3, "length": 15}}, "Give gear.over_balls"),
        ({"gear__profile_shift": 0.2}, "pair.center_distance moves it"),
        ({"pinion__rack": True}, "Did you mean gear.rack"),
        ({"load__on": "gear"}, "give load.force"),
        ({"gear__rack": None, "gear__teeth": 41, "load__force": 900.0}, "is only for a rack"),
        ({"gear__addendum": 40.0}, "gear.addendum = 40 mm is 20 modules"),
        ({"gear__rim_thickness": 1e6}, "more than 100 modules"),
        ({"pair__center_distance": 61.0}, "reference line, and is 20 mm without backlash"),
        ({"pair__center_distance": 19.5}, "at pair.center_distance = 19.5 mm the teeth overlap"),
        ({"gear__addendum": 3.0}, "gear.addendum = 3 mm runs 0.500 mm .* = 20 mm"),
        ({"gear__tooth_thinning": 1.9}, "before gear.addendum = 2 mm .* lower gear.tooth_thin"),
        ({"gear__tool__addendum_factor": 1.02}, "Shorten that tooth or lower gear.tool.tip_r"),
        ({"gear__addendum": 0.4}, r"with pinion.tip_diameter or gear.addendum, .* = 20 mm\.$"),
        (
            {"gear__addendum": 0.4, "gear__tool__addendum_factor": 0.5},
            r"= 20 mm. Shorten the tooth, or raise gear.tool.addendum_factor\.$",
        ),
        (
            {"gear__addendum": 0.5, "gear__tip_chamfer": 1.0, "gear__tool__addendum_factor": 0.6},
            r"form height -0\.\d+ mm. Make the tooth taller\.$",
        ),
    ],
)
def test_bad_input_is_named_in_a_racks_own_keys(keys, message):
    with pytest.raises(InputError, match=message):
        setup(**RACK | keys)


def test_a_planet_has_no_rack():
    with pytest.raises(InputError, match=r"gear.rack = true does not suit"):
        planet(case(**RACK))


def test_the_leading_facts_are_a_racks():
    keys = {
        "load__force": 2000.0,
        "root__member": "gear",
        "root__local": False,
        "root__fineness": 1,
    }
    shown = dict(facts(root_job(case(**RACK | keys, root__load_at=1.5), None, False)))
    assert shown["Force on the rack"] == "2000 N"
    assert shown["Centre distance"] == "20 mm"
    assert shown["Plane methods' load"].endswith("at height 1.5 mm")

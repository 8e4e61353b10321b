"""Sizes as drawings give them, and flanks as measuring machines list them."""

import math

import numpy as np
import pytest
from pytest import approx

from gearfea.pipeline import InputError, load_case, rate, run
from gearfea.surfaces import LEFT, RIGHT, normal_backlash
from gears import case, ordinary_cases, pair
from tables import ROOT

FOLDER = ROOT / "tests" / "fixtures" / "faults" / "drawing"
SHIFTED, TRACES = FOLDER / "shift-from-centre-distance.toml", FOLDER / "two-traces.toml"
NO_GRID = {"gear__modifications__deviations": None}


def test_the_transverse_system():
    made = case(FOLDER / "transverse-system.toml")
    assert (made.pair.normal_module, made.pair.pressure_angle) == approx((2.5981, 17.495), abs=5e-4)
    result = rate(made)
    assert result["geometry"]["center_distance"] == approx(105)
    assert pair(result["case"], pair__helix_angle=10).center_distance == approx(105)
    both = pair(made, pair__transverse_pressure_angle=[25, 20]).pinion
    angles = [math.degrees(both.flank(side).transverse_pressure_angle) for side in (LEFT, RIGHT)]
    assert angles == approx([25, 20])
    assert case(made, pair__normal_module=2).pair.transverse_module is None


def test_a_shift_from_the_centre_distance():
    found = rate(case(SHIFTED, gear__profile_shift="auto"))["geometry"]
    assert found["gear"]["generating_shift"] == approx(0.2257, abs=1e-4)
    assert found["transverse_contact_ratio"] == approx(1.565, abs=1e-3)


@pytest.mark.parametrize("data", list(ordinary_cases(26, 12)))
def test_a_drawings_sizes_give_the_gear_back(data):
    """Of seeded pairs, rings among them."""
    known = pair(data, pinion__tooth_thinning=0.03 * data["pair"]["normal_module"])
    keys = {"pair__center_distance": known.center_distance, "pinion__profile_shift": "auto"}
    gear = known.pinion
    keys["pinion__tooth_thickness"] = gear.module * gear.teeth * gear.involute_half_angle(gear.reference_radius)  # fmt: skip
    deeper = [each.root_radius - 0.05 * each.sign * each.module for each in known.members]
    keys |= {f"{g.name}__root_diameter": 2 * r for g, r in zip(known.members, deeper, strict=True)}
    keys |= {f"{g.name}__tool__tip_radius_factor": None for g in known.members}
    found = pair(data, **keys)
    assert found.pinion.profile_shift == approx(gear.profile_shift, abs=1e-9)
    assert found.pinion.thinning == approx(gear.thinning)
    assert [each.root_radius for each in found.members] == approx(deeper)


@pytest.mark.parametrize(
    ("teeth", "distance"), [((23, 47), 106.5), ((14, 60), 111), ((30, 30), 91)]
)
def test_two_open_shifts_balance_the_sliding(teeth, distance):
    keys = {f"{m}__profile_shift": "auto" for m in ("pinion", "gear")}
    made = case(SHIFTED, **keys, pinion__teeth=teeth[0], gear__teeth=teeth[1], pair__center_distance=distance)  # fmt: skip
    found = pair(made)
    (low, high), (lowest, highest) = (found.active_rolls(each) for each in found.members)
    assert highest / found.ratio / low == approx(high * found.ratio / lowest, rel=0.01)
    assert not found.pinion.is_undercut(LEFT)
    result = rate(made)
    assert normal_backlash(*found.members, distance) == approx(0, abs=1e-9)
    assert "pinion.profile_shift" in [each["key"] for each in result["assumed"]]


def test_pins_on_a_helical_gear_of_an_odd_count():
    pins = {"diameter": 5.5, "length": 79.503}
    made = case(FOLDER / "over-pins.toml", pinion__over_balls=None, pinion__over_pins=pins)
    assert pair(made).pinion.thinning == approx(0.080, abs=5e-4)
    with pytest.raises(InputError, match="come opposite each other only over 10"):
        pair(made, pinion__face_width=8)
    spur = {"pair__helix_angle": 0, "pinion__over_balls": None}
    as_pins, as_balls = (
        pair(FOLDER / "over-pins.toml", **spur | {f"pinion__{key}": pins | {"length": 71.2}})
        for key in ("over_pins", "over_balls")
    )
    assert as_pins.pinion.thinning == as_balls.pinion.thinning


@pytest.mark.parametrize("keys", [{}, {"gear__tip_chamfer": 0.3}, {"gear__internal": True, "gear__teeth": 70}])  # fmt: skip
def test_a_relief_starts_at_its_diameter(keys):
    bare = pair(TRACES, **NO_GRID, **keys).gear
    starts = [2 * bare.radius_at(each) for each in (0.5, -0.4)]
    reliefs = {"tip_relief": 0.02, "root_relief": 0.01, "tip_relief_diameter": starts[0], "root_relief_diameter": starts[1]}  # fmt: skip
    gear = pair(TRACES, gear__modifications=reliefs, **keys).gear
    radii = [starts[0] / 2 + each * gear.sign for each in (0.01, -0.01)]
    radii += [starts[1] / 2 + each * gear.sign for each in (0.01, -0.01)]
    removed = gear.removal(LEFT, gear.roll(np.array(radii)), np.zeros(4))
    assert (removed > 0).tolist() == [True, False, False, True]


def test_a_flanks_own_length_replaces_the_shared_diameter():
    reliefs = {"tip_relief": 0.02, "tip_relief_diameter": 145, "left": {"tip_relief_length": 1.0}}
    made = case(TRACES, gear__modifications=reliefs)
    found = pair(made).gear.modifications
    assert found.left.tip_relief.length == 1 != found.right.tip_relief.length
    assert pair(made, gear__modifications__tip_relief_length=2).gear.modifications.right.tip_relief.length == 2  # fmt: skip


def test_agmas_old_quality_number():
    """Shigley's Eq. 14-27, with Q_v = 6."""
    result = rate(case(load__speed=2000, agma__Q_v=6))
    power, velocity = 0.25 * 6 ** (2 / 3), 2000 * math.pi * 0.04 / 60
    constant = 50 + 56 * (1 - power)
    assert result["agma"]["K_v"] == approx((1 + math.sqrt(196.85 * velocity) / constant) ** power, rel=2e-3)  # fmt: skip


def added(gear, diameter, z):
    """Material on the left flank, in µm."""
    return -1e3 * gear.removal(LEFT, gear.roll(np.array(diameter) / 2), np.array(z, float))


def test_two_traces_in_one_file_add():
    assert added(pair(TRACES).gear, [141, 147, 147], [-15, -15, 15]) == approx([6, 12, 0])


@pytest.mark.parametrize("by_roll", [False, True])
@pytest.mark.parametrize(
    ("shift", "sense", "origin"),
    [(0, 1, None), (15, 1, None), (-15, 1, None), (15, 1, "-z"), (15, -1, "+z")],
)
def test_traces_as_a_machine_lists_them(tmp_path, by_roll, shift, sense, origin):
    bare = pair(TRACES, **NO_GRID).gear
    diameters, z = np.linspace(147, 136, 23), np.linspace(-15, 15, 31)
    places = bare.roll(diameters / 2) if by_roll else diameters
    profile = [f"{p};{0.1 * (d - 141) ** 2:.4f}" for p, d in zip(places, diameters, strict=True)]
    lead = [f"{sense * each + shift};{0.4 * each - 0.02 * each**2:.4f}" for each in z]
    profile[5], lead[7], lead[8] = f"{places[5]};", f"{lead[7].split(';')[0]};NaN", ""
    heading = "Roll length [mm]" if by_roll else "Diameter"
    (tmp_path / "p.csv").write_text(
        "\n".join([f"{heading};Profile deviation [µm]", *profile]), "utf-8"
    )
    (tmp_path / "l.csv").write_text("\n".join(["Face position;Deviation [µm]", *lead]), "utf-8")
    traces = {"profile_trace": tmp_path / "p.csv", "lead_trace": tmp_path / "l.csv"}
    made = case(TRACES, gear__modifications=traces | {"measured_from": origin})
    at = np.array([137.3, 144.5, 146.9]), np.array([-8.0, 3.3, 14.0])
    assert added(pair(made).gear, *at) == approx(0.1 * (at[0] - 141) ** 2 + 0.4 * at[1] - 0.02 * at[1] ** 2, abs=0.01)  # fmt: skip
    is_doubted = any("measured_from" in each for each in rate(made)["warnings"])
    assert is_doubted == bool(shift and not origin)


def test_a_lead_trace_loads_the_teeth_as_the_same_modification_does():
    z = np.linspace(-15, 15, 9)
    trace = np.column_stack([z, -0.008 * (z / 15) ** 2 - 0.01 * z / 30])
    pressures = [
        run(case(TRACES, gear__modifications=each, analysis={"mesh": "draft", "positions": [0]}))["solutions"]["influence"]["positions"][0]["max_pressure"]
        for each in ({"lead_trace": trace}, {"lead_crowning": 0.008, "lead_slope": 0.01})
    ]  # fmt: skip
    assert pressures[0] == approx(pressures[1], rel=0.01)


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"pair__center_distance": None, "gear__profile_shift": "auto"}, "needs pair.center_distance"),
        ({"pair__center_distance": 140, "gear__profile_shift": "auto"}, "Without shifts it is 105 mm"),
        ({"gear__profile_shift": "rest"}, 'a number or "auto"'),
        ({"gear__root_diameter": 120}, r"root_diameter = 120 mm needs.*usual one cuts 133\.5"),
        ({"gear": {"teeth": 47, "face_width": 30, "root_diameter": 133, "tool": {"addendum_factor": 1.4}}}, "each set the root"),
        ({"gear__tooth_thickness": 9.4}, r"tooth_thickness = 9\.4 mm makes.*4\.71239 mm before"),
        ({"gear__tooth_thickness": 4.6, "gear__tooth_thinning": 0.1}, "each set the tooth thickness"),
        ({"gear__modifications__tip_relief_diameter": 72}, "tip_relief_diameter = 72 mm is not on the flank"),
        ({"gear__modifications__lead_trace": [[0, 0], [12, 0]]}, "from mid-face or from an end.*measured_from"),
        ({"gear__modifications__lead_trace": [[0, 0], [50, 0]]}, "beyond the face of 30 mm"),
        ({"gear__modifications__lead_trace": [[-9, 0], [9, 4]]}, r"lead_trace = 4 mm is more than 0\.15"),
        ({"gear__modifications__profile_trace": [[68, 0], [73, 0]]}, "spans 68 to 73, which is not on the flank"),
        ({"gear__modifications__profile_trace": [[140, 0], [140, 0.001], [145, 0]]}, "two deviations at one place"),
        ({"agma__Q_v": 14}, "Q_v = 14 is not valid"),
        ({"pair__transverse_module": 3, "pair__helix_angle": "x"}, "helix_angle = 'x' is not valid"),
    ],
)  # fmt: skip
def test_a_size_that_cannot_be_is_refused_by_name(keys, words):
    with pytest.raises(InputError, match=words):
        pair(SHIFTED, **keys)


def test_two_keys_that_disagree_are_refused():
    data = case().model_dump(exclude_unset=True) | {"agma": {"Q_v": 6, "accuracy": 6}}
    with pytest.raises(InputError, match="Q_v = 6 gives accuracy = 11, but that is given as 6"):
        load_case(data)

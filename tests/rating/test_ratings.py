"""The ratings against the generated tooth, their own limits and invariants."""

import math

import numpy as np
import pytest

from gearfea.pipeline import rate
from gearfea.rating import modified_iso
from gearfea.rating.agma._factors import (
    bending_life_factor,
    pitting_life_factor,
    reliability_factor,
)
from gearfea.rating.agma._geometry import minimum_contact_length
from gearfea.rating.mechanics._nominal import contact_length
from gearfea.surfaces import LEFT, NormalSection, to_plane
from gears import case, pair, random_setups

RING = {
    "gear__internal": True,
    "gear__teeth": 70,
    "pinion__profile_shift": 0.3,
    "gear__profile_shift": -0.3,
}
TOOLS = {
    "rack": {},
    "shaper": {"gear__tool": {"teeth": 22, "profile_shift": 0.1, "tip_radius_factor": 0.2}},
    "protuberance": {
        "gear__tool": {"addendum_factor": 1.45, "protuberance": 0.12},
        "gear__grinding": {"stock": 0.08},
    },
}


@pytest.mark.parametrize(
    "keys",
    [*TOOLS.values(), RING | {"gear__tool": {"teeth": 30, "tip_radius_factor": 0.2}}],
    ids=[*TOOLS, "ring"],
)
def test_iso_section_lies_on_the_generated_fillet(keys):
    gear, iso = pair(**keys).gear, rate(case(**keys))["iso"]["gear"]
    points = to_plane(gear.fillets(0.0)[LEFT])
    step = np.diff(points, axis=0)
    tangent = np.arctan2(-step[:, 1], gear.sign * step[:, 0])
    index = np.argmax(tangent < math.radians(60 if gear.internal else 30))
    radius = np.linalg.norm(step[index - 1 : index + 1], axis=1).mean() / (
        tangent[index - 1] - tangent[index]
    )
    assert iso["s_Fn"] == pytest.approx(2 * points[index, 1], rel=1e-3)
    assert iso["rho_F"] == pytest.approx(radius, rel=0.01)


@pytest.mark.parametrize("ring", [{}, RING], ids=["external", "ring"])
def test_iso_form_factors_of_a_shaper_are_those_of_the_generated_tooth(ring):
    keys = ring | {"gear__tool": {"teeth": 30, "profile_shift": 0.1, "tip_radius_factor": 0.2}}
    section, iso = NormalSection.of(pair(**keys).gear), rate(case(**keys))["iso"]["gear"]
    measured = vars(modified_iso(section, LEFT, iso["d_en"] / 2, 60 if ring else 30))
    assert {key: iso[key] for key in measured} == pytest.approx(measured, rel=0.005)


@pytest.mark.parametrize("stock", [None, 0.08])
def test_iso_form_factors_of_a_protuberance_are_those_of_the_generated_tooth(stock):
    def factors(protuberance):
        keys = {"gear__tool": {"addendum_factor": 1.45, "protuberance": protuberance}}
        keys |= {"gear__grinding": {"stock": stock}} if stock else {}
        return pair(**keys), rate(case(**keys))["iso"]["gear"]

    meshed, iso = factors(0.16)
    measured = modified_iso(NormalSection.of(meshed.gear), LEFT, iso["d_en"] / 2, 30)
    assert {key: iso[key] for key in vars(measured)} == pytest.approx(vars(measured), rel=0.005)
    assert iso["Y_F"] > 1.04 * factors(stock or 0)[1]["Y_F"]


@pytest.mark.parametrize("keys", TOOLS.values(), ids=TOOLS)
def test_agma_section_is_the_lewis_parabola_in_the_generated_fillet(keys):
    meshed, agma = pair(**keys), rate(case(**keys))["agma"]["gear"]
    x, y = to_plane(meshed.gear.fillets(0.0)[LEFT]).T
    lever = meshed.gear.base_radius / math.cos(math.radians(agma["load_angle"])) - x
    index = (lever / y**2).argmax()
    assert [agma["s_F"], agma["h_F"]] == pytest.approx([2 * y[index], lever[index]], rel=3e-3)


def test_minimum_contact_length_is_the_least_over_a_pitch():
    meshed = pair(pair__helix_angle=33)
    lengths = [
        contact_length(meshed, angle) for angle in np.linspace(0, meshed.pinion.pitch_angle, 200)
    ]
    assert minimum_contact_length(meshed) == pytest.approx(min(lengths), rel=1e-6)


def test_low_overlap_joins_the_spur_and_the_helical_factors():
    def factors(helix):
        agma = rate(case(pair__helix_angle=helix))["agma"]
        return [agma["Z_I"], agma["pinion"]["Y_J"]]

    assert factors(0.01) == pytest.approx(factors(0), rel=2e-3)
    full = math.degrees(math.asin(2 * math.pi / 16))
    below, above = factors(full - 0.01), factors(full + 0.01)
    assert below[0] == pytest.approx(above[0], rel=2e-3)
    assert below[1] <= above[1] * 1.002


def test_spur_contact_stress_is_hertz_at_the_lowest_point_of_single_contact():
    assert rate("fzg-c")["agma"]["contact_stress"] == pytest.approx(1442.5, rel=1e-3)  # GEARpie
    result = rate(case(**RING))
    small, large = result["agma"]["rho_1"], result["agma"]["rho_2"]
    at_pitch = result["hertz"]
    load = at_pitch["normal_force"] / 16
    expected = result["agma"]["Z_E"] * math.sqrt(load * (1 / small - 1 / abs(large)))
    assert result["agma"]["contact_stress"] == pytest.approx(expected)


def test_1996_ring_is_the_trapezoid_of_kawalec_and_wiktor():
    result = rate(case(**RING, iso__edition=1996))
    iso, ring = result["iso"]["gear"], result["geometry"]["gear"]
    alpha, m = math.radians(20), 2
    rho = (ring["root_diameter"] - ring["active_root_diameter"]) / (2 * (1 - math.sin(alpha))) / m
    depth, load = ((ring["root_diameter"] - d) / (2 * m) for d in (140, iso["d_en"]))
    thickness = 2 * (
        math.pi / 4
        + math.tan(alpha) * (depth - rho)
        + rho / math.cos(alpha)
        - rho * math.cos(math.pi / 6)
    )
    lever = load - (math.pi / 4 + (depth - load) * math.tan(alpha)) * math.tan(alpha) - rho / 2
    assert [iso["s_Fn"], iso["h_Fe"], iso["rho_F"]] == pytest.approx(
        [m * thickness, m * lever, m * rho]
    )


def test_random_pairs_scale_and_mirror():
    def stresses(result):
        members = [
            result[s][m][k]
            for m in ("pinion", "gear")
            for s, k in (("agma", "bending_stress"), ("iso", "sigma_F0"))
        ]
        contact = [
            result["hertz"]["max_pressure"],
            result["agma"]["contact_stress"],
            result["iso"]["sigma_H0"],
        ]
        return [value or 0 for value in contact + members]

    for each in random_setups(3, 12):
        given = each.case
        keys = {
            "pair__normal_module": 2 * given.pair.normal_module,
            "pair__helix_angle": -given.pair.helix_angle,
            "load__torque": 8 * given.load.torque,
        }
        for name in "pinion", "gear":
            for key in "face_width", "tooth_thinning":
                keys[f"{name}__{key}"] = 2 * getattr(getattr(given, name), key)
        assert stresses(rate(case(given, **keys))) == pytest.approx(stresses(rate(given)), rel=1e-6)


def test_it_does_not_matter_which_member_is_called_the_pinion():
    keys = {"pair__helix_angle": 10, "load__torque": 40}
    forward = rate(case(**keys))
    backward = rate(case(**keys, pinion__teeth=41, gear__teeth=20, load__on="gear"))
    for standard, key in ("agma", "contact_stress"), ("iso", "sigma_H0"), ("iso", "c_prime"):
        assert backward[standard][key] == pytest.approx(forward[standard][key])
    assert backward["iso"]["gear"] == pytest.approx(forward["iso"]["pinion"])
    assert backward["agma"]["gear"] == pytest.approx(forward["agma"]["pinion"])


@pytest.mark.parametrize(
    ("keys", "path", "reason"),
    [
        (RING, "agma.gear.Y_J", "internal gears"),
        (
            {"gear__teeth": 200, "gear__profile_shift": 0.9, "gear__tool__tip_radius_factor": 0.02},
            "iso.gear.sigma_F0",
            "q_s",
        ),
        ({"gear__rim_thickness": 2.0}, "iso.gear.sigma_F0", "thinner than"),
        (
            {"agma__gearing": "open", "pinion__face_width": 90, "gear__face_width": 90},
            "agma.contact_stress",
            "twice the pinion's diameter",
        ),
        (
            {"pair__pressure_angle": 14.5, "pinion__teeth": 80, "gear__teeth": 120},
            "agma.Z_I",
            "above 2",
        ),
    ],
)
def test_outside_a_range_is_null_with_the_reason(keys, path, reason):
    value = result = rate(case(**keys))
    for key in path.split("."):
        value = value[key]
    assert value is None
    assert any(reason in warning for warning in result["warnings"])


def test_thin_rims_raise_the_root_stress():
    thick, thin = rate(case()), rate(case(gear__rim_thickness=3.6))
    for standard, key in ("agma", "bending_stress"), ("iso", "sigma_F0"):
        assert thin[standard]["gear"][key] / thick[standard]["gear"][key] == pytest.approx(
            1.6 * math.log(2.242 / 0.8)
        )


@pytest.mark.parametrize("treatment", ["carburized", "nitrided", "160 HB", "250 HB", "400 HB"])
@pytest.mark.parametrize("critical", [False, True])
def test_life_curves_join_at_their_knees(treatment, critical):
    for factor, knee in (bending_life_factor, 3e6), (pitting_life_factor, 1e7):
        assert factor(knee - 1, treatment, critical) == pytest.approx(
            factor(knee + 1, treatment, critical), rel=2e-3
        )


def test_reliability_rows():
    assert [reliability_factor(r) for r in (0.9999, 0.999, 0.99, 0.9, 0.5)] == pytest.approx(
        [1.5, 1.25, 1, 0.85, 0.7]
    )

"""The limit stresses of ISO 6336-2 and -3: each factor in every branch, and the curves' corners."""

import math
from dataclasses import replace
from functools import cache
from types import SimpleNamespace

import numpy as np
import pytest
from pytest import approx

from gearfea.rating import Duty, Grade, MemberDuty, torque_slope
from gearfea.rating.iso._limit_stress import (
    _work_hardening,
    flank_limit,
    mean_stress_factor,
    mean_stress_sensitivity,
    root_limit,
)
from gears import RING, pair

spur = cache(pair)
ONE_METRE = 60 / (math.pi * 0.04)  # the pinion's speed for 1 m/s
RADIUS = math.sin(math.radians(20)) / (1 / 20 + 1 / 41)  # relative, at the pitch point
HARD = Grade("Eh")


def member(grade, Rz=3.0, **keys):
    return MemberDuty(grade, flank_Rz=Rz, **{"root_Rz": 10.0} | keys)


def tempered(brinell):
    return Grade("V", hardness=1.05 * brinell)


def flank(own, mate=None, velocity=10.0, index=0, meshed=None, **keys):
    members = (own, mate or own)[:: -1 if index else 1]
    duty = Duty(members, **{"viscosity_40": 167.5} | keys)
    return flank_limit(meshed or spur(), duty, index, velocity * ONE_METRE)


def root(grade, q_s=2.5, Y_S=2.0, module=2.0, **keys):
    meshed = spur()
    if module != 2:
        pinion = replace(meshed.pinion, module=module)
        meshed = SimpleNamespace(members=(pinion,))
    own = member(replace(grade, sigma_Flim=300.0), **keys)
    return root_limit(meshed, Duty((own, MemberDuty())), 0, q_s, Y_S)


@pytest.mark.parametrize(
    ("softer", "C_ZL", "C_ZR"), [(600, 0.83, 0.15), (1025, 0.87, 0.115), (1400, 0.91, 0.08)]
)
def test_the_film_factors_are_1_for_the_test_gears_and_follow_the_softer_gear(softer, C_ZL, C_ZR):
    def factors(Rz10, **keys):
        Rz = Rz10 * (RADIUS / 10) ** (1 / 3)
        own, mate = member(HARD, 0.5 * Rz), member(Grade("NT", sigma_Hlim=softer), 1.5 * Rz)
        found = flank(own, mate, **keys).factors
        return [found[name] for name in ("Z_L", "Z_v", "Z_R")]

    assert factors(3) == approx([1, 1, 1])
    # There 1.2 + 134 / ν and √(0.8 + 32 / v) are both 4.
    assert factors(12, viscosity_40=134 / 2.8, velocity=32 / 15.2, index=1) == approx(
        [0.25 + 0.75 * C_ZL, 0.51 + 0.5 * C_ZL, 0.25**C_ZR], abs=2e-5
    )


def test_a_rings_roughness_counts_at_its_larger_relative_radius():
    radius = math.sin(math.radians(20)) / (1 / 20 - 1 / 70)
    found = flank(member(HARD, 3 * (radius / 10) ** (1 / 3)), meshed=pair(**RING))
    assert found.factors["Z_R"] == approx(1)


def test_the_lubricant_factor_covers_10_to_500():
    found = [flank(member(HARD), viscosity_40=nu) for nu in (9.9, 10, 499.9, 500, 500.1)]
    assert [len(each.notes) for each in found] == [1, 0, 0, 0, 1]
    assert ("extrapolated" in found[0].notes[0], "taken at" in found[4].notes[0]) == (True, True)
    Z_L = [each.factors["Z_L"] for each in found]
    assert Z_L[0] < Z_L[1] < Z_L[2] < Z_L[3] == Z_L[4]


@pytest.mark.parametrize("index", [0, 1])
def test_an_unknown_mate_is_doubted_only_where_it_could_be_the_softer(index):
    def notes(limit):
        return flank(member(Grade("NT", sigma_Hlim=limit)), member(Grade()), index=index).notes

    assert notes(850) == []
    assert f"⟨{('gear', 'pinion')[index]} group⟩" in notes(850.5)[0]
    unknown, soft = (flank(member(each)) for each in (Grade(), Grade("St", sigma_Hlim=400)))
    assert unknown.factors["Z_R"] == approx(soft.factors["Z_R"], rel=1e-9)


def hardening(own, mate, teeth=(20, 41), index=1, radius=10.0, velocity=15.0, viscosity=100.0):
    meshed = SimpleNamespace(members=[replace(spur().pinion, teeth=z) for z in teeth])
    duty = Duty((own, mate)[:: -1 if index else 1], viscosity_40=viscosity)
    return _work_hardening(meshed, duty, index, radius, velocity)


@pytest.mark.parametrize(
    ("brinell", "knee", "static"), [(100, 1.2, 1.05), (215, 1.15, 1.0375), (500, 1, 1)]
)
def test_a_hard_smooth_mate_hardens_a_tempered_flank_from_130_to_470_hb(brinell, knee, static):
    for index in 0, 1:
        found = hardening(member(tempered(brinell)), member(HARD), index=index)
        assert found == approx((knee, static))


def test_work_hardening_falls_with_the_equivalent_roughness_from_3_on():
    def RzH(hard, soft, **keys):
        found = hardening(member(tempered(130), soft), member(HARD, hard), **keys)[0]
        return 3 / (found / 1.2) ** (1 / 0.15)

    assert RzH(4, 5, radius=7, velocity=3, viscosity=220) == approx(
        4 * (10 / 7) ** 0.33 * 0.8**0.66 / 0.44**0.33
    )
    assert [RzH(1, 1), RzH(9, 9)] == approx([3, 9])
    assert hardening(member(tempered(300), 9), member(HARD, 9))[0] == 1  # a rough mate only wears
    assert hardening(member(tempered(130)), member(HARD), velocity=0.0)[0] == 1


@pytest.mark.parametrize(
    ("brinell", "Z_W"), [(150, 1.200388), (250, 1.103588), (344, 1.000188), (400, 1.000188)]
)
def test_work_hardening_of_nodular_iron_runs_from_162_to_344_hb(brinell, Z_W):
    assert hardening(member(Grade("GGG", hardness=brinell)), member(HARD)) == approx((Z_W, 1))


@pytest.mark.parametrize(
    ("harder", "teeth", "Z_W"),
    [
        (1.19, (20, 100), 1),
        (1.21, (20, 100), 1 + 4 * 0.0025758),
        (1.5, (20, 30), 1 + 0.5 * 0.00518),
        (1.9, (20, 100), 1 + 4 * 0.006976),
        (1.5, (20, 500), 1 + 19 * 0.00518),
        (1.5, (30, 20), 1),
    ],
)
def test_a_harder_tempered_pinion_hardens_its_gear(harder, teeth, Z_W):
    own, mate = member(tempered(200)), member(tempered(200 * harder))
    assert hardening(own, mate, teeth) == approx((Z_W, 1))
    assert hardening(own, mate, teeth[::-1], index=0) == approx((Z_W, 1))


def test_work_hardening_is_assumed_where_an_input_lacks_and_1_where_there_is_none():
    soft, hard, iron = member(tempered(200)), member(HARD), member(Grade("GGG", hardness=200))
    for own, mate, keys in (
        (member(Grade("V")), hard, {}),
        (soft, member(Grade()), {}),
        (soft, member(Grade("V")), {}),
        (replace(soft, flank_Rz=None), hard, {}),
        (soft, member(HARD, None), {}),
        (soft, hard, {"viscosity": None}),
        (soft, hard, {"velocity": None}),
    ):
        assert hardening(own, mate, **keys) is None
    for own, mate in (hard, hard), (iron, member(tempered(340))), (soft, iron):
        assert hardening(own, mate) == (1, 1)
    unknown = flank(soft, member(Grade()))
    assert (unknown.factors["Z_W"], unknown.sources["Z_W"]) == (1, "assumed")
    assert unknown.curve.static == approx(1.6 * soft.grade.limits[0])


def test_the_static_flank_limit_takes_the_size_factor_and_no_more_hardening_than_is_given():
    def static(**factors):
        own = member(tempered(215), factors=factors)
        return flank(own, member(HARD)).curve.static / own.grade.limits[0] / 1.6

    assert [static(), static(Z_W=1.2), static(Z_W=1.01), static(Z_X=0.9)] == approx(
        [1.0375, 1.0375, 1.01, 0.9 * 1.0375]
    )


@pytest.mark.parametrize(
    ("grade", "pitting", "breakage"),
    [
        (Grade("St"), (1.6, 5e7), (2.5, 1e4)),
        (Grade("GTS"), (1.6, 5e7), (2.5, 1e4)),
        (Grade("IF"), (1.6, 5e7), (2.5, 1e3)),
        (Grade("GG"), (1.3, 2e6), (1.6, 1e3)),
        (Grade("NV"), (1.3, 2e6), (1.6, 1e3)),
        (Grade("NV", "nitrocarburized"), (1.1, 2e6), (1.1, 1e3)),
    ],
)
def test_the_corners_of_the_life_factors(grade, pitting, breakage):
    ones = dict.fromkeys(["Z_L", "Z_v", "Z_R"], 1.0)
    own = member(replace(grade, sigma_Hlim=1000.0), factors=ones)
    usual = [(1e5, 1000 * pitting[0]), (pitting[1], 1000), (1e10, 850)]
    pitted = [(6e5, 1600), (1e7, 1300), (1e9, 1000), (1e10, 850)] if pitting[0] == 1.6 else usual
    bent = [(breakage[1], 600 * breakage[0]), (3e6, 600), (1e10, 510)]
    for limit, corners in (
        (flank(own), usual),
        (flank(own, limited_pitting=True), pitted),
        (root(grade, factors={"Y_RrelT": 1.0}), bent),
    ):
        assert np.array(limit.curve.points) == approx(np.array(corners), rel=1e-12)
    (few, high), (many, low) = pitted[:2]
    exponent, reference = torque_slope(grade.family, True, True)
    assert ((high / low) ** (2 * exponent), reference) == approx((many / few, many), rel=1e-12)


def test_a_static_limit_is_never_below_the_knee():
    found = root(Grade("NV", "nitrocarburized"), factors={"Y_RrelT": 1.2})
    assert found.curve.static == approx(720)


@pytest.mark.parametrize(
    ("group", "layers"),
    [
        ("St", {200: 0.0833, 350: 0.0639, 600: 0.0445}),
        ("V", {400: 0.0281, 550: 0.02375, 700: 0.0129, 900: 0.0039, 1200: 0.0014}),
        ("GG", {100: 0.3124, 225: 0.31095, 400: 0.3095}),
        ("Eh", {900: 0.003}),
        ("NT", {900: 0.1005}),
    ],
)
def test_notch_sensitivity_follows_the_slip_layer(group, layers):
    """The stress gradient (1 + 2 q_s) / 5 is 2 for q_s = 4.5, and 1.2 in the test gear."""
    for strength, layer in layers.items():
        found = root(Grade(group, yield_strength=strength), 4.5)
        expected = (1 + math.sqrt(2 * layer)) / (1 + math.sqrt(1.2 * layer))
        assert found.factors["Y_deltarelT"] == approx(expected, rel=1e-10)
        assert found.sources["Y_deltarelT"] == "computed"


def test_an_unknown_fillet_or_strength_counts_as_the_worst():
    def notch(q_s, strength=None, group="V", variant=None):
        found = root(Grade(group, variant, yield_strength=strength), q_s)
        return found.factors["Y_deltarelT"], found.sources["Y_deltarelT"]

    assert notch(None, 700) == (notch(1, 700)[0], "assumed")
    assert notch(7.9, 700) < notch(8, 700) == notch(8.5, 700)
    assert notch(1.5) == (notch(1.5, 500)[0], "assumed")
    assert notch(4) == (notch(4, 1000)[0], "assumed")
    assert notch(4, None, "NV", "nitrocarburized") == (notch(4, None, "NT")[0], "computed")
    for Y_S in 1.6, 2.6:
        statics = [root(Grade("V", yield_strength=s), Y_S=Y_S).curve.static for s in (500, 1000)]
        assert root(Grade("V"), Y_S=Y_S).curve.static == approx(min(statics))


@pytest.mark.parametrize(
    ("grade", "Y_NT", "notch"),
    [
        (Grade("St", yield_strength=200 / 0.9**4), 2.5, (1 + 0.837 * 1.5) / 1.837),
        (Grade("V", yield_strength=300 / 0.8**4), 2.5, (1 + 0.656 * 1.5) / 1.656),
        (Grade("GTS"), 2.5, 0.075 * 2.5 + 0.85),
        (Grade("Eh"), 2.5, 0.44 * 2.5 + 0.12),
        (Grade("NT"), 1.6, 0.2 * 2.5 + 0.6),
        (Grade("NV", "nitrocarburized"), 1.1, 0.2 * 2.5 + 0.6),
        (Grade("GG"), 1.6, 1),
    ],
)
def test_the_static_root_limit_by_the_stress_correction_factor(grade, Y_NT, notch):
    assert root(grade, Y_S=2.5).curve.static == approx(600 * Y_NT * notch)
    assert root(grade, Y_S=2.5, idler=True).curve.static == approx(420 * Y_NT * notch)
    assert root(grade, Y_S=None).curve.static == root(grade, Y_S=1.33).curve.static


@pytest.mark.parametrize(
    ("group", "smooth", "at_40"),
    [("St", 1.07, 0.944), ("V", 1.12, 0.907), ("Eh", 1.12, 0.907), ("NT", 1.025, 0.979)],
)
def test_the_root_roughness_factor_is_1_for_the_test_gear_and_level_below_1(group, smooth, at_40):
    found = [root(Grade(group), root_Rz=Rz) for Rz in (0.2, 0.99, 1.5, 10, 40, 40.1)]
    Y_R = [each.factors["Y_RrelT"] for each in found]
    assert Y_R[0] == Y_R[1] == smooth != Y_R[2] == approx(smooth, abs=0.03)
    assert Y_R[3:5] == [approx(1, abs=2e-3), approx(at_40, abs=5e-4)]
    assert [len(each.notes) for each in found] == [0, 0, 0, 0, 0, 1]


@pytest.mark.parametrize(
    ("group", "at_15", "floor"),
    [("St", 0.94, 0.85), ("V", 0.94, 0.85), ("Eh", 0.9, 0.8), ("NT", 0.9, 0.8), ("GG", 0.85, 0.7)],
)
def test_the_size_factor_falls_from_a_module_of_5_to_its_floor(group, at_15, floor):
    found = [root(Grade(group), module=each).factors["Y_X"] for each in (4, 5, 15, 31)]
    assert found == approx([1, 1, at_15, floor])


def test_a_root_without_a_material_names_its_roughness_too_unless_that_factor_is_given():
    group, rough = "⟨pinion group⟩", "⟨pinion root roughness⟩"
    assert root(Grade(), root_Rz=None).missing == [group, rough]
    assert root(Grade()).missing == [group]
    assert root(Grade(), root_Rz=None, factors={"Y_RrelT": 1.0}).missing == [group]


def test_the_sensitivity_to_mean_stress_by_material():
    for grade, Y_S, M in (
        (HARD, 2.4, 0.44),
        (HARD, 6.0, 0),
        (HARD, None, 0.3),
        (Grade("IF"), 2.4, 0.4),
        (Grade("V", "cast alloy"), 2.4, 0.4),
        (Grade("NT"), 2.4, 0.3),
    ):
        assert mean_stress_sensitivity(grade, Y_S) == approx(M)
        # Goodman's line: between -0.6 σ and σ is as bad as between 0 and σ / Y_M.
        assert approx((0.5 + 0.5 * M) / mean_stress_factor(grade, Y_S, 0.5)) == 0.8 + 0.2 * M

"""Hertz of a pair, beam sections, the overload bound and the planet formulas' ranges."""

import json
import math
from dataclasses import replace

import numpy as np
import pytest

from gearfea.rating import (
    OutOfRange,
    form_factors,
    lead_credit,
    modified_iso,
    overload,
    planet_formulas,
    planet_numbers,
    profile_credit,
    rate_hertz,
    scan_sections,
    subsurface_peaks,
)
from gearfea.rating._common import first_root
from gearfea.rating.iso._stresses import mesh_deflection
from gearfea.rating.mechanics._planet import COEFFICIENTS, formula
from gearfea.surfaces import LEFT, RIGHT, Material, NormalSection
from gears import RING, pair

SINE, COSINE = math.sin(math.radians(20)), math.cos(math.radians(20))


@pytest.mark.parametrize(("keys", "radius"), [({}, 41), (RING, -70)], ids=["external", "ring"])
def test_spur_teeth_touch_as_two_cylinders(keys, radius):
    found = rate_hertz(pair(**keys), 8e4)
    curvature = (1 / 20 + 1 / radius) / SINE
    assert pytest.approx([0, curvature]) == [found.A, 2 * found.B]
    assert found.normal_force == pytest.approx(8e4 / abs(radius) / COSINE)
    assert len(found.notes) == 1


def test_helical_teeth_touch_as_the_cylinders_of_the_normal_section():
    meshed = pair(pair__helix_angle=30)
    transverse = math.atan(math.tan(math.radians(20)) / math.cos(math.radians(30)))
    curvature = (1 / 20 + 1 / 41) * math.cos(math.radians(30)) / math.sin(transverse)
    assert pytest.approx(curvature * SINE / math.sin(transverse)) == 2 * rate_hertz(meshed, 8e4).B


def test_a_crowned_pair_touches_at_its_pitch_point_with_the_crownings_curvature():
    found = rate_hertz(pair(pinion__modifications={"lead_crowning": 0.05}), 2e3)
    assert [found.A, 2 * found.B, found.pinion_radius] == pytest.approx(
        [0.05 / 8**2, (1 / 20 + 1 / 41) / SINE, 20], rel=2e-3
    )
    assert (found.contact, found.notes) == ("point", ())


def test_an_ellipse_is_doubted_beyond_1_5_modules_and_beyond_the_face():
    meshed = pair(pinion__modifications={"lead_crowning": 0.05}, pair__axial_offset=2)
    small = rate_hertz(meshed, 2e3).semi_major
    for length, words in (2.9, []), (3.1, ["long"]), (5.9, ["long"]), (6.1, ["overrun"]):
        notes = rate_hertz(meshed, 2e3 * (length / small) ** 3).notes  # a grows as the cube root
        assert [word for word in ("long", "overrun") if word in " ".join(notes).split()] == words


@pytest.mark.parametrize("keys", [{"pair__skew": 0.02}, {"pair__inclination": 0.02}])
def test_an_even_line_load_is_doubted_on_misaligned_flanks(keys):
    assert "even line load" in rate_hertz(pair(**keys), 8e4).notes[-1]


@pytest.mark.parametrize(("tips", "end"), [((83.6, 79.6), 0), ((79.6, 83.6), 1)])
def test_hertz_is_taken_at_the_end_of_a_path_that_misses_the_pitch_point(tips, end):
    meshed = pair(pinion__teeth=40, gear__teeth=40)
    pinion, gear = (
        replace(each, tip_radius=tip / 2) for each, tip in zip(meshed.members, tips, strict=True)
    )
    found = rate_hertz(replace(meshed, pinion=pinion, gear=gear), 8e4)
    roll = math.sqrt((tips[1 - end] / 2) ** 2 - (40 * COSINE) ** 2)
    assert pytest.approx(1 / roll + 1 / (80 * SINE - roll)) == 2 * found.B
    assert any("off the path" in note for note in found.notes)


@pytest.mark.parametrize("side", [LEFT, RIGHT])
@pytest.mark.parametrize(("keys", "angle"), [({}, 30), (RING, 60)], ids=["external", "ring"])
def test_sections_of_the_real_fillet_agree_with_isos_formulas(keys, angle, side):
    meshed = pair(**keys)
    gear, section = meshed.gear, NormalSection.of(meshed.gear)
    expected, steps = form_factors(meshed, gear, 2019)
    found = modified_iso(section, side, steps.d_en / 2, angle)
    assert vars(found) == pytest.approx(vars(expected), rel=0.01)

    def stress(radius):
        angles, stresses = scan_sections(section, side, radius, 100.0)
        return stresses[np.abs(angles - angle).argmin()]

    # A beam's stress is 6 F h / s², and the lever ends where the load crosses the centre line.
    apex = gear.base_radius / math.cos(math.radians(steps.alpha_Fen))
    assert stress(apex) == pytest.approx(600 * COSINE * found.h_Fe / found.s_Fn**2, rel=0.01)


def test_the_beam_stress_of_a_helical_tooth_has_its_lever_from_the_real_radius():
    gear = pair(pair__helix_angle=30).gear
    angles, stresses = scan_sections(NormalSection.of(gear), LEFT, gear.root_radius, 100.0)
    higher = scan_sections(NormalSection.of(gear), LEFT, gear.tip_radius, 100.0)[1]
    index = np.abs(angles - 30).argmin()
    assert abs(stresses[index]) < 0.15 * higher[index]


@pytest.mark.parametrize("poisson", [0.25, 0.3, 0.4])
def test_von_mises_peak_of_a_line_contact_is_greens_fit(poisson):
    """Green (2005). The shear peak is Johnson's, 0.3003 p at 0.786 b."""
    edges = np.linspace(-1, 1, 202)
    pressure = np.sqrt(1 - ((edges[1:] + edges[:-1]) / 2) ** 2)
    found = subsurface_peaks(
        np.array([-1e4, 1e4]), edges[None] / 2, 3 * pressure[None], 0.5, poisson
    )
    assert 3 / found.max_von_mises == pytest.approx(
        1.164 + 2.975 * poisson - 2.906 * poisson**2, rel=0.005
    )
    assert found.max_von_mises_depth / 0.5 == pytest.approx(
        0.223 + 2.321 * poisson - 2.397 * poisson**2, abs=0.015
    )
    if poisson >= 0.3:
        assert found.max_shear / 3 == pytest.approx(0.30028, abs=1e-4)
        assert found.max_shear_depth / 0.5 == pytest.approx(0.786, abs=0.002)


@pytest.mark.parametrize(("modulus", "limit"), [(200e3, 5000), (3000, 450)])
def test_overload_is_bounded_by_stress_or_by_the_softer_members_strain(modulus, limit):
    pinion, gear = pair().members
    gears = pinion, replace(gear, material=Material(modulus))
    load = limit * 2 / 3  # on a module of 2, with a form factor of 3
    assert overload(gears, 0.9999 * load) is None
    found = overload(gears, 1.0001 * load)
    assert (found.member, found.limit) == ("gear", pytest.approx(limit))
    assert found.stress == pytest.approx(1.0001 * limit)


def test_credits_need_their_stated_share_of_the_deflection():
    meshed = pair()
    needed = [each(meshed).needed(4e4) for each in (profile_credit, lead_credit)]
    assert np.ravel(needed) / mesh_deflection(meshed, 4e4) == pytest.approx([0.5, 4, 0.2, 2])


def planet(teeth=38, **values):
    gear = pair(gear__teeth=teeth, gear__rim_thickness=7.0).gear
    return replace(gear, **values)


def test_planet_numbers_by_hand():
    """The rim's middle lies at 38 - 2.5 - 3.5 = 32 mm."""
    expected = {"unit_load": 50, "rim_number": 64 / 49, "clearance_number": 7e5 / 1024 / 50}
    assert planet_numbers(planet(), 100, 0.1) == pytest.approx(expected)
    soft = planet(material=Material(103000))
    assert planet_numbers(soft, 50, 0.1)["clearance_number"] == pytest.approx(7e5 / 1024 / 50)


def test_planet_formulas_by_hand():
    assert formula("reaction_tension", [2, 3, 5, 100], 7, 11) == 14 + 33 + 5
    assert formula("reaction_tension", [2, 3, 5, 4], 7, 11) == 28
    halving = math.log(0.5) / 3
    assert formula("loaded_tension", [2, 8, halving, 5, 11], 7, 3) == pytest.approx(42 + 15 + 11)


def test_a_planet_of_a_fitted_tooth_count_takes_that_fit_up_to_the_last_clearance():
    fit = json.loads(COEFFICIENTS.read_text("utf-8"))
    for clearance, number in (0.1, 7e5 / 1024 / 50), (5, fit["clearance_number"][1]):
        for name, stress in planet_formulas(planet(), 100, clearance)[0].items():
            coefficients = fit[name][fit["teeth"].index(38)]
            assert stress == pytest.approx(50 * formula(name, coefficients, 64 / 49, number))


def test_a_planet_unlike_those_fitted_is_warned_of():
    gear = planet()

    def notes(**values):
        return " ".join(planet_formulas(replace(gear, **values), 100, 0.1)[1])

    assert notes() == ""
    for words, key, values in (
        ("tooth count", "teeth", [17, 91]),
        ("rim_number", "rim", [4.0, 11.0]),
        ("pressure angle", "pressure_angle", np.radians([19.5, 20.5])),
        ("generating shift", "profile_shift", [-0.06, 0.06]),
        ("depth", "tip_radius", [39.8, 40.2]),
        ("tip radius", "tool", [replace(gear.tool, tip_radius_factors=(r, r)) for r in (0.3, 0.4)]),
    ):
        for value in values:
            assert words in notes(**{key: value})


@pytest.mark.parametrize("flank", ["left", "right"])
@pytest.mark.parametrize(("keys", "angle"), [({}, 30), (RING, 60)], ids=["external", "ring"])
def test_an_asymmetric_section_of_the_real_fillet_agrees_with_the_formulas(keys, angle, flank):
    meshed = pair(**keys, pair__pressure_angle=[25.0, 18.0], load__flank=flank)
    expected, steps = form_factors(meshed, meshed.gear, 2019)
    found = modified_iso(NormalSection.of(meshed.gear), meshed.side, steps.d_en / 2, angle)
    assert vars(found) == pytest.approx(vars(expected), rel=0.02)


def test_a_section_needs_its_tangent_and_a_load_above_it():
    gear = pair().gear
    section = NormalSection.of(gear)
    assert 0 < modified_iso(section, LEFT, 40.2, 30).h_Fe < 1
    with pytest.raises(OutOfRange, match="load acts below"):
        modified_iso(section, LEFT, 38.6, 30)
    with pytest.raises(OutOfRange, match="no 2° tangent"):
        modified_iso(section, LEFT, 42.0, 2)


def test_the_first_root_is_found_from_either_end_and_not_across_a_gap():
    def wave(x):
        return 0.3 * math.cos(5 * x) + 0 * math.sqrt(x - 0.5)

    assert first_root(wave, 0.0, 1.7, "root") == pytest.approx(0.3 * math.pi)
    assert first_root(wave, 1.7, 0.0, "root") == pytest.approx(0.5 * math.pi)
    with pytest.raises(OutOfRange, match="has no root"):
        first_root(lambda x: x * math.sqrt(x * x - 0.1), -1.0, 1.0, "root")

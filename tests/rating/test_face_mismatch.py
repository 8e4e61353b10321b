"""The mismatch across the face of ISO 6336-1's method C: layouts, credits and springs."""

import math
from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from pytest import approx

from gearfea.rating import Duty
from gearfea.rating.iso._face_mismatch import (
    FaceMismatch,
    _about_mean,
    _layout_constant,
    _method_c,
    crowned_peak,
    relieved_peak,
    shaft_layout,
)
from gearfea.surfaces import Bearing, Material, Shaft, ShaftLoad, ShaftSection, Support
from gears import pair

made = cache(pair)
DOUBLE = {"pair__helix_angle": 25, "pair__double_helical_gap": 6}
DOUBLE |= {"pinion__face_width": 38, "gear__face_width": 38}
SLOPE = np.linspace(-0.5, 0.5, 13)[None]  # a straight mismatch of 1


def shaft(*places, torque_at=150.0, diameter=24.0, bore=0.0):
    section = ShaftSection(-150, 150, diameter / 2, bore / 2)
    return Shaft((section,), tuple(map(Bearing, places)), torque_at)


@cache
def shafted(first=-60, last=100, **keys):
    bearings = [{"z": first, "axial": True}, {"z": last}]
    own = {"sections": [[-150, 150, 24]], "bearings": bearings, "torque_at": 150}
    meshed = pair(pinion__shaft=own, **keys)
    return with_shaft(meshed, bearings=(Bearing(first, axial_stiffness=math.inf), Bearing(last)))


def with_shaft(meshed, **values):
    return replace(meshed, shafts=(replace(meshed.shafts[0], **values),))


def mismatch(meshed, load=200.0, **duty):
    found = FaceMismatch.of(meshed, Duty(**duty), 200.0, (3.0, 4.0)).under(np.array(load))
    return found._make(map(float, found))


def test_the_layout_of_straddled_overhung_and_stepped_shafts():
    assert shaft_layout(shaft(-30, 10, 70)) == approx((100, 20, 24))
    assert shaft_layout(shaft(-0.5, 99.5)) == shaft_layout(shaft(-99.5, 0.5))
    assert shaft_layout(shaft(-99.5, 0.5))[1] == 49.5
    for places in (0.5, 100.5), (-100.5, -0.5):
        assert shaft_layout(shaft(*places, bore=12)) == approx((100, 0.5, 24 * (15 / 16) ** 0.25))
    # The quarter of the length from the gear to its first bearing is 16 times as flexible.
    steps = ShaftSection(-150, 1, 10), ShaftSection(1, 150, 20)
    assert shaft_layout(replace(shaft(1, 4), sections=steps))[2] == approx(40 / 4.75**0.25)
    steps = ShaftSection(-150, -1, 20), ShaftSection(-1, 150, 10)
    assert shaft_layout(replace(shaft(-4, -1), sections=steps))[2] == approx(40 / 4.75**0.25)


def test_the_layout_constant_of_each_arrangement():
    """The pinion's 40 mm stiffen a shaft of up to 34.78 mm that it is one piece with."""
    pinion = made().pinion

    def constant(own, seat=None):
        return _layout_constant(replace(pinion, support=Support(seat)), own)

    for places, torque_at, sign in (
        ((-40, 60), -150, 1),
        ((-40, 60), 150, -1),
        ((-60, 40), 150, 1),
        ((-60, 40), -150, -1),
        ((-0.4, 0.6), 0.5, -1),
    ):
        thin, thick = (shaft(*places, torque_at=torque_at, diameter=d) for d in (34.7, 34.9))
        found = [constant(thin), constant(thick), constant(thin, 17.0)]
        assert found == approx(sign * np.array([0.48, 0.8, 0.8]))
    for places in (25, 125), (-125, -25), (0.2, 2.2):
        assert constant(shaft(*places)) == 1.33
    thrust = Bearing(90, radial_stiffness=0.0, axial_stiffness=1e5)
    located = replace(shaft(), bearings=(Bearing(-40), Bearing(60), thrust))
    for own in shaft(-20.1, 79.9), shaft(-40, 60, bore=11.9), located:
        assert constant(own) == -0.48
    clamped = replace(shaft(), bearings=(Bearing(-40), Bearing(60, tilt_stiffness=1e8)))
    steps = ShaftSection(-150, 0, 12), ShaftSection(0, 150, 12, 6.05)
    hollow = replace(shaft(-40, 60), sections=steps)
    for own in None, shaft(-19.9, 80.1), shaft(31, 131), shaft(-40, 60, 90), clamped, hollow:
        assert constant(own) is None
    assert _layout_constant(pinion, shaft(-40, 60)) is None


def test_the_deformation_formula_by_hand():
    """(b / d)² is 0.16, and l s (d / d_sh)⁴ / d² is 160 × 20 / 0.6⁴ / 1600 = 15.432."""
    assert _method_c(shafted(), None) == _method_c(made(), 0.8) == approx(0.023 * 0.16)
    assert _method_c(shafted(), 0.48) == approx(0.023 * 0.16 * (1 + 7.407407))
    assert _method_c(shafted(), -0.48) == approx(0.023 * 0.16 * (7.407407 - 0.4))
    soft = replace(made(), pinion=replace(made().pinion, material=Material(103000)))
    assert _method_c(soft, None) == approx(0.046 * 0.16, rel=1e-9)
    slender = (0.4 * math.cos(math.radians(25))) ** 2
    assert _method_c(made(**DOUBLE), None) == approx(0.046 * 1.5 * slender)


def test_the_deformation_is_the_given_one_or_the_formulas_or_the_beams():
    assert mismatch(made())[:2] == approx((0.736, 1.33 * 0.736 + 5))
    assert mismatch(shafted(), 50.0, f_sh=0.02, f_ma=0.007)[:2] == approx((5, 1.33 * 5 + 7))
    for given, used in (None, -0.48), (0.8, 0.8):
        found = mismatch(shafted(), K_prime=given)
        assert found.f_sh == approx(200 * _method_c(shafted(), used), rel=1e-4)
        assert found.unsolved == approx(5)
    beyond = mismatch(shafted(-20, 140))  # too far off centre for the formula
    assert 1.33 * beyond.f_sh == approx(beyond.solved)
    # On three close bearings, a stiffer beam deforms less than the formula's centred pinion.
    bearings = Bearing(-9, axial_stiffness=math.inf), Bearing(0), Bearing(9)
    held = mismatch(with_shaft(shafted(), bearings=bearings, material=Material(3e5)))
    assert held.solved < 1.33 * held.f_sh == approx(1.33 * 0.736, rel=1e-4)


def test_a_constant_load_on_the_shaft_stays_and_one_that_follows_the_torque_scales():
    def whole(follows, load, **duty):
        loads = (ShaftLoad(-140.0, (0.0, 3e3, 0.0), follows_torque=follows),)
        meshed = with_shaft(shafted(-20, 140, pair__helix_angle=20), loads=loads)
        return mismatch(meshed, load, f_ma=0.0, **duty).whole

    assert whole(True, 200.0) == approx(whole(False, 200.0))
    assert whole(True, 50.0) == approx(whole(True, 200.0) / 4)
    assert whole(False, 0.0) > 1
    assert whole(False, 0.0, f_sh=0.01) == approx(0, abs=1e-9)


def test_bearings_of_assumed_stiffness_may_only_add_to_the_mismatch():
    def on_springs(rates, is_assumed, **duty):
        pairs = zip(shafted().shafts[0].bearings, rates, strict=True)
        own = tuple(replace(b, radial_stiffness=k, is_assumed=is_assumed) for b, k in pairs)
        return mismatch(with_shaft(shafted(), bearings=own), **duty)[:2]

    rigid = mismatch(shafted())[:2]
    better, worse = sorted([(1e5, 1e9), (1e9, 1e5)], key=lambda each: on_springs(each, False))
    assert on_springs(better, False) < rigid < on_springs(worse, False)
    assert on_springs(better, True) == approx(rigid, rel=1e-5)
    assert on_springs(worse, True) == approx(on_springs(worse, False))
    given = mismatch(shafted(), K_prime=-0.8)[:2]
    assert on_springs(worse, True, K_prime=-0.8) == approx(given, rel=1e-5)


@pytest.mark.parametrize(
    ("crowning", "end_relief", "B1", "B2"),
    [
        (0, 0, 1, 1),
        (0.59, 0, 1, 1),
        (0.61, 0, 1, 0.5),
        (5.59, 0, 1, 0.5),
        (5.61, 0, 0.5, 0.5),
        (0, 5.59, 1, 1),
        (0, 5.61, 0.7, 0.7),
        (0.61, 5.61, 0.7, 0.5),
        (5.61, 5.61, 0.5, 0.5),
    ],
)
def test_crowning_and_end_relief_earn_their_credits(crowning, end_relief, B1, B2):
    """f_sh is 10 µm, 4 of them estimated. f_ma is 1.2 µm, and a skew adds 2."""
    gaps = 0.05 * SLOPE, 1.33 * 0.03 * SLOPE, 2 * SLOPE, 0 * SLOPE
    face = FaceMismatch(*gaps, True, 0.02, False, 1.2, crowning, end_relief, np.zeros(3))
    found = face.under(np.array(200.0))
    assert found[:2] == approx((10, 13.3 * B1 + 1.2 * B2 + 2))
    B1, B2 = (1, 1) if crowning else (B1, B2)  # a solver has the crowning itself
    assert found[2:] == approx((10 * B1 + 2, 1.33 * 4 * B1 + 1.2 * B2))
    assert face.beam_excess == approx(1 / 1.33)
    assert replace(face, estimate=0.0, by_shafts=0 * SLOPE).beam_excess == 0


def test_both_gears_reliefs_add_up():
    pinion = {"lead_crowning": 0.004, "end_relief": 0.005}
    gear = {"lead_crowning": 0.003, "end_relief": 0.006}
    meshed = pair(pinion__modifications=pinion, gear__modifications=gear)
    face = FaceMismatch.of(meshed, Duty(), 200.0, (3.0, 4.0))
    assert (face.crowning, face.end_relief, np.ptp(face.lead)) == approx((7, 11, 18), rel=1e-3)


def test_the_mean_gap_is_exact_for_a_parabola_and_a_floating_member_evens_the_halves():
    gaps = np.linspace(0, 1, 13) ** 2 + [[0], [4]]
    for floating, means in (None, [[7 / 3], [7 / 3]]), ("pinion", [[1 / 3], [13 / 3]]):
        found = _about_mean(replace(made(**DOUBLE), floating=floating), gaps)
        assert found == approx(gaps - means)


@pytest.mark.parametrize(("crowning", "tilt"), [(3, 0), (3, 8), (2, 30), (40, 25)])
def test_the_peak_on_a_relieved_face_carries_the_load(crowning, tilt):
    u, deflection = np.linspace(-1, 1, 401), np.array(9.0)
    gap = crowning * u**2 + tilt * u / 2
    crowned = crowned_peak(crowning, np.array(tilt), deflection)
    for peak, tolerance in (crowned, 3e-3), (relieved_peak(gap, deflection), 0.06):
        pressed = np.maximum(9 * peak - (gap - gap.min()), 0)
        assert np.trapezoid(pressed, u) / 2 == approx(9, rel=tolerance)


def test_a_skew_and_a_tilt_on_springs_are_mismatches_in_the_transverse_plane():
    meshed = shafted(pair__helix_angle=25)
    cosine = math.cos(meshed.pinion.transverse_pressure_angle)
    skewed = replace(made(pair__helix_angle=25), skew=1e-3)
    assert mismatch(skewed).solved == approx(16 * cosine, rel=2e-3)
    # On a rigid spur shaft, the force tilts it by the difference of its bearings' shifts.
    springs = Bearing(-60, 1e5, math.inf), Bearing(100, 1e5)
    rigid = with_shaft(shafted(), bearings=springs, material=Material(1e13))
    force = 200 * 16 / math.cos(math.radians(20))
    assert mismatch(rigid).solved == approx(16e3 * force * (100 - 60) / 160**2 / 1e5, rel=1e-4)

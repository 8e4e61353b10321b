"""The pair's sizes and its unloaded contact, against textbook involute geometry."""

import math

import numpy as np
import pytest
from pytest import approx

from gearfea.post import geometry_of, unloaded_contact
from gears import pair
from positions import (
    BASE,
    COS,
    GEAR_BASE,
    LINE_OF_ACTION,
    PITCH,
    PITCH_ROLL,
    SIN,
    START_ROLL,
    TIP_ROLL,
    curvature,
    problem,
)

TAN = SIN / COS


def involute(angle):
    return math.tan(angle) - angle


def test_a_standard_spur_pair():
    found = geometry_of(
        pair(pinion__tool__tip_radius_factor=0.25, pinion__rim_thickness=6, gear__face_width=20)
    )
    assert (found.center_distance, found.working_pressure_angle, found.base_helix_angle) == approx(
        (61, 20, 0)
    )
    assert (found.overlap_ratio, found.common_face_width, str(found.normal_backlash)) == (
        0,
        16,
        "0.0",
    )
    assert found.path_of_contact == approx((START_ROLL, TIP_ROLL))
    assert found.transverse_contact_ratio == approx((TIP_ROLL - START_ROLL) / (BASE * PITCH))
    own = found.pinion
    assert (
        own.reference_diameter,
        own.base_diameter,
        own.root_diameter,
        own.tip_diameter,
    ) == approx((40, 2 * BASE, 35, 44))
    straight = 2 * (1.25 - 0.25 * (1 - SIN))  # the depth at which the rack's flank ends
    assert own.form_diameter == approx(2 * math.hypot(BASE, PITCH_ROLL - straight / SIN), abs=1e-3)
    assert own.active_root_diameter == approx(2 * math.hypot(BASE, START_ROLL))
    assert found.gear.active_root_diameter == approx(
        2 * math.hypot(GEAR_BASE, LINE_OF_ACTION - TIP_ROLL)
    )
    assert (own.rim_thickness, own.undercut) == (6, False)
    assert (own.tool.type, own.tool.teeth, own.tool.profile_shift) == ("rack", None, None)
    assert own.tool.tip_radius_factor == approx([0.25, 0.25])
    assert own.tool.largest_tip_radius_factor == approx(0.472, abs=5e-4)  # a full radius at 20°


def test_a_thinned_helical_pair_at_a_wider_distance():
    found = geometry_of(
        pair(
            pair__helix_angle=30,
            pair__center_distance=71.5,
            pinion__profile_shift=0.3,
            pinion__tooth_thinning=0.1,
            pinion__tip_diameter=51,
        )
    )
    beta = math.radians(30)
    alpha, diameter = math.atan(TAN / math.cos(beta)), 40 / math.cos(beta)
    assert found.base_helix_angle == approx(
        math.degrees(math.atan(math.tan(beta) * math.cos(alpha)))
    )
    assert found.overlap_ratio == approx(4 / math.pi)
    assert (found.pinion.working_diameter, found.gear.working_diameter) == approx(
        (143 * 20 / 61, 143 * 41 / 61)
    )
    assert (found.pinion.tooth_thinning, found.pinion.generating_shift) == approx(
        (0.1, 0.3 - 0.025 / TAN)
    )
    thickness = (math.pi + 4 * 0.3 * TAN - 0.1) / math.cos(beta)
    land = 51 * (
        thickness / diameter
        + involute(alpha)
        - involute(math.acos(diameter * math.cos(alpha) / 51))
    )
    assert found.pinion.tip_thickness == approx(
        land * diameter / math.hypot(diameter, 51 * math.tan(beta))
    )


def test_an_undercut_pinion_a_shaper_and_a_given_backlash():
    found = geometry_of(
        pair(
            pinion__teeth=14,
            pair__backlash=0.123456789,
            gear__tool={"type": "shaper", "teeth": 25, "profile_shift": 0.1},
        )
    )
    assert (found.pinion.undercut, found.gear.undercut) == (True, False)
    assert (found.gear.tool.type, found.gear.tool.teeth, found.gear.tool.profile_shift) == (
        "shaper",
        25,
        0.1,
    )
    assert found.normal_backlash == approx(0.123456789, abs=1e-10)


def test_a_crowned_pair_touches_where_its_slope_puts_the_crown():
    """A crown of 20 µm with a slope of 10 µm is highest at z = -1, by 5/16 µm."""
    found = unloaded_contact(
        pair(pinion__modifications={"lead_crowning": 0.02, "lead_slope": 0.01})
    )
    assert found.pinion_angle == approx(np.arange(-9, 9.1, 1.5))
    assert found.transmission_error == approx([-5 / 16] * 13, abs=1e-3)
    rolls = np.linspace(START_ROLL, TIP_ROLL, 9)
    assert [each.pinion_angle for each in found.path] == approx(
        np.degrees((rolls - PITCH_ROLL) / BASE)
    )
    assert found.path[-1].at_edge
    for touch, roll in zip(found.path[1:-1], rolls[1:-1], strict=True):
        assert (touch.z, touch.transmission_error, touch.at_edge) == (
            approx(-1, abs=0.01),
            approx(-5 / 16, abs=1e-3),
            False,
        )
        assert touch.pinion_diameter == approx(2 * math.hypot(BASE, roll), abs=1e-3)
        assert np.abs(touch.pinion_curvatures).max() == approx(1 / roll, rel=1e-3)
        assert np.abs(touch.gear_curvatures).max() == approx(1 / (LINE_OF_ACTION - roll), rel=1e-3)
        assert touch.relative_curvatures == approx([8 * 0.02 / 16**2, curvature(roll)], rel=2e-3)
        assert touch.ellipse_tilt == approx(0, abs=0.05)


@pytest.mark.parametrize("helix", [30, -30])
def test_a_helical_line_is_tilted_by_the_base_helix_angle(helix):
    middle = unloaded_contact(problem(pair__helix_angle=helix).pair).path[4]
    assert middle.ellipse_tilt == approx(math.degrees(math.asin(COS / 2)), abs=0.01)

"""Which span and which balls are chosen, and exactly where a gauge stops fitting."""

import math
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from gearfea.surfaces import (
    LEFT,
    RIGHT,
    Gear,
    Tool,
    ball_gauge,
    chosen_balls,
    chosen_span,
    span_gauge,
    span_length,
    span_teeth,
    thinning_for_balls,
    thinning_for_span,
)
from gearfea.surfaces.gear._inspection import _flank_range, _mid_height

ALPHA = math.radians(20)


def gear(teeth=47, helix=0.3, shift=0.25, module=2.5, addendum=1.0, **values):
    """A negative count of teeth is a ring."""
    tip = module * abs(teeth / (2 * math.cos(helix)) + addendum + shift)
    own = {"tip_radius": tip, "tool": Tool(teeth=30 if teeth < 0 else None), "thinning": 0.03 * module}  # fmt: skip
    return Gear(
        "gear", abs(teeth), module, ALPHA, helix, 30 * module, shift, internal=teeth < 0, **own | values
    )  # fmt: skip


BOTH = pytest.mark.parametrize("teeth", [47, -83], ids=["external", "ring"])


@BOTH
def test_a_size_gives_back_the_thinning_and_the_count_that_made_it(teeth):
    made, other = gear(teeth, thinning=0.21), gear(teeth)
    span = span_length(made, 7)
    assert [thinning_for_span(other, 7, span), span_teeth(made, span)] == approx([0.21, 7])
    assert thinning_for_balls(other, 4.3, ball_gauge(made, 4.3).length) == approx(0.21)


@pytest.mark.parametrize("teeth", [48, -84])
def test_no_thinning_puts_a_balls_centre_inside_the_larger_base_circle(teeth):
    made = gear(teeth, other_pressure_angle=0.45)
    least = 2 * made.base_radius + made.sign * 4.3
    assert thinning_for_balls(made, 4.3, least - 0.01) is None
    assert thinning_for_balls(made, 4.3, least + 0.01) is not None


@pytest.mark.parametrize("teeth", [17, 47, -83])
def test_balls_in_an_odd_count_of_teeth_stand_half_a_pitch_short_of_opposite(teeth):
    made = gear(teeth, 0.0)
    gauge = ball_gauge(made, 4.3)
    centre = made.radius(made.roll(gauge.radii[0]) + made.sign * 2.15)
    chord = centre * abs(1 - np.exp(1j * (made.teeth // 2) * made.pitch_angle))
    assert gauge.length == approx(chord + made.sign * 4.3)


def test_a_racks_pin_touches_where_its_normal_meets_each_flank():
    rack = gear(100_000, 0.0, 0.0, is_rack=True, other_pressure_angle=0.45)
    gauge, angles = ball_gauge(rack, 4.3), np.array([ALPHA, 0.45])
    gap = 1.25 * math.pi + 0.075  # on the reference line
    centre = ((2.15 / np.cos(angles)).sum() - gap) / np.tan(angles).sum()
    assert gauge.length == approx(centre + 2.15)
    assert np.subtract(gauge.radii, 125_000) == approx(centre - 2.15 * np.sin(angles), abs=1e-4)
    assert thinning_for_balls(replace(rack, thinning=0.3), 4.3, gauge.length) == approx(0.075)


@pytest.mark.parametrize("helix", [0.4, -0.4])
def test_a_gauge_needs_its_own_length_along_the_axis(helix):
    made = gear(helix=helix, other_pressure_angle=0.3)
    needed = 4.3 * math.sin(0.4) * math.cos(0.3)
    assert ball_gauge(replace(made, face_width=1.001 * needed), 4.3).obstacle is None
    assert "it needs" in ball_gauge(replace(made, face_width=0.999 * needed), 4.3).obstacle
    made = gear(helix=helix)
    needed = span_length(made, 7) * math.sin(0.4) * math.cos(ALPHA)
    assert span_gauge(replace(made, face_width=1.001 * needed), 7).obstacle is None
    assert "it needs" in span_gauge(replace(made, face_width=0.999 * needed), 7).obstacle


def test_only_a_spur_ring_has_a_span():
    assert chosen_span(gear(-83, 0.0)).obstacle is None
    assert "hollow flanks" in chosen_span(gear(-83)).obstacle


@pytest.mark.parametrize("teeth", [48, -84])
def test_a_ball_must_stand_out_of_the_tips_and_touch_below_them(teeth):
    made = gear(teeth)
    gauge = ball_gauge(made, 4.3)
    # The flank's normal is tangent to the base cylinder, and leans by the base helix angle.
    centre = (gauge.length - made.sign * 4.3) / 2
    roll = made.roll(centre) - made.sign * 2.15 * math.cos(made.base_helix_angle)
    assert gauge.radii == approx([made.radius(roll)] * 2)

    def with_tip(radius, more):
        return ball_gauge(replace(made, tip_radius=radius + made.sign * more), 4.3)

    assert with_tip(gauge.length / 2, -0.01).obstacle is None
    assert with_tip(gauge.length / 2, 0.01).obstacle == "the ball lies below the tips"
    assert with_tip(gauge.radii[0], 0.01).obstacle is None
    assert "tip's edge" in with_tip(gauge.radii[0], -0.01).obstacle


@pytest.mark.parametrize("teeth", [48, -84])
def test_a_ball_must_clear_the_root_and_the_fillet(teeth):
    def cut(depth, corner):
        tool = replace(gear(teeth).tool, addendum_factor=depth, tip_radius_factors=(corner,) * 2)
        return gear(teeth, tool=tool)

    deep = cut(1.25, 0.0)
    bottom = ball_gauge(deep, 4.3).length / 2 - deep.sign * 4.3
    depth = 1.25 - deep.sign * (bottom - deep.root_radius) / 2.5
    assert ball_gauge(cut(depth + 0.004, 0.0), 4.3).obstacle is None
    assert ball_gauge(cut(depth - 0.004, 0.0), 4.3).obstacle == "the ball stands on the root"
    assert "the fillet" in ball_gauge(deep, 2.0).obstacle


def test_a_ball_that_cannot_rest_between_the_involutes_has_no_size():
    assert ball_gauge(gear(17, shift=0.0), 1.0) is None
    assert ball_gauge(gear(-83), 9.0) is None
    assert "tip's edge" in ball_gauge(gear(17), 40.0).obstacle


@BOTH
def test_a_gauge_aims_at_the_shifted_reference_circle_but_0_2_modules_inside_the_flank(teeth):
    tool = replace(gear(teeth).tool, tip_radius_factors=(0.05, 0.25))
    made = gear(teeth, tool=tool, thinning=0.0)
    sign, form = made.sign, made.form_radius(RIGHT)
    assert _flank_range(made, 0.1) == approx(sorted([form + sign / 4, made.tip_radius - sign / 4]))
    assert _mid_height(made) == approx(made.reference_radius + sign * 0.625)
    stub = gear(teeth, addendum=0.1)
    assert _mid_height(stub) == approx(stub.tip_radius - sign * 0.5)
    shallow = replace(made, tool=replace(tool, addendum_factor=0.25))
    assert _mid_height(shallow) == approx(shallow.form_radius(RIGHT) + sign * 0.5)


@pytest.mark.parametrize("helix", [0.0, 0.45])
@pytest.mark.parametrize("shift", [-0.2, 0.45])
def test_the_chosen_span_is_the_textbooks(helix, shift):
    """k = z / π (tan α_x / cos² β_b - 2 x tan α / z - inv α_t) + 0.5, to the nearest tooth."""
    for teeth in 19, 33, 58, 121:
        made = gear(teeth, helix, shift, thinning=0.0)
        aim = math.acos(made.base_radius / (made.reference_radius + 2.5 * shift))
        transverse = made.transverse_pressure_angle
        unwound = math.tan(aim) / math.cos(made.base_helix_angle) ** 2 - math.tan(transverse)
        count = (teeth * (unwound + transverse) - 2 * shift * math.tan(ALPHA)) / math.pi + 0.5
        assert chosen_span(made).size == round(count)
        assert chosen_span(replace(made, face_width=1e-3)).size == round(count)


def test_a_span_keeps_0_1_modules_from_the_tip_if_another_count_can():
    made = gear(37, 0.0, 0.0, thinning=0.0)
    near = span_gauge(made, 5).radii[0]
    assert chosen_span(replace(made, tip_radius=near + 0.26)).size == 5
    assert chosen_span(replace(made, tip_radius=near + 0.24)).size == 4


def test_a_narrow_face_takes_the_most_teeth_that_fit_and_a_tiny_pinion_one():
    made = gear(90, 0.45)
    count = chosen_span(made).size - 1
    width = 1.001 * span_length(made, count) * math.sin(made.base_helix_angle)
    assert chosen_span(replace(made, face_width=width)).size == count
    assert chosen_span(gear(6, 0.0, 0.0, addendum=0.4)).size == 1


@pytest.mark.parametrize(
    ("module", "step"),
    [(0.3, 0.025), (0.79, 0.05), (0.8, 0.1), (1.9, 0.1), (2, 0.25), (3.9, 0.25), (4, 0.5), (9, 1)],
)
@BOTH
def test_the_chosen_ball_is_the_first_round_size_that_touches_above_mid_height(teeth, module, step):
    made = gear(teeth, module=module)
    size, aim = chosen_balls(made).size, made.radius_at(made.generating_shift)
    assert size / step == approx(round(size / step))
    below, above = (ball_gauge(made, each).radii[0] - aim for each in (size - step, size))
    assert made.sign * below < 0 <= made.sign * above


def test_a_ball_grows_until_it_stands_out_and_the_nearest_is_named_if_none_fits():
    made = gear(48)
    usual = chosen_balls(made)
    tall = replace(made, tip_radius=usual.length / 2 + 0.01)
    assert chosen_balls(tall).size == usual.size + 0.25
    narrow = chosen_balls(replace(made, face_width=0.1))
    assert (narrow.size, "it needs" in narrow.obstacle) == (usual.size, True)


def test_unlike_flanks_are_touched_about_mid_height_on_average():
    made = gear(module=1.9, other_pressure_angle=0.55, tool=Tool(addendum_factor=1.2))
    size, aim = chosen_balls(made).size, made.radius_at(made.generating_shift)
    below, above = (np.mean(ball_gauge(made, each).radii) for each in (size - 0.1, size))
    assert below < aim <= above
    assert made.form_radius(LEFT) < min(chosen_balls(made).radii)

"""A pair's own numbers, its halves and shafts, and the limits of its unloaded contact."""

import math
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from gearfea.surfaces import (
    LEFT,
    RIGHT,
    ContactLines,
    FlankModifications,
    Gear,
    Material,
    Modifications,
    Pair,
    Relief,
    Seat,
    Shaft,
    ShaftSection,
    Support,
    Tool,
    Web,
    clearances,
    contact_lines,
    curvatures,
    facing_points,
    first_touch,
    flank_form,
    lead_kinks,
)
from gearfea.surfaces.pair._contact import _minimise
from gearfea.surfaces.pair._curvature import _rounding
from gearfea.surfaces.pair._zones import FILLET_MARGIN

ALPHA = math.radians(20)
BOTH = pytest.mark.parametrize("second", [59, -83], ids=["external", "ring"])


def pair(second=59, helix=0.0, pinion=None, gear=None, first=31, **values):
    """Unshifted gears of module 2.5, with faces of 22 and 18 mm. A negative count is a ring."""
    size = 1.25 / math.cos(helix)

    def member(role, teeth, hand, width, more):
        tool = Tool(teeth=35, tip_radius_factors=(0.1, 0.1)) if teeth < 0 else Tool()
        own = {"internal": teeth < 0, "tip_radius": abs(size * teeth + 2.2), "tool": tool}
        made = Gear(role, abs(teeth), 2.5, ALPHA, hand * helix, width, role=role, **own)
        return replace(made, **more or {})

    members = member("pinion", first, 1, 22.0, pinion), member("gear", second, -np.sign(second), 18.0, gear)  # fmt: skip
    return Pair(*members, size * abs(first + second), **values)


def modified(**amounts):
    return {"modifications": Modifications.alike(FlankModifications(**amounts))}


def test_a_pair_needs_a_pinion_and_a_gear_of_different_names():
    for changes in {"role": "pinion"}, {"name": "pinion"}:
        with pytest.raises(ValueError, match="pinion"):
            pair(gear=changes)


def test_the_contact_modulus_of_steel_on_a_plastic():
    meshed = pair(pinion={"material": Material(182e3, 0.3)}, gear={"material": Material(4200, 0.4)})
    assert meshed.contact_modulus == approx(1 / (5e-6 + 2e-4))


def test_each_tooth_pair_adds_the_pitch_errors_of_its_own_two_teeth():
    meshed = pair(pitch_gaps=(np.array([1.0, 2, 3]), np.array([10.0, 20])))
    assert meshed.pitch_gap(np.array([-1, 0, 1, 2, 3])).tolist() == [23, 11, 22, 13, 21]
    assert pair().pitch_gap(np.array([-1, 4])).tolist() == [0, 0]


def test_a_shaft_counts_only_under_a_member_with_a_support():
    def shaft(name, radius=9.0):
        return Shaft((ShaftSection(-30, 50, radius),), (), 0.0, seats=(Seat(name, 7.0),))

    shafts, held = (shaft("pinion"), shaft("gear"), shaft("other")), {"support": Support(12.0)}
    bare, one = pair(shafts=shafts), pair(gear=held, shafts=shafts)
    assert (bare.shafts, bare.is_supported, bare.has_webs_or_shafts) == ((), False, False)
    assert (one.shafts, one.is_supported, one.has_webs_or_shafts) == (shafts[1:2], True, True)
    assert (one.shaft_of(one.pinion), one.shaft_of(one.gear).ends) == (None, (-37, 43))
    assert not pair(gear=held).has_webs_or_shafts
    assert pair(gear={"support": Support(12.0, Web(5, 0, 20))}).has_webs_or_shafts
    both = pair(pinion=held, gear=held, shafts=shafts).with_shaft(shaft("gear", 11.0))
    assert both.shafts == (shaft("pinion"), shaft("gear", 11.0))


def test_a_double_helical_pair_is_two_mirrored_halves():
    """The pinion's teeth run from z = 2 to 11, and the gear's from 2 to 9."""
    gap = {"groove": 4.0}
    meshed = pair(59, 0.4, gap, gap, inclination=0.002, skew=-0.003, floating="gear")
    assert meshed.common_width == 14
    assert meshed.overlap_ratio == approx(7 * math.sin(0.4) / (2.5 * math.pi))
    for sign in 1, -1:
        half = meshed.half(sign)
        own = half.pair
        assert (own.inclination, own.skew, own.floating) == (0.002 * sign, -0.003 * sign, None)
        assert half.z(np.array([*own.face, own.pivot])) == approx([2 * sign, 9 * sign, 0])
        assert half.own(np.array([2.0, 9.0]) * sign) == approx(own.face)
        assert half.points(np.array([3.0, 4, 1])) == approx([3, 4, 7.5 * sign])
    assert meshed.half().sign == 1
    assert meshed.turn(meshed.gear, 0.1) == approx(own.turn(own.gear, 0.1))
    single = pair()
    assert [(each.pair, each.z(3.0)) for each in single.halves] == [(single, 3)]


@pytest.mark.parametrize("kind", ["inclination", "skew"])
def test_misalignment_leaves_the_pitch_point_in_its_place_at_the_pivot(kind):
    true = pair(helix=0.3)
    for at, tilted in (0, replace(true, **{kind: 0.2})), (4, replace(true, pivot=4, **{kind: 0.2})):
        point = np.array([true.pinion.reference_radius, 0, at])
        assert tilted.place(true.pinion, true.unplace(true.pinion, point, 0.1), 0.1) == approx(
            point
        )


@BOTH
@pytest.mark.parametrize("side", [LEFT, RIGHT])
def test_the_ideal_contact_line_leans_by_the_base_helix_angle(second, side):
    meshed = pair(second, 0.3, side=side)
    roll = float(contact_lines(meshed, 0.02, 5.0).roll)
    assert meshed.ideal_z(0.02, roll) == approx(5, abs=0.01)
    step = meshed.ideal_z(0.02, roll + 1) - meshed.ideal_z(0.02, roll)
    assert step == approx(side / math.tan(meshed.pinion.base_helix_angle))


@BOTH
def test_contact_runs_from_the_mates_tip_to_a_members_own(second):
    meshed = pair(second)
    pinion, gear = meshed.members
    for own, mate in (pinion, gear), (gear, pinion):
        # A roll length over its base radius is the tangent of the pressure angle there.
        recess = mate.roll(mate.tip_radius) / mate.base_radius - math.tan(ALPHA)
        lowest = math.tan(ALPHA) - recess * mate.sign * mate.teeth / (own.sign * own.teeth)
        expected = approx([own.base_radius * lowest, own.roll(own.tip_radius)])
        assert meshed.active_rolls(own) == expected
        assert meshed.tip_rolls(own) == expected
    assert meshed.tip_contact_ratio == approx(meshed.transverse_contact_ratio)


def test_undercut_shortens_the_path_at_either_end():
    meshed, swapped = pair(59, first=11), pair(11, first=59)
    start = meshed.pinion.roll(meshed.pinion.form_radius(LEFT))
    assert [meshed.path[0], swapped.active_rolls(swapped.gear)[0]] == approx([start, start])
    assert meshed.transverse_contact_ratio < meshed.tip_contact_ratio - 0.1
    angle = (swapped.path[1] - swapped.pitch_roll) / swapped.pinion.base_radius
    assert contact_lines(swapped, angle, 0.0).highest == approx(swapped.path[1], abs=0.02)


def test_an_edge_touches_within_a_ten_thousandth_of_the_facing_stretch():
    roll = np.array([30.0, 30.00079, 30.00081, 37.99919, 37.99921, 38.0])
    line = ContactLines(roll, 0 * roll, roll, 30 + 0 * roll, 38 + 0 * roll)
    assert line.at_edge.tolist() == [True, True, False, False, True, True]
    assert line.of(slice(1, 3)).at_edge.tolist() == [True, False]


def test_the_search_finds_a_kink_or_an_end_to_a_ten_thousandth():
    best = np.linspace(2.5, 7.5, 41)[:, None]
    at, value = _minimise(lambda x: abs(x - best) + 3, 3 + 0 * best, 7 + 0 * best)
    assert at == approx(best.clip(3, 7), abs=2e-4)
    assert value == approx(abs(at - best) + 3)


def test_a_line_contact_first_touches_nearest_the_pitch_point():
    touch = first_touch(pair(axial_offset=3.3), np.array([0.06]))
    assert (touch.z[0], touch.at_edge[0]) == (approx(0, abs=0.05), False)


@pytest.mark.parametrize(("top", "at_edge"), [(-6.99, False), (-7.1, True), (10.99, False)])
def test_a_crowning_touches_at_an_edge_only_if_its_top_is_off_the_common_face(top, at_edge):
    amounts = {"lead_crowning": 0.121, "lead_slope": -0.044 * top}
    touch = first_touch(pair(pinion=modified(**amounts), axial_offset=2.0), np.zeros(1))
    assert (touch.z[0], touch.at_edge[0]) == (approx(max(top, -7), abs=1e-3), at_edge)


@BOTH
def test_a_flank_is_continued_for_a_25th_of_a_module_past_its_ends(second):
    meshed = pair(second)
    gear = meshed.gear
    for end, sense in (gear.tip_radius, gear.sign), (gear.form_radius(LEFT), -gear.sign):
        radii = end + sense * np.array([0.0, 0.099, 0.102])
        points = meshed.place(gear, gear.flank_points(LEFT, radii, 3.0), 0.05)
        assert (abs(facing_points(meshed, 0.05, points).gap) < 1e-9).tolist() == [True, True, False]


def test_flanks_face_each_other_only_within_two_base_pitches_of_the_line_of_contact():
    meshed = pair(-83)
    angles = np.linspace(-0.7, 0.7, 141)
    line = contact_lines(meshed, angles, 0.0)
    away = abs(meshed.ideal_roll(angles, 0.0) - (line.lowest + line.highest) / 2)
    pitches = away / meshed.pinion.base_pitch
    is_facing = line.highest > line.lowest
    assert (np.isfinite(line.gap) == is_facing & (pitches < 2)).all()
    assert pitches[is_facing].max() > 2


def test_only_a_curvature_within_round_off_counts_as_none():
    """Eight errors of 2.2e-16 in a radius of 75.95 mm, over a step of 0.005 mm."""
    assert _rounding(pair()) == approx(5.397e-9, rel=1e-3)
    meshed = pair(pinion=modified(lead_crowning=1.21e-5))
    assert curvatures(meshed, 0.0, meshed.pitch_roll, 2.0).relative[0] == approx(2e-7, rel=0.03)
    assert curvatures(pair(), 0.0, meshed.pitch_roll, 2.0).relative[0] == 0


def test_the_curvature_at_the_base_circle_is_that_at_a_roll_of_0_02_modules():
    assert curvatures(pair(first=17), -0.3, 0.0, 0.0).pinion[1] == approx(20, rel=0.01)


@BOTH
def test_the_form_has_each_tips_relief_at_its_own_end_of_the_path(second):
    own, mates = (modified(tip_relief=Relief(each, 1.5)) for each in (0.02, 0.013))
    form = flank_form(pair(second, 0.3, own, mates))
    assert [*form.end_reliefs, form.unevenness, form.lead_relief] == approx([0.013, 0.02, 0.02, 0])


def test_a_profile_crownings_reliefs_count_from_the_middle_third_of_the_path():
    meshed = pair(pinion=modified(profile_crowning=0.02))
    pinion = meshed.pinion
    ends = pinion.roll(np.array([pinion.form_radius(LEFT), pinion.tip_radius]))
    root, tip = np.interp(meshed.path, ends, [-1, 1])
    middle = (root + tip) ** 2 / 4 + (tip - root) ** 2 / 108  # the parabola's mean there
    expected = 0.02 * (np.array([root, tip]) ** 2 - middle)
    assert flank_form(meshed).end_reliefs == approx(expected, abs=5e-5)


def test_the_form_across_the_face_has_no_slope_and_a_hollow_is_no_relief():
    form = flank_form(pair(gear=modified(lead_crowning=0.016, lead_slope=0.05)))
    assert form.lead == approx(0.016 * np.linspace(-1, 1, len(form.lead)) ** 2, abs=1e-9)
    assert form.lead_relief == approx(0.016 * (1 - 1 / 27), rel=2e-3)
    assert flank_form(pair(gear=modified(lead_crowning=-0.016))).lead_relief == 0


def clearance(meshed, pinion_roll, gear_roll, z=0.0, half_width=0.0):
    roll, radius = np.array([pinion_roll]), meshed.gear.radius(np.array([gear_roll]))
    line = ContactLines(roll, 0 * roll, radius, roll - 1, roll + 1)
    return clearances(meshed, line, np.array([z]), np.array([half_width]))


@BOTH
@pytest.mark.parametrize("relief", ["tip_relief", "root_relief"])
def test_a_kinks_zone_is_0_02_modules_along_the_flank_from_the_patch(second, relief):
    meshed = pair(second, gear=modified(**{relief: Relief(0.02, 2.3)}))
    gear = meshed.gear
    form, tip = gear.roll(np.array([gear.form_radius(LEFT), gear.tip_radius]))
    kink = tip - 2.3 * gear.sign if relief == "tip_relief" else form + 2.3 * gear.sign
    for roll in kink - 0.6, kink + 0.6:
        ends = gear.radius(np.array([roll, kink]))
        chord = math.dist(*pair(second).gear.flank_points(LEFT, ends, 0.0))
        found = clearance(meshed, meshed.pitch_roll, roll, half_width=0.11)
        assert found.kink == approx((chord - 0.11) / 0.05, rel=5e-4)
        assert found.least == min(found)
    for smooth in Relief(0.02, 2.3, blend=0.5), Relief(0.02, 2.3, parabolic=True):
        blended = pair(second, gear=modified(**{relief: smooth}))
        assert clearance(blended, meshed.pitch_roll, kink).kink == np.inf


def test_an_end_reliefs_kink_has_the_face_ends_margin():
    own, mates = modified(end_relief=Relief(0.01)), modified(end_relief=Relief(0.01, 4.0))
    meshed = pair(59, 0.0, own, mates, axial_offset=1.5)
    assert sorted(lead_kinks(meshed)) == approx([-8.8, -3.5, 6.5, 8.8])
    found = [clearance(meshed, 13.0, 25.0, z).kink[0] for z in (-3.0, 5.5, 8.3)]
    assert found == approx([0.8, 1.6, 0.8])
    assert lead_kinks(pair(gear=modified(end_relief=Relief(0.01, blend=1.0)))) == []
    assert FILLET_MARGIN == 0.5


def test_a_rounded_tip_has_no_zone_but_a_flank_that_the_mates_tip_runs_past_has():
    rounded = pair(pinion={"tip_rounding": 0.3}, gear={"tip_rounding": 0.3})
    assert clearance(rounded, rounded.path[1], 25.0).tip == np.inf
    gear = pair().gear
    form = gear.form_radius(LEFT)
    reach = float(pair().pinion.radius(pair().mate_roll(gear, gear.roll(form))))
    for more, is_edge in (-0.01, False), (0.01, True):
        meshed = pair(pinion={"tip_radius": reach + more})
        assert (clearance(meshed, 13.0, gear.roll(form + 0.1)).tip == approx(0.4)) == is_edge


@pytest.mark.parametrize("role", ["pinion", "gear"])
def test_a_copy_of_a_member_has_its_place_in_the_pair(role):
    made = pair(skew=1e-3)
    own, points = made.member(role), np.array([[20.0, 1.0, 3.0]])

    def asked(member):
        rolls = *made.active_rolls(member), *made.tip_rolls(member), made.mate_roll(member, 5.0)
        return [made.tooth_direction(member), *rolls, *made.place(member, points, 0.1, 0.01)[0]]

    assert asked(replace(own)) == asked(own)

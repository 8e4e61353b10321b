"""Cutters on awkward blanks, the trimming of their curves, and a finished gear's landmarks."""

import math
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from gearfea.surfaces import (
    LEFT,
    RIGHT,
    DeviationGrid,
    FlankModifications,
    Gear,
    Grinding,
    InputError,
    Modifications,
    NormalSection,
    Relief,
    Tool,
    arc_length,
    reground_shift,
    to_plane,
)
from gearfea.surfaces.gear._tip_arc import TipArc
from gearfea.surfaces.tools._generation import (
    _flank_start,
    _form_height,
    _lower_envelope,
    _monotonic_runs,
    _without_repeats,
    envelope,
    flank_half_angle,
)
from gearfea.surfaces.tools._ring_tips import Corner, corners, ring_tip_overlap, trimming_overlap
from gearfea.surfaces.tools._tool import StandardTool

ALPHA = math.radians(20)
SHAPER = Tool(teeth=29, profile_shift=0.15, tip_radius_factors=(0.1, 0.15))
CUTS = pytest.mark.parametrize(
    ("teeth", "tool"), [(59, Tool()), (59, SHAPER), (-83, SHAPER)], ids=["rack", "shaper", "ring"]
)
BOTH = pytest.mark.parametrize("teeth", [59, -83], ids=["external", "ring"])


def gear(teeth=59, helix=0.3, **values):
    """Of module 2.5, with a face of 22 mm. A negative count of teeth is a ring."""
    shift = math.copysign(0.35, teeth)
    tip = 2.5 * abs(teeth / (2 * math.cos(helix)) + 0.9 + shift)
    own = {"internal": teeth < 0, "tip_radius": tip, "tool": SHAPER if teeth < 0 else Tool()}
    return Gear("gear", abs(teeth), 2.5, ALPHA, helix, 22.0, shift, 0.07, **own | values)


@CUTS
@pytest.mark.parametrize("other", [None, 0.45])
def test_roughing_leaves_the_stock_on_both_flanks_and_grinding_none(teeth, tool, other):
    made = gear(teeth, tool=tool, other_pressure_angle=other, grinding=Grinding(0.12))
    radii = made.tip_radius - made.sign * np.array([0.7, 3.0])
    for cutter, stock in zip(made.cutters, (0.12, 0), strict=True):
        for side in LEFT, RIGHT:
            flank = made.flank(side)
            left = flank_half_angle(made, cutter, side, radii, 4.0)
            assert (left - flank.involute_half_angle(radii)) * flank.lever == approx(
                [stock] * 2, abs=1e-7
            )


@CUTS
def test_a_tools_edges_cut_one_curve_that_closes_in_the_root(teeth, tool):
    tool = replace(tool, protuberance=0.06, protuberance_angle=0.32, tip_radius_factors=(0.1, 0.17))
    made = gear(teeth, tool=tool, other_pressure_angle=0.42)
    (cutter,), lands = made.cutters, []
    for side in LEFT, RIGHT:
        land, rounding, bump, _ = (
            envelope(made, cutter, edge, np.linspace(0, 1, 200), 0.0) for edge in cutter.edges(side)
        )
        assert land[:, 0] == approx(made.root_radius)
        assert np.array([land[-1], rounding[-1]]) == approx(np.array([rounding[0], bump[0]]))
        # The protuberance starts inside the flank, and cuts an involute of its own angle.
        flank, (radius, angle) = made.flank(side), bump[:5].T
        assert 0 < (flank.involute_half_angle(radius[0]) - angle[0]) * flank.lever < 0.06
        if not tool.teeth:
            own = replace(flank, pressure_angle=0.32).involute_half_angle(radius)
            assert np.ptp(own - angle) < 1e-12
        lands.append(land[[0, -1], 1])
    assert lands[0][0] + lands[1][0] == approx(made.pitch_angle)
    assert np.diff(lands[0]) == approx(np.diff(lands[1]))


@CUTS
def test_a_protuberance_undercuts_the_flank_by_its_height(teeth, tool):
    tool = replace(tool, protuberance=0.06, protuberance_angle=0.2, tip_radius_factors=(0.2, 0.2))
    made = gear(teeth, tool=tool)
    radius, angle = made.fillets(0.0)[LEFT].T
    assert ((made.involute_half_angle(radius) - angle) * made.lever).max() == approx(0.06, rel=1e-4)
    assert made.cutters[0].standard == (1.25, 0.06, tool.teeth, tool.profile_shift)


def test_a_protuberance_cuts_its_own_involute_all_the_way_to_the_flank():
    made = gear(tool=Tool(1.25, (0.1, 0.1), protuberance=0.09, protuberance_angle=0.31))
    radius, angle = made.fillets(0.0)[LEFT][-20:].T
    assert np.ptp(replace(made, pressure_angle=0.31).involute_half_angle(radius) - angle) < 1e-8


def test_a_generated_flank_is_found_down_to_its_base_circle():
    made = gear(13)
    radii = made.radius(np.array([0.0, 0.01, 0.3, 9.0]))
    found = flank_half_angle(made, made.cutters[0], RIGHT, radii, 0.0)
    assert found == approx(made.involute_half_angle(radii), abs=1e-8)


def test_a_guided_tools_two_fillets_are_joined_over_the_lower_0_6_of_their_length():
    made = gear(tool=Tool(guide_radius=150.0))
    bare, joined = {side: made._bare_fillet(side, 9.0) for side in (LEFT, RIGHT)}, made.fillets(9.0)
    assert joined[LEFT][0] == approx(joined[RIGHT][0] * [1, -1] + [0, made.pitch_angle], abs=1e-10)
    for side, other in (LEFT, RIGHT), (RIGHT, LEFT):
        step = bare[other][0, 0] - bare[side][0, 0]
        length = arc_length(to_plane(bare[side]))
        moved = np.interp(
            [0, 0.15, 0.3, 0.6], length / length[-1], (joined[side] - bare[side])[:, 0]
        )
        assert moved / step == approx([0.5, 27 / 64, 0.25, 0], abs=1e-3)


def test_a_wheel_that_is_rounder_than_the_cutter_grinds_to_the_cutters_depth():
    made = gear(tool=Tool(tip_radius_factors=(0.05, 0.1)), grinding=Grinding(0.12, None, 0.3))
    assert made.cutters[1].root_radius == approx(made.cutters[0].root_radius)
    assert StandardTool(1.25, 0.0) == (1.25, 0, None, 0)


def test_grinding_ends_where_the_rounder_corner_does_on_the_flatter_flank():
    tool = Tool(tip_radius_factors=(0.15, 0.3))
    made = gear(tool=tool, other_pressure_angle=0.3, grinding=Grinding(0.12))
    ends = [each.root_radius + each.tip.right * (1 - math.sin(0.3)) for each in made.cutters]
    assert ends[0] == approx(ends[1])


@pytest.mark.parametrize(("on_gap", "side"), [(True, LEFT), (False, LEFT), (False, RIGHT)])
def test_a_guide_thins_a_helical_tooth_by_its_sag_about_its_apex(on_gap, side):
    made = gear(tool=Tool(guide_radius=4000.0, guide_on_gap=on_gap))
    radius = made.radius_at(made.generating_shift)
    z = np.linspace(-10, 10, 5)
    removed = (made.involute_half_angle(radius) - made.half_angle(side, radius, z)) * made.lever
    bend, slope, _ = np.polyfit(z, removed, 2)
    assert bend == approx(math.sin(ALPHA) / (8000 * math.cos(0.3) ** 2), rel=1e-3)
    # The flank lies a quarter of a pitch beside the apex, along the rack's normal section.
    apex = side * (1 if on_gap else -1) * 2.5 * math.pi / 4 * math.sin(0.3)
    assert -slope / (2 * bend) == approx(apex, abs=0.01)


def test_a_hollow_edges_corner_is_tangent_to_its_arc():
    made = gear(helix=0.0, tool=Tool(profile_radius=40.0))
    (cutter,) = made.cutters
    edges = cutter.edges(LEFT)
    corner, flank = (
        to_plane(envelope(made, cutter, edge, np.array(u), 0.0)) @ [1, 1j]
        for edge, u in ((edges.rounding, [1 - 1e-5, 1]), (edges.flank, [0, 1e-5]))
    )
    assert corner[1] == approx(flank[0], abs=1e-9)
    assert np.angle(np.diff(corner) / np.diff(flank)) == approx(0, abs=1e-4)
    radii = np.array([made.form_radius(LEFT) - 0.5, made.reference_radius, made.tip_radius + 0.1])
    exact = flank_half_angle(made, cutter, LEFT, radii, 0.0)
    assert made.half_angle(LEFT, radii, 11.1) == approx(exact, abs=1e-9)


def test_the_tightest_arc_goes_by_the_flatter_flank():
    least = 6.25 / math.sin(0.3)
    assert gear(other_pressure_angle=0.3, tool=Tool(profile_radius=1.001 * least)).cutters
    with pytest.raises(InputError, match="too much"):
        _ = gear(other_pressure_angle=0.3, tool=Tool(profile_radius=0.999 * least)).cutters


def test_a_rack_is_pointed_where_its_flanks_meet():
    deepest = math.pi / (4 * math.tan(ALPHA))
    assert 0 < gear(tool=Tool(deepest - 0.01)).cutters[0].tip.largest < 0.02
    with pytest.raises(InputError, match=r"pointed .* the pressure angle\.$"):
        _ = gear(tool=Tool(deepest + 0.01)).cutters[0].tip
    with pytest.raises(InputError, match=r"pointed .* the cutter's ⟨shift⟩"):
        _ = gear(tool=Tool(deepest, teeth=29)).cutters[0].tip


def test_a_corner_is_at_most_3_modules_and_snaps_to_a_full_one_within_0_0005():
    assert gear(tool=Tool(0.1, protuberance=3.5)).cutters[0].tip.largest == 7.5
    full = gear().cutters[0].tip.largest / 2.5
    tip = gear(tool=Tool(1.25, (full + 4.9e-4, full - 1e-4))).cutters[0].tip
    assert [tip.left, tip.right] == approx([2.5 * full, 2.5 * full - 2.5e-4], rel=1e-9)


def test_regrinding_thins_a_cutter_by_its_side_clearance_on_both_flanks():
    made = gear(other_pressure_angle=0.45)
    thicker = reground_shift(made, 7.0, 0.04) * 2.5 * (math.tan(ALPHA) + math.tan(0.45))
    assert thicker == approx(14 * math.tan(0.04))


def test_a_curve_is_split_into_rising_runs_at_each_turn():
    curve = np.column_stack([[3.0, 2, 4, 5, 7, 6, 1], np.arange(7)])
    assert [run[:, 1].tolist() for run in _monotonic_runs(curve)] == [[1, 0], [1, 2, 3, 4], [6, 5, 4]]  # fmt: skip
    for heights in [2.0, 3, 5], [5.0, 3, 2]:
        assert _flank_start(np.column_stack([heights, heights])) == 2


def test_the_fillet_ends_where_the_last_curve_leaves_the_flank():
    def form(*runs):
        return _form_height([np.array(run) for run in runs], 3.0, lambda height: 0.1 * height)

    below, clear = [[1.0, 0.0], [2.9, 0.0]], [[2.0, 0.6], [5.0, 0.6]]
    ending, crossing = [[3.5, 0.1], [4.0, 0.2]], [[1.0, -0.6], [9.0, 1.8]]
    assert [form(below, clear), form(below, clear, ending)] == [3, 4]
    assert [form(crossing, ending), form(ending, crossing)] == approx([4.5, 4.5])
    assert form([[4.0, 0.39], [6.0, 0.63]]) == approx(4.5)


def test_an_outline_has_a_corner_where_runs_cross_and_a_step_where_one_ends():
    def run(heights, start, slope):
        return np.column_stack([heights, start + slope * np.array(heights)])

    runs = [run([0, 1, 3, 5], 1, 1), run([0.5, 1.5, 2.5, 3.5, 6], 3, 0), run([0, 4.5, 7], 7, -1)]
    expected = [[0, 1], [1, 2], [2, 3], [2.5, 3], [3.5, 3], [4, 3], [4.5, 2.5]]
    assert _lower_envelope(runs, 6.5) == approx(np.array(expected))
    stepped = _lower_envelope([run([0, 1, 2], 1, 0), run([0.5, 3, 4], 2, 0)], 9.0)
    assert stepped.tolist() == [[0, 1], [1, 1], [2, 1], [3, 2], [4, 2]]


@pytest.mark.parametrize("step", [[1.0, 0.0], [0.0, 1 / 40]], ids=["radial", "around"])
def test_points_are_thinned_to_a_hundred_thousandth_of_a_module_and_keep_their_ends(step):
    points = np.array([40.0, 0.1]) + np.outer(np.linspace(0, 1.01e-3, 500), step)
    kept = _without_repeats(points, 2.5)
    assert len(kept) == 41
    assert (kept[[0, -1]] == points[[0, -1]]).all()


@BOTH
def test_reliefs_start_at_their_lengths_and_blends_lie_about_those_starts(teeth):
    reliefs = Relief(0.02, 1.7, blend=0.6), Relief(0.01), Relief(0.01, 3.0, blend=1.4)
    made = gear(teeth, modifications=Modifications(right=FlankModifications(*reliefs)))
    form, tip = made.roll(np.array([made.form_radius(RIGHT), made.tip_radius]))
    start = tip - 1.7 * made.sign
    assert made.relief_starts(RIGHT) == {
        "tip": approx((start, 0.6)), "root": approx((0.75 * form + 0.25 * tip, 0)), "end": (8, 1.4)
    }  # fmt: skip
    assert made.blends(RIGHT) == {"tip": approx((start - 0.3, start + 0.3)), "end": approx((7.3, 8.7))}  # fmt: skip
    assert (made.blends(LEFT), made.removal(LEFT, np.array(tip), np.array(11.0))) == ({}, 0)
    assert made.removal(RIGHT, np.array(tip), np.array(11.0)) == approx(0.03)


def test_the_blends_of_two_long_end_reliefs_add_up_past_mid_face():
    """Each is 0.02 (2 + d)² / 88, at d mm from mid-face toward its own end."""
    own = FlankModifications(end_relief=Relief(0.02, 11.0, blend=4.0))
    found = own.removal(np.array(5.0), np.array([-0.5, 0, 1.5]), 2.0, 9.0, 22.0)
    assert found == approx(0.02 / 88 * np.array([8.5, 8, 12.5]))


def test_a_grid_may_count_in_the_other_flanks_roll_lengths():
    rolls = np.array([10.0, 50.0])
    grid = DeviationGrid(rolls, np.array([-11.0, 11.0]), np.outer(rolls, [1e-3] * 2), RIGHT)
    own = Modifications(FlankModifications(deviations=grid))
    made = gear(other_pressure_angle=0.45, modifications=own)
    expected = -1e-3 * made.flank(RIGHT).roll(78.0)
    assert made.removal(LEFT, made.roll(np.array(78.0)), np.array(2.0)) == approx(expected)


def test_a_gear_loaded_on_its_other_flank_is_the_same_tooth():
    made = gear(other_pressure_angle=0.45, tip_chamfer=0.2)
    other = made.loaded_on(RIGHT)
    assert (other.pressure_angles, other.loaded_side) == ((0.45, ALPHA), RIGHT)
    assert made.loaded_on(LEFT) is made
    edges = [made.flank(side).involute_half_angle(made.tip_radius) for side in (LEFT, RIGHT)]
    for each in made, other:
        assert [each.lean, each.tip_half_angle(RIGHT, 0.0)] == approx(
            [(edges[0] - edges[1]) / 2, edges[1] - 0.2 / made.tip_radius]
        )
    plain = gear(tip_rounding=0.3)
    assert (plain.loaded_on(RIGHT), plain.lean) == (plain, 0)


@BOTH
def test_a_roundings_corners_run_evenly_from_the_flank_to_the_land(teeth):
    made = gear(teeth, 0.0, tip_rounding=0.3, other_pressure_angle=0.45)
    found = corners(made)
    for side in LEFT, RIGHT:
        radii, insets, _ = np.array([each for each in found if each.side == side]).T
        assert [*radii[[0, -1]], insets[0]] == approx([made.flank_end(side), made.tip_radius, 0], abs=1e-6)  # fmt: skip
        assert made.rounding_radii(np.array([1.0]), side) == approx(radii[0])
        steps = np.linalg.norm(np.diff(made.flank_points(side, radii, 0.0), axis=0), axis=1)
        assert steps == approx(np.full(12, steps.mean()), rel=0.15)
    near = made.flank_end_radius + made.sign * np.array([-0.01, 0.01])
    assert made.on_rounding(near).tolist() == [False, True]
    sharp = replace(made, tip_rounding=0.0, tip_chamfer=0.3)
    assert not sharp.on_rounding(made.tip_radius)
    end = made.tip_radius - 0.3 * made.sign
    assert corners(sharp) == [Corner(end, 0, LEFT), Corner(end, 0, RIGHT)]


@pytest.mark.parametrize("sign", [1, -1])
def test_a_steep_tip_arcs_turn_is_the_inverse_of_its_radius(sign):
    arc, turns = TipArc(0.07, 9.0, sign, 0.11), np.linspace(0.1, 2.0, 9)
    assert arc.turn(arc.radius(turns)) == approx(turns, rel=1e-9)
    assert arc.turn(9 + 0.01 * sign) == 0


@pytest.mark.parametrize("overlap", [ring_tip_overlap, trimming_overlap])
def test_asymmetric_ring_tips_overlap_as_their_worse_flanks_do(overlap):
    pinion, ring = (gear(each, 0.0, other_pressure_angle=0.45) for each in (74, -83))
    sides = [overlap(pinion, [each], ring, 11.25) for each in corners(pinion)]
    assert overlap(pinion, corners(pinion), ring, 11.25) == max(sides) > min(sides) + 0.01


def test_a_pinion_whose_tips_never_leave_the_rings_overlaps_without_bound():
    ring, pinion = gear(-83, 0.0), gear(80, 0.0)
    for more, is_bounded in (-0.01, True), (0.01, False):
        tips = [Corner(ring.tip_radius + 3.75 + more)]
        assert math.isfinite(ring_tip_overlap(pinion, tips, ring, 3.75)) == is_bounded


@BOTH
@pytest.mark.parametrize("edge", [{"tip_rounding": 0.3}, {"tip_chamfer": 0.3}])
def test_a_normal_section_keeps_the_heights_of_the_flanks_ends(teeth, edge):
    made = gear(teeth, other_pressure_angle=0.45, **edge)
    section = NormalSection.of(made)
    ends = [
        np.array([each.flank_end_radius, each.flank_end(RIGHT), each.bore_radius]) - each.tip_radius
        for each in (made, section)
    ]
    assert ends[1] == approx(ends[0])


@BOTH
@pytest.mark.parametrize("side", [LEFT, RIGHT])
def test_a_spur_gears_normal_section_is_its_transverse_one(teeth, side):
    made = gear(teeth, 0.0, tip_rounding=0.3)
    section = NormalSection.of(made)
    radii = made.tip_radius - made.sign * np.array([0.0, 0.01, 0.05, 0.15, 1.0, 4.0])
    assert section.half_angle(side, radii, 0.0) == approx(made.half_angle(side, radii, 0.0), abs=1e-6)  # fmt: skip
    assert section.form_radius(side) == approx(made.form_radius(side), rel=1e-9)
    # An involute leans from the radius by its pressure angle.
    radius = made.reference_radius
    point, force = section.load_point(side, radius)
    assert point == approx(made.flank_points(side, radius, 0.0)[:2])
    tangent = np.subtract(*made.flank_points(side, radius + made.sign * np.array([1e-5, -1e-5]), 0))
    lean = ALPHA - made.sign * made.involute_half_angle(radius)
    assert section.tangent_angles(side, tangent[:2]) == approx(math.degrees(lean))
    assert force @ tangent[:2] / 2e-5 == approx(0, abs=1e-5)


def test_the_normal_section_of_a_guided_tools_tooth_is_taken_at_mid_face():
    made = gear(helix=0.0, tool=Tool(guide_radius=150.0))
    section = NormalSection.of(made)
    assert section.fillets(0.0)[LEFT] == approx(made.fillets(0.0)[LEFT])
    assert section.half_angle(LEFT, 75.0, 0.0) == approx(made.involute_half_angle(75.0))
    assert section.load_point(LEFT, 75.0)[0] == approx(made.flank_points(LEFT, 75.0, 0.0)[:2])

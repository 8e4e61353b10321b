"""Each limit of a diagnosis or a cutter, tried from both sides. The module is 2 mm."""

import math
import re
from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest

from gearfea.surfaces import (
    LEFT,
    RIGHT,
    FlankModifications,
    Gear,
    Grinding,
    InputError,
    Modifications,
    Pair,
    Support,
    Tool,
    diagnose_gear,
    diagnose_pair,
    to_plane,
)
from gearfea.surfaces.pair._diagnoses import (
    _check_blank,
    _check_mounting,
    _check_rounding,
    _contact_ratio,
)
from gearfea.surfaces.pair._interference import fillet_interference
from gears import pair

ANGLE = math.radians(20)


def gear(teeth=20, name="pinion", helix=0.0, **values):
    radius = teeth / math.cos(helix)
    return Gear(
        name, teeth, 2.0, ANGLE, helix, 16.0, role=name, **{"tip_radius": radius + 2} | values
    )


def verdict(check, subject):
    """The refusal's text, or else the names of the warnings."""
    try:
        return " ".join(each.name for each in check(subject) or ())
    except InputError as error:
        return f"refused: {error}"


@pytest.mark.parametrize(
    ("words", "sound", "faulty"),
    [
        ("no material", {"teeth": 3, "profile_shift": 0.01}, {"teeth": 3, "profile_shift": -0.01}),
        ("inside the base", {"tip_radius": 18.8}, {"tip_radius": 18.79}),
        ("0.49 modules high", {"teeth": 60, "tip_radius": 58.52}, {"teeth": 60, "tip_radius": 58.48}),
        ("4.51 modules high", {"tip_radius": 26.48}, {"tip_radius": 26.52}),
        ("at most 15.75 mm", {"rim": 15.7}, {"rim": 15.8}),
        ("reaches below", {"grinding": Grinding(0.05, 1.17)}, {"grinding": Grinding(0.05, 1.18)}),
    ],
)  # fmt: skip
def test_limits_of_a_blank(words, sound, faulty):
    assert verdict(_check_blank, gear(**sound)) == ""
    assert words in verdict(_check_blank, gear(**faulty))


@pytest.mark.parametrize("helix", [0.0, 0.6])
def test_a_tip_is_pointed_under_0_2_modules_and_refused_under_0_01(helix):
    """A chamfer takes twice its size off the transverse land."""
    radius, transverse = 20 / math.cos(helix), math.atan(math.tan(ANGLE) / math.cos(helix))
    tip = radius + 2
    at_tip = math.acos(radius * math.cos(transverse) / tip)
    land = 2 * tip * (math.pi / 40 + math.tan(transverse) - transverse - math.tan(at_tip) + at_tip)
    slant = math.hypot(1, math.tan(helix) * tip / radius)

    def at(modules):
        chamfer = (land - 2 * modules * slant) / 2
        return verdict(diagnose_gear, gear(helix=helix, tip_chamfer=chamfer))

    assert [at(0.202), at(0.198), at(0.011)] == ["", "pointed tip", "pointed tip"]
    assert "pointed tooth" in at(0.009)
    assert "chamfer" in at(0.009)
    assert "thinning" not in at(0.009)


def test_a_rim_keeps_0_2_modules_and_a_flank_0_1():
    assert verdict(diagnose_gear, gear(rim=0.41)) == ""
    assert "under 0.2 modules" in verdict(diagnose_gear, gear(rim=0.39))
    # A sharp rack's flank ends at its tip, which cuts on the line of action.
    form = math.hypot(60 - 2.5, 2.5 / math.tan(ANGLE))
    tool = Tool(tip_radius_factors=(0.0, 0.0))
    assert gear(60, tool=tool).form_radius(LEFT) == pytest.approx(form)
    for flank, refused in (0.21, False), (0.19, True):
        short = gear(60, tool=tool, tip_radius=58.6, tip_chamfer=58.6 - form - flank)
        assert ("leaves no flank" in verdict(diagnose_gear, short)) == refused


def test_a_guide_that_sinks_the_tool_through_the_rim_is_named():
    """At the face's ends this guide sinks the tool by 8² / 200 = 0.32 mm."""
    tool = Tool(guide_radius=100.0)
    assert "refused" not in verdict(diagnose_gear, gear(40, tool=tool, rim=0.74))
    assert "face's end" in verdict(diagnose_gear, gear(40, tool=tool, rim=0.70))
    assert "face's end" not in verdict(diagnose_gear, gear(40, tool=tool, rim=0.3))


@pytest.mark.parametrize("helix", [0.0, 0.6])
def test_the_tightest_arc_and_guide_of_a_rack(helix):
    least = {"profile_radius": 5 / math.sin(ANGLE), "guide_radius": 16 / math.cos(helix) + 4}
    for key, radius in least.items():
        assert gear(helix=helix, tool=Tool(**{key: 1.001 * radius})).cutters
        with pytest.raises(InputError, match=f"{radius:.4g} mm"):
            _ = gear(helix=helix, tool=Tool(**{key: 0.999 * radius})).cutters


def test_corner_radii_share_the_racks_tip():
    full = (math.pi / 4 - 1.25 * math.tan(ANGLE)) * math.cos(ANGLE) / (1 - math.sin(ANGLE))

    def tip(left, right):
        found = gear(tool=Tool(tip_radius_factors=(left, right))).cutters[0].tip
        return found.left / 2, found.right / 2

    assert tip(None, 0.1) == pytest.approx((0.38, 0.1))
    assert tip(full + 4e-4, full + 4e-4) == pytest.approx((full, full))
    assert tip(2 * full - 0.201, 0.2) == pytest.approx((2 * full - 0.201, 0.2))
    with pytest.raises(InputError, match=f"= {full + 6e-4:g} is too large"):
        tip(full + 6e-4, full + 6e-4)
    with pytest.raises(InputError, match=r"= \[0.8, 0.2\] is too large"):
        tip(0.8, 0.2)


def test_limits_of_the_mounting():
    meshed = Pair(gear(), gear(41, "gear"), 61.0)

    def mounted(**values):
        return verdict(_check_mounting, replace(meshed, **values))

    assert mounted(axial_offset=15.79) == ""
    assert "past each other" in mounted(axial_offset=15.81)
    assert "no line of action" in mounted(center_distance=61 * math.cos(ANGLE))
    assert "overlap by" in mounted(center_distance=61.01 * math.cos(ANGLE))
    # Closing the centres by δ takes 2 δ sin α of backlash.
    limit = 0.002 / (2 * math.sin(ANGLE))
    assert mounted(center_distance=61 - 0.95 * limit) == ""
    assert "overlap by" in mounted(center_distance=61 - 1.05 * limit)
    assert mounted(gear=gear(41, "gear", tip_radius=43.5)) == ""
    assert "0.010 mm into the pinion's root" in mounted(gear=gear(41, "gear", tip_radius=43.51))


def test_a_contact_ratio_below_1_needs_the_helix():
    def with_ratios(transverse, overlap):
        helix = math.asin(overlap * 2 * math.pi / 16)
        one = gear(40, helix=helix)
        reach = one.reference_radius * math.sin(one.transverse_pressure_angle)
        tip = math.hypot(one.base_radius, reach + transverse * one.base_pitch / 2)
        one = replace(one, tip_radius=tip)
        meshed = Pair(
            one,
            replace(one, name="gear", role="gear", helix_angle=-helix),
            2 * one.reference_radius,
        )
        try:
            return " ".join(str(each) for each in _contact_ratio(meshed))
        except InputError:
            return "refused"

    assert with_ratios(1.01, 0) == ""
    assert with_ratios(0.99, 0) == with_ratios(0.7, 0.29) == with_ratios(0.09, 1.2) == "refused"
    assert "only the helix" in with_ratios(0.7, 0.31)
    assert "only the helix" in with_ratios(0.11, 1.2)


def grazing(**keys):
    """A long tip against a shallow, fully rounded fillet."""
    tool = Tool(addendum_factor=1.15, tip_radius_factors=(0.5, 0.5))
    return Pair(gear(30, tool=tool), gear(80, "gear", tip_radius=82.25), 110.0, **keys)


@pytest.mark.parametrize("side", [1, -1])
@pytest.mark.parametrize("ring", [False, True])
def test_depth_in_the_fillet_against_the_rolled_corner(ring, side):
    if ring:
        keys = {"pinion__teeth": 28, "gear__teeth": 73, "gear__internal": True}
        meshed = replace(pair(**keys, gear__tool={"teeth": 28}), side=side)
    else:
        meshed = grazing(side=side)
    deepest = 0.0
    for tip, root in meshed.members, meshed.members[::-1]:
        angles = np.linspace(-2, 2, 2001) * meshed.pinion.pitch_angle
        corner = meshed.place(tip, tip.flank_points(side, tip.tip_radius, 0.0), angles)
        corner = corner - (meshed.gear_center if root is meshed.gear else 0)
        own = (corner[:, 0] + 1j * corner[:, 1]) * np.exp(-1j * meshed.turn(root, angles))
        radii, halves = root.fillets(0.0)[side].T
        limit = np.interp(root.sign * abs(own), root.sign * radii, halves, right=-np.inf)
        inside = own[side * root.sign * np.angle(own) < limit]
        outline = radii * np.exp(1j * side * root.sign * halves)
        depth = np.abs(inside[:, None] - outline).min(axis=1).max(initial=0.0)
        assert fillet_interference(meshed, tip, root) == pytest.approx(depth, abs=5e-4)
        deepest = max(deepest, depth)
    assert deepest > 2e-3


@pytest.mark.parametrize(
    ("backlash", "depth", "refused"),
    [(0, 0.039, False), (0, 0.041, True), (0.05, 0.089, False), (0.05, 0.091, True)],
)
def test_a_collision_jams_beyond_the_backlash_and_0_02_modules(
    monkeypatch, backlash, depth, refused
):
    monkeypatch.setattr("gearfea.surfaces.pair._diagnoses.fillet_interference", lambda *_: depth)
    meshed = Pair(gear(thinning=backlash / math.cos(ANGLE)), gear(41, "gear"), 61.0)
    found = verdict(diagnose_pair, meshed)
    assert "tip-to-fillet" in found
    assert (f"runs {1000 * depth:.1f} µm" in found) == refused


def test_a_shapers_involute_must_reach_the_rings_tip():
    """At standard centres the line of action between the base circles is (60 - 20) sin α long."""
    limit = math.hypot(60 * math.cos(ANGLE), 40 * math.sin(ANGLE))
    for tip, warned in (limit + 0.01, False), (limit - 0.01, True):
        ring = gear(60, internal=True, tip_radius=tip, tool=Tool(teeth=20))
        assert ("cutter interference" in verdict(diagnose_gear, ring)) == warned


def contour():
    return to_plane(gear(41).fillets(0.0)[LEFT])[::-12, ::-1]


@pytest.mark.parametrize(("scale", "unit"), [(1e-3, "metres"), (0.1, "centimetres"), (2, None)])
def test_a_contours_unit_is_guessed_only_where_one_fits(scale, unit):
    found = verdict(diagnose_gear, gear(41, fillet_points=scale * contour()))
    assert "lies at radii" in found
    assert f"wrong unit ({unit})" in found if unit else "wrong unit" not in found


@pytest.mark.parametrize(("offset", "refused"), [(0.018, False), (0.022, True)])
def test_a_contour_may_end_0_01_modules_off_the_flank(offset, refused):
    x, y = contour().T
    radius = np.hypot(x, y)
    points = to_plane(np.column_stack([radius, np.arctan2(x, y) + offset / radius]))[:, ::-1]
    measured = gear(41, fillet_points=points)
    assert (f"{offset} mm from the flank" in verdict(diagnose_gear, measured)) == refused
    if not refused:
        fillet = measured.fillets(0.0)[LEFT]
        assert fillet[0, 1] == pytest.approx(math.pi / 41)
        assert fillet[-1, 1] == pytest.approx(measured.half_angle(LEFT, fillet[-1, 0], 0.0))
        assert np.linalg.norm(np.diff(to_plane(fillet), axis=0), axis=1).max() < 0.05


def test_a_tooth_is_cut_through_where_its_neck_is_under_0_1_modules():
    """A sharp rack's corner, u from the pitch point, cuts at the half-angle that is written out."""
    tool, u = Tool(tip_radius_factors=(0.0, 0.0)), np.linspace(-8, 8, 4001)
    found = []
    for shift in np.linspace(-0.6, -0.3, 16):
        height = 5 + 2 * (shift - 1.25)
        corner = math.pi / 2 - 2.5 * math.tan(ANGLE)
        angle = math.pi / 5 - np.arctan2(u, height) - (corner - u) / 5
        neck = 2 * (np.hypot(u, height) * angle)[u > 0].min()
        refused = "cuts through" in verdict(diagnose_gear, gear(5, tool=tool, profile_shift=shift))
        assert refused == (neck < 0.2)
        found.append(refused)
    assert set(found) == {False, True}


@pytest.mark.parametrize("internal", [False, True])
def test_a_shifted_shaper_stands_where_it_meshes_without_backlash(internal):
    tool = Tool(teeth=20, profile_shift=0.2, tip_radius_factors=(0.1, 0.1))
    cut = gear(60, internal=internal, tool=tool, profile_shift=-0.2).cutters[0]
    sign = -1 if internal else 1
    assert [cut.center_distance, cut.pitch_radius, cut.root_radius] == pytest.approx(
        [60 + sign * 20, 60, 60 - sign * 2.9]
    )


def test_a_shaper_that_cannot_mesh_is_refused():
    too_many = gear(30, internal=True, tool=Tool(teeth=30))
    assert "does not fit inside" in verdict(diagnose_gear, too_many)
    # The working pressure angle falls to 0 at a sum of shifts of -z inv α / (2 tan α).
    least = -40 * (math.tan(ANGLE) - ANGLE) / (2 * math.tan(ANGLE))
    for shift, refused in (least + 0.01, False), (least - 0.01, True):
        found = verdict(_check_blank, gear(profile_shift=shift, tool=Tool(teeth=20)))
        assert ("Raise either shift" in found) == refused


def test_a_contour_needs_five_different_points_and_no_long_step():
    points = contour()
    assert "has 4 points" in verdict(
        diagnose_gear, gear(41, fillet_points=points[[0, 5, 5, 9, 20]])
    )
    assert "points on one" not in verdict(diagnose_gear, gear(41, fillet_points=points[::11][:5]))
    steps = np.linalg.norm(points - points[5], axis=1)
    last = int(np.argmax(steps > 0.5))
    for resume, refused in (last - 1, False), (last, True):
        gapped = gear(41, fillet_points=np.vstack([points[:6], points[resume:]]))
        assert (f"gap of {steps[resume]:.3f} mm" in verdict(diagnose_gear, gapped)) == refused


def test_a_contour_is_cut_at_the_middle_of_the_gap_or_carried_there():
    tool = Tool(tip_radius_factors=(0.1, 0.1))
    fillet = gear(41, tool=tool).fillets(0.0)[LEFT]
    land = np.linspace([38.5, math.pi / 41 + 0.0052], fillet[31], 20, endpoint=False)
    for polar in np.vstack([land, fillet[31::12]]), fillet[31::12]:
        found = gear(41, fillet_points=to_plane(polar)[:, ::-1]).fillets(0.0)[LEFT]
        assert found[0] == pytest.approx([38.5, math.pi / 41], abs=1e-4)
        assert (np.diff(found[:, 1]) < 0).all()


def test_a_contours_points_on_the_flank_are_dropped():
    plain = gear(41)
    radii = plain.form_radius(LEFT) + 0.05 * np.arange(1, 12)
    flank = plain.flank_points(LEFT, radii, 0.0)[:, 1::-1]
    measured = gear(41, fillet_points=np.vstack([contour()[::-1], flank]))
    assert measured.form_radius(LEFT) == pytest.approx(plain.form_radius(LEFT), abs=0.051)
    assert not measured.is_undercut(LEFT)


def said(check, subject):
    """The refusal's text, or else the warnings in full."""
    try:
        return " ".join(map(str, check(subject) or ()))
    except InputError as error:
        return f"refused: {error}"


def test_the_smaller_pressure_angles_base_circle_limits_an_asymmetric_tip():
    found = said(_check_blank, gear(other_pressure_angle=0.25, tip_radius=19.37))
    assert "= 38.74 mm lies inside the right flanks' base circle" in found
    assert f"larger than {40 * math.cos(0.25):.6g} mm" in found
    assert "inside the base circle" in said(_check_blank, gear(tip_radius=18.7))


def test_a_rack_is_told_of_its_heights_and_a_gear_of_its_diameters():
    rack = gear(100_000, "gear", is_rack=True, tip_radius=100_006.6)
    assert re.search("addendum⟩ = 6.6 mm .* root height -2.5 mm", said(_check_blank, rack))
    assert re.search("= 53.2 mm .* root diameter 35 mm", said(_check_blank, gear(tip_radius=26.6)))
    close = Pair(gear(), replace(rack, tip_radius=100_002.0), 100_019.9)
    assert "⟨centre distance⟩ = 19.9 mm" in said(_check_mounting, close)
    for tip, words in (4.0, "pointed tip"), (4.4, "pointed tooth"):
        found = said(diagnose_gear, replace(rack, tip_radius=100_000 + tip))
        assert words in found and "shift" not in found


def test_a_supported_gear_needs_no_bore():
    assert said(_check_blank, gear(rim=17.0, support=Support(None))) == ""


@pytest.mark.parametrize(("step", "refused"), [(0.019, False), (0.021, True)])
def test_two_measured_roots_may_differ_by_0_01_modules(step, refused):
    deeper = gear(41, tool=Tool(addendum_factor=1.25 + step / 2)).fillets(0.0)[LEFT]
    points = np.vstack([to_plane(deeper)[::-12, ::-1] * [-1, 1], contour()])
    assert ("apart in height" in said(_check_blank, gear(41, fillet_points=points))) == refused


def test_a_pointed_tooth_names_only_the_causes_that_it_has():
    plain = said(diagnose_gear, gear(tip_radius=23.5))
    assert plain.endswith("or lower ⟨pinion shift⟩ (0).")
    thinned = said(diagnose_gear, gear(thinning=0.9, tip_chamfer=0.3))
    assert thinned.endswith("(0) or ⟨pinion thinning⟩ or ⟨pinion chamfer⟩.")
    guided = said(diagnose_gear, gear(60, tip_radius=63.2, tool=Tool(guide_radius=50.0)))
    assert guided.endswith("or raise ⟨pinion tool guide⟩.")


@pytest.mark.parametrize("slope", [1, -1])
def test_a_tip_is_judged_at_its_thinner_end(slope):
    """The plain land is 1.390 mm, and each flank loses half the slope, over cos α = 0.854."""
    for amount, words in (0.84, ""), (0.85, "pointed tip"):
        own = Modifications.alike(FlankModifications(lead_slope=slope * amount))
        assert verdict(diagnose_gear, gear(modifications=own)) == words


def test_undercut_names_the_flank_that_has_it_and_where_it_ends():
    for other, which, side in (None, "", LEFT), (0.45, "left ", LEFT), (0.3, "", RIGHT):
        cut = gear(14, other_pressure_angle=other)
        words = f"pinion's {which}flank below diameter {2 * cut.form_radius(side):.3f} mm"
        assert words in said(diagnose_gear, cut)


@pytest.mark.parametrize(("stock", "words"), [(0.099, ""), (0.101, "grinding notch")])
def test_grinding_leaves_a_notch_where_the_stock_exceeds_the_protuberance(stock, words):
    tool = Tool(1.4, protuberance=0.1, protuberance_angle=0.17)
    assert verdict(diagnose_gear, gear(40, tool=tool, grinding=Grinding(stock))) == words


def test_a_rounding_is_at_least_0_001_modules():
    assert said(_check_rounding, gear(tip_rounding=0.00201)) == ""
    assert "too small" in said(_check_rounding, gear(tip_rounding=0.00199))


@pytest.mark.parametrize("internal", [False, True])
def test_a_rounding_leaves_0_1_modules_of_the_shorter_flank(internal):
    """The arc's centre is a radius ρ inside the tip, and its start ρ further along the normal."""
    tool = Tool(teeth=30 if internal else None, tip_radius_factors=(0.05, 0.2))
    whole = gear(70, internal=internal, tool=tool, tip_radius=68.0 if internal else 72.0)
    sign, form = whole.sign, whole.form_radius(RIGHT)
    centre = whole.radius(whole.roll(form + sign * 0.2) - sign * 0.4567)
    stub = replace(whole, tip_radius=float(centre) + sign * 0.4567)
    assert said(_check_rounding, replace(stub, tip_rounding=0.456)) == ""
    found = said(_check_rounding, replace(stub, tip_rounding=0.9))
    assert found.endswith("leaves no flank. Use at most 0.456 mm.")


def test_a_tooth_with_no_room_for_any_rounding_is_told_to_remove_it():
    """The land of 1.390 mm loses 1.1 times the thinning, and 1.12 times a rounding."""
    assert said(_check_rounding, gear(thinning=1.243, tip_rounding=0.1)).endswith("Remove it.")
    assert "at most 0.00" in said(_check_rounding, gear(thinning=1.239, tip_rounding=0.1))


def test_a_rings_root_needs_clearance_and_its_flanks_a_line_of_action():
    ring = gear(70, "gear", internal=True, tool=Tool(teeth=30), tip_radius=68.0)
    assert said(_check_mounting, Pair(gear(tip_radius=22.49), ring, 50.0)) == ""
    assert "0.010 mm into the gear's root" in said(_check_mounting, Pair(gear(tip_radius=22.51), ring, 50.0))  # fmt: skip
    pinion, ring = (replace(each, other_pressure_angle=0.3) for each in (gear(), ring))
    least = 50 * math.cos(0.3)
    assert "no line of action" in said(_check_mounting, Pair(pinion, ring, least + 4e-5))
    assert said(_check_mounting, Pair(pinion, ring, least + 6e-5)) == ""


@pytest.mark.parametrize("overlap", [0.0019, 0.0021])
@pytest.mark.parametrize(
    ("function", "words"),
    [("ring_tip_overlap", "refused: tip interference"), ("trimming_overlap", "trimming")],
)
def test_ring_tips_may_overlap_by_0_001_modules(monkeypatch, function, words, overlap):
    ring = gear(70, "gear", internal=True, tool=Tool(teeth=30), tip_radius=68.4)
    for module in "pair._diagnoses", "tools._shaper":
        monkeypatch.setattr(f"gearfea.surfaces.{module}.{function}", lambda *_: overlap)
    found = verdict(diagnose_gear, ring), verdict(diagnose_pair, Pair(gear(30), ring, 40.0))
    assert [words in each for each in found] == [overlap > 0.002] * 2


def test_a_shaper_may_strike_a_rings_tips_half_way_down_its_sharper_corner(monkeypatch):
    seen = []
    monkeypatch.setattr(
        "gearfea.surfaces.tools._shaper.ring_tip_overlap", lambda _, tips, *__: seen.extend(tips) or 0
    )  # fmt: skip
    tool = Tool(teeth=30, tip_radius_factors=(0.2, 0.12))
    diagnose_gear(gear(70, internal=True, tool=tool, tip_radius=68.4))
    assert [each.radius for each in seen] == pytest.approx([32.38, 32.38])


@pytest.mark.parametrize("sign", [1, -1], ids=["external", "ring"])
def test_a_shapers_involute_must_reach_the_tip_on_both_flanks(sign):
    limit = math.hypot(60 * math.cos(0.3), (60 + sign * 10) * math.sin(0.3))
    own = {"internal": sign < 0, "tool": Tool(1.0, teeth=10), "other_pressure_angle": 0.3}
    for more, warned in (-0.01, False), (0.01, True):
        cut = gear(60, tip_radius=limit + sign * more, **own)
        assert ("cutter interference" in verdict(cut.cutters[0].diagnose, cut)) == warned


def test_a_collision_on_the_unloaded_flank_of_an_asymmetric_tooth_is_named():
    pinion = gear(30, tool=Tool(1.15, (0.1, 0.4)), other_pressure_angle=0.45)
    mate = gear(80, "gear", tip_radius=82.1, other_pressure_angle=0.45)
    found = said(diagnose_pair, Pair(pinion, mate, 110.0))
    assert "pinion's right fillet" in found and "left" not in found
    turned = Pair(pinion.loaded_on(RIGHT), mate.loaded_on(RIGHT), 110.0, RIGHT)
    assert said(diagnose_pair, turned) == found


def test_an_offset_helical_gear_runs_as_deep_into_a_fillet_as_a_centred_one():
    tool = Tool(addendum_factor=1.15, tip_radius_factors=(0.5, 0.5))
    sharp, long = gear(30, helix=0.3, tool=tool), gear(80, helix=-0.3)
    long = replace(long, tip_radius=long.tip_radius + 0.25)
    depths = []
    for order, offset in (1, 0.0), (1, 5.0), (-1, 5.0):
        first, second = (sharp, long)[::order]
        second = replace(second, name="gear", role="gear")
        meshed = Pair(first, second, 110 / math.cos(0.3), axial_offset=offset)
        depths.append(fillet_interference(meshed, *meshed.members[::-order]))
    assert depths == pytest.approx([depths[0]] * 3, rel=0.01)
    assert depths[0] > 0.01


@pytest.mark.parametrize(
    ("transverse", "by_tips", "overlap", "words"),
    [(0.7, 0.9, 0.29, "unevenly"), (0.7, 0.9, 0.31, "helix"), (0.7, 0.9, 0.09, "refused"),
     (-0.4, 0.9, 1.5, "transverse 0.000")],
)  # fmt: skip
def test_a_pair_whose_tips_would_carry_it_over_runs_unevenly(transverse, by_tips, overlap, words):
    ratios = {"transverse_contact_ratio": transverse, "tip_contact_ratio": by_tips}
    members = gear(), gear(41, "gear")
    meshed = SimpleNamespace(
        **ratios, overlap_ratio=overlap, members=members, gear=members[1], center_distance=61.0
    )
    assert words in said(_contact_ratio, meshed)

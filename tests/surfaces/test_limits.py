"""Each limit of a diagnosis or a cutter, tried from both sides. The module is 2 mm."""

import math
from dataclasses import replace

import numpy as np
import pytest

from gearfea.surfaces import (
    LEFT,
    Gear,
    Grinding,
    InputError,
    Pair,
    Tool,
    diagnose_gear,
    diagnose_pair,
    to_plane,
)
from gearfea.surfaces.pair._diagnoses import _check_blank, _check_mounting, _contact_ratio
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

"""Tip roundings and relief blends, against their definitions."""

import math
from dataclasses import replace

import numpy as np
import pytest

from gearfea.pipeline import InputError
from gearfea.surfaces import LEFT, RIGHT, Relief, contact_lines, curvatures
from gears import RING, pair, setup

GRID = [[d, z, 4e-3 * (d - 42) * z / 8] for d in (38, 40, 42, 44) for z in (-8, 0, 8)]
RELIEF = {"tip_relief": 0.03, "flanks": "right"}
KINDS = {
    "spur": ("pinion", {}),
    "helical": ("pinion", {"pair__helix_angle": 35}),
    "ring": ("gear", RING),
    "helical ring": ("gear", RING | {"pair__helix_angle": 25}),
    "relieved on one flank": ("pinion", {"pinion__modifications": RELIEF}),
    "twisted": ("pinion", {"pinion__modifications": {"deviations": GRID}}),
    "curved tool": ("pinion", {"pinion__tool": {"profile_radius": 200.0, "guide_radius": 900.0}}),
}


def rounded(kind, size):
    name, keys = KINDS[kind]
    return pair(**keys, **{f"{name}__tip_rounding": size}).member(name)


def normals(gear, side, radius, z, step):
    """Outward, from points of the surface alone."""
    along, across = (
        gear.flank_points(side, radius + dr, z + dz) - gear.flank_points(side, radius - dr, z - dz)
        for dr, dz in ((step, 0), (0, step))
    )
    normal = -side * gear.sign * np.cross(along, across)
    return normal / np.linalg.norm(normal, axis=-1, keepdims=True)


@pytest.mark.parametrize("size", [0.04, 0.4])
@pytest.mark.parametrize("kind", KINDS)
def test_a_ball_of_the_radius_touches_arc_flank_and_land(kind, size):
    gear = rounded(kind, size)
    for side, z in (LEFT, 0.0), (RIGHT, 5.3):
        start = float(gear.tip_arc.radius(gear.arc_start(side, z)))
        radius = start + (gear.tip_radius - start) * np.array([-1e-4, 1e-4, 0.3, 0.7, 0.99])
        points = gear.flank_points(side, radius, z)
        x, y, height = (points - size * normals(gear, side, radius, z, 1e-5 * size)).T
        # The centres lie on one helix, a radius inside the tip cylinder. The first is the flank's.
        assert np.hypot(x, y) == pytest.approx(gear.tip_radius - gear.sign * size, abs=1e-4 * size)
        assert np.ptp(np.arctan2(y, x) - gear.twist * height) * gear.tip_radius < 1e-4 * size
        land = float(gear.polar_angle(side, gear.tip_half_angle(side, z), z)) - gear.twist * z
        assert land == pytest.approx(
            np.arctan2(y[2], x[2]) - gear.twist * height[2], abs=1e-4 * size / gear.tip_radius
        )


def test_a_spur_arc_starts_where_the_involute_s_normal_meets_its_centre():
    for kind in "spur", "ring":
        gear = rounded(kind, 0.3)
        # The centre lies on a parallel involute, a radius nearer the base circle or farther.
        center = gear.tip_radius - gear.sign * 0.3
        assert gear.roll(gear.flank_end_radius) == pytest.approx(
            gear.roll(center) + gear.sign * 0.3, abs=1e-6
        )
        turn = math.acos(gear.roll(center) / center)
        middle = math.sqrt(center**2 + 0.09 + gear.sign * 0.6 * center * math.cos(turn / 2))
        assert gear.contact_end_radius == pytest.approx(middle, abs=1e-6)


def test_below_the_arc_the_flank_is_untouched_and_a_relief_ends_at_its_start():
    gear = rounded("relieved on one flank", 0.3)
    end = gear.flank_end(RIGHT)
    removed = gear.lever * (gear.involute_half_angle(end) - gear.half_angle(RIGHT, end, 0.0))
    assert removed == pytest.approx(0.03)
    assert gear.tip_arc.radius(gear.arc_start(RIGHT, 0.0)) == pytest.approx(end, abs=1e-6)
    radius = np.linspace(19.0, 21.7, 9)
    assert (gear.half_angle(LEFT, radius, 2.0) == gear.involute_half_angle(radius)).all()


@pytest.mark.parametrize(
    "keys", [{}, RING | {"gear__tip_diameter": 139.0}], ids=["external", "ring"]
)
@pytest.mark.parametrize("name", ["pinion", "gear"])
def test_contact_rolls_on_to_a_small_arc(name, keys):
    """Past the path's end, the gap is that between a circle and the mate's involute."""
    size = 0.04
    meshed = pair(**keys, pinion__tip_rounding=size, gear__tip_rounding=size)
    tip, mate = meshed.members if name == "pinion" else meshed.members[::-1]
    beyond = meshed.path[1] + 0.5 if name == "pinion" else meshed.path[0] - 0.5
    angle = (beyond - meshed.pitch_roll) / meshed.pinion.base_radius
    line = contact_lines(meshed, angle, 0.0)
    assert not line.at_edge
    assert contact_lines(pair(**keys), angle, 0.0).at_edge

    middle = tip.tip_radius - tip.sign * size
    half = tip.involute_half_angle(middle) - size / tip.base_radius
    turn = float(tip.polar_angle(LEFT, half, 0.0))
    center = middle * np.array([math.cos(turn), math.sin(turn), 0.0])
    x, y, _ = meshed.unplace(mate, meshed.place(tip, center, angle, line.gap), angle, line.gap)
    radius = math.hypot(x, y)
    clear = mate.base_radius * (mate.sign * math.atan2(y, x) - mate.involute_half_angle(radius))
    assert line.gap > 2e-3
    assert clear == pytest.approx(size, abs=2e-6)

    bent = getattr(curvatures(meshed, angle, line.roll, 0.0), name)
    assert bent == pytest.approx([0, 1 / size], rel=2e-3, abs=1e-5)


@pytest.mark.parametrize("kind", ["spur", "helical"])
def test_curvature_jumps_at_the_arc_s_start(kind):
    meshed = pair(**KINDS[kind][1], pinion__tip_rounding=0.04)
    gear = meshed.pinion
    roll = gear.roll(gear.flank_end_radius) + np.array([-1e-5, 1e-5])
    angle = (roll[0] - meshed.pitch_roll) / gear.base_radius
    found = curvatures(meshed, angle, roll, 0.0)
    flank = math.cos(gear.base_helix_angle) / roll[0]
    assert found.pinion[:, 1] == pytest.approx([flank, 25], rel=1e-4)
    assert found.normal[0] == pytest.approx(found.normal[1], abs=1e-3)


def test_a_blend_is_the_parabola_between_flank_and_relief():
    sharp = Relief(0.02, 2.0)
    blended = replace(sharp, blend=0.8)
    outside = np.array([0.0, 1.0, 1.6, 2.4, 3.0])
    assert blended.at(outside, 9) == pytest.approx(sharp.at(outside, 9), abs=1e-15)
    inside = np.linspace(1.6, 2.4, 9)
    assert blended.at(inside, 9) == pytest.approx(0.01 * (2.4 - inside) ** 2 / 1.6)
    curved = replace(sharp, parabolic=True)
    assert (replace(curved, blend=0.8).at(inside, 9) == curved.at(inside, 9)).all()


@pytest.mark.parametrize("end_length", [2.0, 8.0])
def test_every_blended_relief_has_a_continuous_slope(end_length):
    reliefs = dict.fromkeys(["tip_relief", "root_relief", "end_relief"], 0.02)
    reliefs["end_relief_length"] = end_length

    def sharpest_bends(blend):
        gear = pair(pinion__modifications=reliefs | {"relief_blend": blend}).pinion
        roll = np.linspace(*gear.roll(np.array([gear.form_radius(LEFT), 22])), 2001)
        z = np.linspace(-8, 8, 2001)
        return [
            np.abs(np.diff(gear.involute_half_angle(r) - gear.half_angle(LEFT, r, at), 2)).max()
            * gear.lever
            / (along[1] - along[0]) ** 2
            for along, r, at in ((roll, gear.radius(roll), 0.0), (z, 20.0, z))
        ], np.ptp(roll)

    bends, span = sharpest_bends(0.6)
    overlap = 2 if end_length == 8 else 1
    assert bends == pytest.approx([0.08 / span / 0.6, overlap * 0.02 / end_length / 0.6], rel=1e-4)
    assert (np.array(sharpest_bends(0.0)[0]) > 10 * np.array(bends)).all()


def largest_offered(**keys):
    with pytest.raises(InputError) as refusal:
        pair(**keys)
    text = str(refusal.value)
    return text, float(text.split("at most ")[1].split()[0])


@pytest.mark.parametrize("given", [1.5, 300])
def test_too_large_a_rounding_is_refused_with_the_largest_that_fits(given):
    text, largest = largest_offered(pinion__tip_rounding=given)
    assert text.startswith(f"pinion.tip_rounding = {given} mm is more than the tip land can hold")
    gear = pair(pinion__tip_rounding=largest).pinion
    land = 44 * (gear.involute_half_angle(22 - largest) - largest / gear.base_radius)
    assert 0.02 <= land < 0.04
    assert not setup(pinion__tip_rounding=largest).diagnoses


def test_roundings_that_make_no_sense_are_refused():
    with pytest.raises(InputError, match=r"gear.tip_rounding = 0.2 mm .* gear.tip_chamfer = 0.1"):
        pair(gear__tip_rounding=0.2, gear__tip_chamfer=0.1)
    with pytest.raises(InputError, match=r"tip_rounding = 0.0002 mm .* at least 0.002 mm"):
        pair(gear__tip_rounding=0.0002)


def test_a_rounding_does_not_change_a_ring_s_default_cutter():
    ring = {"gear__internal": True, "gear__teeth": 70}
    assert pair(**ring, gear__tip_rounding=0.5).gear.tool == pair(**ring).gear.tool


def test_blends_are_checked_against_their_reliefs():
    reliefs = {"tip_relief": 0.02, "end_relief": 0.01, "end_relief_length": 0.7}
    text, largest = largest_offered(gear__modifications=reliefs | {"relief_blend": 1.5})
    assert text.startswith("gear.modifications.relief_blend = 1.5 mm is too long")
    assert "end relief" in text and largest == 1.4
    assert not setup(gear__modifications=reliefs | {"relief_blend": 1.4}).diagnoses
    curved = {"tip_relief": 0.02, "tip_relief_shape": "parabolic", "relief_blend": 9.0}
    [warning] = setup(gear__modifications=curved).diagnoses
    assert warning.name == "unused blend"

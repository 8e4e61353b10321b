"""Each named diagnosis warns where the pair works, and refuses where it does not."""

import math
from dataclasses import replace

import numpy as np
import pytest

from gearfea.pipeline import InputError
from gearfea.surfaces import LEFT, rotated, to_plane
from gearfea.surfaces.pair._interference import fillet_interference
from gearfea.surfaces.tools._ring_tips import corners, ring_tip_overlap
from gears import pair, setup


def ring(pinion, gear, **more):
    return {"pinion__teeth": pinion, "gear__teeth": gear, "gear__internal": True, **more}


SHIFTED = {"pinion__profile_shift": 0.3, "gear__profile_shift": -0.3}


@pytest.mark.parametrize(
    ("keys", "name"),
    [
        ({"pinion__teeth": 12}, "undercut"),
        (
            {"pinion__teeth": 14, "pinion__profile_shift": 0.75, "gear__profile_shift": -0.3},
            "pointed tip",
        ),
        (
            {"pair__helix_angle": 30, "pinion__tip_diameter": 48.2, "gear__tip_diameter": 96.8},
            "contact ratio below 1",
        ),
        (ring(28, 73, gear__tool={"teeth": 28}), "tip-to-fillet interference"),
        (ring(48, 60, **SHIFTED, gear__tool={"teeth": 25}), "trimming interference"),
        (ring(25, 60, **SHIFTED, gear__tool={"teeth": 50}), "trimming interference"),
        (ring(28, 73, gear__tool={"teeth": 14}), "cutter interference"),
        ({"pinion__grinding": {"stock": 0.08}}, "grinding notch"),
        ({"pinion__teeth": 8, "pair__pressure_angle": 14.5}, "contact ratio below 1"),
    ],
)
def test_warns(keys, name):
    assert name in [each.name for each in setup(**keys).diagnoses]


@pytest.mark.parametrize(
    "keys",
    [
        {},
        ring(22, 70, **SHIFTED, gear__tip_diameter=137.8),
        {
            "pinion__grinding": {"stock": 0.08},
            "pinion__tool": {"protuberance": 0.1, "addendum_factor": 1.45},
        },
    ],
)
def test_sound_pairs_have_no_diagnosis(keys):
    assert setup(**keys).diagnoses == ()


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"pinion__teeth": 10, "pinion__profile_shift": 1.0}, "pointed tooth.*pinion.tip_diameter"),
        ({"pair__center_distance": 62.6}, "contact ratio below 1.*pair.center_distance = 62.6"),
        ({"pair__center_distance": 70}, "cannot mesh"),
        ({"pair__center_distance": 60.8}, "overlap by.*Raise it"),
        (ring(22, 70, **SHIFTED, pair__center_distance=48.2), "overlap by.*Lower it"),
        ({"pair__center_distance": 20}, "no line of action"),
        (
            {"pinion__tip_diameter": 45.2},
            "pinion.tip_diameter = 45.2 mm runs .* into the gear's root",
        ),
        (
            ring(25, 70, gear__tip_diameter=135.2, gear__tool={"teeth": 30}),
            "tip-to-fillet interference",
        ),
        (ring(56, 60, gear__tool={"teeth": 30}), "tip interference: with pinion.teeth = 56"),
        (ring(25, 60, gear__tool={"teeth": 56}), "tip interference: gear.tool.teeth = 56"),
        (ring(18, 30), "gear.tip_diameter = 56 mm lies inside the base circle"),
        (ring(30, 30), "no room inside the ring"),
        (
            {"pinion__teeth": 5, "pinion__profile_shift": -0.9, "gear__profile_shift": 0.9},
            "cuts through",
        ),
        ({"pinion__tool__tip_radius_factor": 0.6}, "tip_radius_factor = 0.6 .* 0.4719"),
        ({"pair__pressure_angle": 35}, "addendum_factor = 1.25 makes the tool's own tooth pointed"),
        ({"pair__axial_offset": 20}, "pair.axial_offset = 20"),
        ({"pinion__rim_thickness": 30}, "pinion.rim_thickness = 30"),
        ({"gear__tool__guide_radius": 10}, "gear.tool.guide_radius = 10"),
        ({"gear__tool__profile_radius": 5}, "gear.tool.profile_radius = 5"),
    ],
)
def test_refuses(keys, words):
    with pytest.raises(InputError, match=words):
        setup(**keys)


@pytest.mark.parametrize("teeth", [50, 52, 54, 56])
def test_ring_tip_formula_agrees_with_rolling_the_corner_past_the_ring(teeth):
    sound = pair(**ring(30, 60, gear__tip_diameter=116.8, gear__tool={"teeth": 30}))
    pinion = replace(sound.pinion, teeth=teeth, tip_radius=teeth + 2.0)
    meshed = replace(sound, pinion=pinion, center_distance=60.0 - teeth)
    angles = np.linspace(0.3, 2.5, 20_001)
    corner = meshed.place(pinion, pinion.flank_points(LEFT, pinion.tip_radius, 0.0), angles)
    x, y, _ = rotated(corner - meshed.gear_center, -meshed.turn(meshed.gear, angles)).T
    leaving = np.argmax(np.hypot(x, y) < meshed.gear.tip_radius)
    inside = math.atan2(y[leaving], x[leaving]) + meshed.gear.half_angle(
        LEFT, meshed.gear.tip_radius, 0.0
    )
    overlap = ring_tip_overlap(pinion, corners(pinion), meshed.gear, meshed.center_distance)
    assert overlap == pytest.approx(inside * meshed.gear.tip_radius, abs=2e-3)


@pytest.mark.parametrize("teeth", [54, 56])
def test_rounded_ring_tips_overlap_as_rolling_the_arcs_past_each_other_shows(teeth):
    sound = pair(**ring(30, 60, gear__tip_diameter=116.8, gear__tool={"teeth": 30}))
    pinion = replace(sound.pinion, teeth=teeth, tip_radius=teeth + 2.0, tip_rounding=0.3)
    gear = replace(sound.gear, tip_rounding=0.5)
    meshed = replace(sound, pinion=pinion, gear=gear, center_distance=60.0 - teeth)
    angles = np.linspace(0.3, 2.5, 5001)[:, None]
    arc = pinion.flank_points(LEFT, pinion.rounding_radii(np.linspace(0, 1, 40)), 0.0)
    placed = meshed.place(pinion, arc, angles) - meshed.gear_center
    x, y, _ = rotated(placed, -meshed.turn(gear, angles)).T
    radius = np.hypot(x, y)
    inside = (np.arctan2(y, x) + gear.half_angle(LEFT, radius, 0.0)) * radius
    deepest = inside[(gear.tip_radius < radius) & gear.on_rounding(radius)].max()
    overlap = ring_tip_overlap(pinion, corners(pinion), gear, meshed.center_distance)
    assert overlap == pytest.approx(deepest, abs=3e-3)


def test_a_rounding_reaches_a_fillet_that_its_start_clears():
    keys = {"pinion__tool__tip_radius_factor": "full", "pinion__teeth": 30}
    meshed = pair(**keys, pair__backlash=0.2)
    meshed = replace(meshed, gear=replace(meshed.gear, tip_radius=43.5, tip_rounding=0.3))

    def depth(**changes):
        changed = replace(meshed, gear=replace(meshed.gear, **changes))
        return fillet_interference(changed, changed.gear, changed.pinion)

    start = depth(tip_rounding=0.0, tip_radius=meshed.gear.flank_end_radius)
    assert 0 == start < depth() < depth(tip_rounding=0.0) - 1e-3


def fillet_points():
    return to_plane(pair().gear.fillets(0.0)[LEFT])[::-12, ::-1]


@pytest.mark.parametrize(
    ("spoil", "words"),
    [
        (lambda p: p / 25.4, r"wrong unit \(inches\)"),
        (lambda p: p * 1000, r"wrong unit \(micrometres\)"),
        (lambda p: p[15:], "leaves a gap: it ends"),
        (lambda p: p[:20], "leaves a gap: it starts"),
        (lambda p: np.vstack([p[:5], p[35:]]), "leaves a gap of"),
        (lambda p: p + np.array([0.1, 0]), "from the flank"),
        (
            lambda p: np.vstack(
                [p[:20], p[21] + [0.02, 0.02], p[19] + [0.02, 0.02], p[20] - 0.02, p[22:]]
            ),
            "crosses itself",
        ),
        (lambda p: p[:3], "at least 5"),
    ],
)
def test_bad_contours_are_named(spoil, words):
    with pytest.raises(InputError, match=f"gear.fillet_points.*{words}"):
        setup(gear__fillet_points=spoil(fillet_points()))

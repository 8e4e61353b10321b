"""Tooth forms against closed forms, and the faults that other gear programs have shipped."""

import math

import numpy as np
import pytest

from gearfea.surfaces import LEFT, RIGHT, diagnose_gear, involute, to_plane
from gearfea.surfaces.tools._generation import flank_half_angle
from gears import pair, random_setups

RING = {
    "gear__internal": True,
    "gear__teeth": 70,
    "pinion__profile_shift": 0.3,
    "gear__profile_shift": -0.3,
}


def contour(gear, side=LEFT):
    fillet = gear.fillets(0.0)[side]
    radius = np.linspace(fillet[-1, 0], gear.tip_radius, 400)[1:]
    return to_plane(
        np.vstack([fillet, np.column_stack([radius, gear.half_angle(side, radius, 0.0)])])
    )


def turns(points):
    return np.degrees(np.diff(np.unwrap(np.arctan2(*np.diff(points, axis=0).T))))


def normal_thickness(gear):
    radius = gear.reference_radius
    return 2 * radius * float(gear.half_angle(LEFT, radius, 0.0)) * math.cos(gear.helix_angle)


def test_every_tool_generates_the_closed_form_involute():
    for gear in (gear for each in random_setups(11, 25) for gear in each.pair.members):
        radii = np.linspace(gear.form_radius(LEFT), gear.tip_radius, 12)
        if any("cutter" in str(each) for each in diagnose_gear(gear)):
            continue
        generated = flank_half_angle(gear, gear.cutters[0], LEFT, radii, 0.3 * gear.face_width)
        assert generated * radii == pytest.approx(
            gear.involute_half_angle(radii) * radii, abs=1e-7 * gear.module
        )


@pytest.mark.parametrize("helix", [0, 30, -45])
def test_profile_shift_counts_normal_modules(helix):
    gear = pair(pair__helix_angle=helix, pinion__profile_shift=0.5).pinion
    reference = 20 / math.cos(math.radians(helix))
    assert gear.root_radius == pytest.approx(reference + 2 * (0.5 - 1.25))
    assert gear.tip_radius == pytest.approx(reference + 2 * 1.5)
    assert normal_thickness(gear) == pytest.approx(2 * (math.pi / 2 + math.tan(math.radians(20))))


@pytest.mark.parametrize("teeth", [18, 40, 41, 42, 150, 300])
@pytest.mark.parametrize("tool", [{}, {"teeth": 30}], ids=["rack", "shaper"])
def test_no_spike_where_fillet_meets_flank(teeth, tool):
    assert np.abs(turns(contour(pair(gear__teeth=teeth, gear__tool=tool).gear))).max() < 1.5


@pytest.mark.parametrize("angle", [25, 28, 30])
def test_high_pressure_angle_gives_no_self_crossing(angle):
    gear = pair(pair__pressure_angle=angle).pinion
    points = contour(gear)
    assert (np.diff(np.hypot(*points.T)) > -1e-12).all()
    assert np.arctan2(points[:, 1], points[:, 0]).max() <= math.pi / 20 + 1e-12
    alpha = math.radians(angle)
    largest = (math.pi / 4 - 1.25 * math.tan(alpha)) * math.cos(alpha) / (1 - math.sin(alpha))
    assert gear.cutters[0].tip.left == pytest.approx(2 * largest)


def test_root_of_8_teeth_at_14_5_degrees():
    gear = pair(pinion__teeth=8, pair__pressure_angle=14.5, pair__helix_angle=25).pinion
    assert np.hypot(*contour(gear).T).min() == pytest.approx(8 / math.cos(math.radians(25)) - 2.5)
    assert gear.is_undercut(LEFT)
    assert gear.base_radius < gear.form_radius(LEFT) < gear.reference_radius
    assert (np.abs(turns(contour(gear))) > 5).sum() == 1  # the undercut's own edge


@pytest.mark.parametrize("teeth", [10, 14, 17])
def test_undercut_starts_at_the_closed_form_shift(teeth):
    sine = math.sin(math.radians(20))
    least = 1.25 - 0.38 * (1 - sine) - teeth / 2 * sine**2
    assert pair(pinion__teeth=teeth, pinion__profile_shift=least - 0.002).pinion.is_undercut(LEFT)
    gear = pair(pinion__teeth=teeth, pinion__profile_shift=least + 0.002).pinion
    assert not gear.is_undercut(LEFT)
    assert gear.roll(gear.form_radius(LEFT)) == pytest.approx(2 * 0.002 / sine, rel=1e-6)


@pytest.mark.parametrize("keys", [{}, RING], ids=["external", "ring"])
@pytest.mark.parametrize("scale", [1, 10])
def test_thinning_opens_backlash_as_a_length(keys, scale):
    meshed = pair(
        **keys, pair__normal_module=2 * scale, pair__helix_angle=20, gear__tooth_thinning=0.1
    )
    assert meshed.normal_backlash == pytest.approx(0.1 * math.cos(math.radians(20)))
    nominal = 2 * scale * (math.pi / 2 + 2 * meshed.gear.profile_shift * math.tan(math.radians(20)))
    assert normal_thickness(meshed.gear) == pytest.approx(nominal - 0.1)


@pytest.mark.parametrize(("keys", "distance"), [({}, 61.2), (RING, 49.8)], ids=["external", "ring"])
def test_backlash_is_the_free_travel_between_the_two_flanks(keys, distance):
    meshed = pair(**keys, pair__center_distance=distance)
    pitch = [meshed.working_radius(gear) for gear in meshed.members]
    teeth = sum(
        2 * r * g.half_angle(LEFT, r, 0.0) for r, g in zip(pitch, meshed.members, strict=True)
    )
    free = (2 * math.pi * pitch[0] / 20 - teeth) * math.cos(meshed.working_pressure_angle)
    assert meshed.normal_backlash == pytest.approx(free)
    assert free > 0.1


def test_asked_backlash_is_shared_by_both_members():
    meshed = pair(**RING, pair__backlash=0.15, pair__helix_angle=12)
    assert meshed.normal_backlash == pytest.approx(0.15)
    assert meshed.pinion.thinning == meshed.gear.thinning > 0


def test_contact_ratio_uses_the_working_centre_distance():
    alpha = math.radians(20)
    bases = 20 * math.cos(alpha), 41 * math.cos(alpha)
    path = math.sqrt(22**2 - bases[0] ** 2) + math.sqrt(43**2 - bases[1] ** 2)
    path -= math.sqrt(61.6**2 - sum(bases) ** 2)
    expected = path / (2 * math.pi * math.cos(alpha))
    assert pair(pair__center_distance=61.6).transverse_contact_ratio == pytest.approx(expected)


def test_default_centre_distance_has_no_backlash():
    meshed = pair(pinion__profile_shift=0.4, gear__profile_shift=0.2)
    expected = involute(math.radians(20)) + 2 * math.tan(math.radians(20)) * 0.6 / 61
    assert involute(meshed.working_pressure_angle) == pytest.approx(expected)
    assert meshed.normal_backlash == pytest.approx(0, abs=1e-12)


@pytest.mark.parametrize("protuberance", [0.0, 0.08])
def test_a_huge_helical_shaper_cuts_as_a_rack_does(protuberance):
    tool = {"tip_radius_factor": 0.3, "protuberance": protuberance}
    rack, shaper = (
        pair(pair__helix_angle=30, pinion__tool=tool | more).pinion.fillets(0.0)[LEFT]
        for more in ({}, {"teeth": 10_000})
    )
    radii = np.linspace(rack[0, 0] + 0.1, min(rack[-1, 0], shaper[-1, 0]), 30)
    apart = (np.interp(radii, *rack.T) - np.interp(radii, *shaper.T)) * radii
    assert np.abs(apart).max() < 2e-3


def test_fully_rounded_shaper_leaves_no_land():
    cutter = pair(**RING, gear__tool={"teeth": 28, "tip_radius_factor": "full"}).gear.cutters[0]
    ends = cutter.edges(LEFT).land(np.array([0.0, 1.0]), 0.0).rolled
    assert ends == pytest.approx([0, 0], abs=1e-9)


def test_regrinding_shifts_the_cutter_and_keeps_the_flank():
    new, worn = (
        pair(**RING, gear__tool={"teeth": 28, "regrinding": u, "tip_radius_factor": 0.1}).gear
        for u in (5, -5)
    )
    thinner = 2 * 10 * math.tan(math.radians(2))
    assert normal_thickness_of(new) - normal_thickness_of(worn) == pytest.approx(thinner)
    assert new.half_angle(LEFT, 70.0, 0.0) == worn.half_angle(LEFT, 70.0, 0.0)
    assert new.root_radius != pytest.approx(worn.root_radius, abs=1e-3)


def normal_thickness_of(gear):
    wheel = gear.cutters[0].wheel
    return 2 * wheel.reference_radius * float(wheel.involute_half_angle(wheel.reference_radius))


def removal(keys, roll_share, z, side=LEFT):
    """Micrometres along the normal, measured between the two surfaces."""
    plain, modified = (
        pair(pair__helix_angle=25, pinion__modifications=each).pinion for each in ({}, keys)
    )
    form, tip = plain.roll(np.array([plain.form_radius(side), plain.tip_radius]))
    radius = plain.radius(form + roll_share * (tip - form))
    point = plain.flank_points(side, radius, z)
    normal = np.cross(
        plain.flank_points(side, radius + 1e-6, z) - point,
        plain.flank_points(side, radius, z + 1e-6) - point,
    )
    return (
        1e3
        * side
        * (modified.flank_points(side, radius, z) - point)
        @ normal
        / np.linalg.norm(normal)
    )


@pytest.mark.parametrize(
    ("keys", "roll_share", "z", "expected"),
    [
        ({"tip_relief": 0.02}, 1, 0, 20),
        ({"tip_relief": 0.02}, 0.875, 0, 10),
        ({"tip_relief": 0.02, "tip_relief_shape": "parabolic"}, 0.875, 3, 5),
        ({"tip_relief": 0.02}, 0.7, 0, 0),
        ({"root_relief": 0.01}, 0, 0, 10),
        ({"profile_crowning": 0.008}, 0.25, 0, 2),
        ({"lead_crowning": 0.012}, 0.5, -4, 3),
        ({"end_relief": 0.01, "end_relief_length": 4.0}, 0.5, -7, 7.5),
        ({"profile_slope": 0.01}, 1, 0, 5),
        ({"lead_slope": -0.01}, 0.5, 8, -5),
        ({"lead_crowning": 0.012, "flanks": "right"}, 0.5, 8, 0),
    ],
)
def test_modifications_remove_their_amount_along_the_normal(keys, roll_share, z, expected):
    assert removal(keys, roll_share, z) == pytest.approx(expected, abs=0.02)


def test_deviation_grid_equals_the_modification_that_it_samples():
    rows = [[d, z, -0.012 * (z / 8) ** 2] for d in (41.5, 44, 46, 48.2) for z in range(-8, 9, 2)]
    assert removal({"deviations": rows}, 0.4, 5.3, RIGHT) == pytest.approx(
        12 * (5.3 / 8) ** 2, abs=0.02
    )


def test_modified_flank_joins_its_fillet():
    gear = pair(pinion__modifications={"root_relief": 0.03, "lead_crowning": 0.02}).pinion
    radius, angle = gear.fillets(7.0)[LEFT][-1]
    assert angle == pytest.approx(gear.half_angle(LEFT, radius, 7.0), abs=1e-12)


def test_chamfer_shortens_the_path_of_contact():
    chamfered, shorter = pair(pinion__tip_chamfer=0.2), pair(pinion__tip_diameter=43.6)
    assert chamfered.path == pytest.approx(shorter.path)
    assert chamfered.pinion.tip_radius == 22


@pytest.mark.parametrize("keys", [{}, RING], ids=["external", "ring"])
@pytest.mark.parametrize("order", [1, -1])
def test_measured_fillet_reproduces_the_contour_that_it_was_taken_from(keys, order):
    source = pair(**keys, gear__tool__tip_radius_factor=0.2).gear
    dense = contour(source)
    points = dense[: len(dense) - 300 : 12, ::-1][::order]
    measured = pair(**keys, gear__fillet_points=points).gear
    assert measured.root_radius == pytest.approx(source.root_radius, abs=1e-3)
    for side in LEFT, RIGHT:
        nearest = np.linalg.norm(
            to_plane(measured.fillets(0.0)[side])[::10, None] - dense, axis=-1
        ).min(axis=1)
        assert nearest[8:].max() < 0.01

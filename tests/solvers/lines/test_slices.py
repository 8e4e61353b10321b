"""The slices of the contact lines, and the gaps across them."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from gearfea.solvers.lines import Variant
from gearfea.solvers.lines._gaps import Gaps
from gearfea.solvers.lines._slices import (
    _edges,
    _gap_on_path,
    _typical_half_width,
    slices_of,
    to_roll,
    to_x,
    unmodified,
)
from gearfea.surfaces import Modifications, contact_lines, facing
from gears import RING, pair, set_up, setup
from kinds import kind

PLASTIC = {"gear__material": {"youngs_modulus": 3000, "poisson_ratio": 0.38}, "load__torque": 2.0}


def wide(width, helix=0.0, **keys):
    return pair(pinion__face_width=width, gear__face_width=width, pair__helix_angle=helix, **keys)


def test_x_is_the_length_of_the_involute_and_none_lies_within_the_base_circle():
    gear, roll = pair().pinion, np.linspace(0, 9, 2001)
    turn = roll / gear.base_radius
    points = (gear.base_radius - 1j * roll) * np.exp(1j * turn)
    length = np.abs(np.diff(points)).sum()
    assert to_x(gear, 9.0) == approx(length)
    assert to_roll(gear, np.array([length, -0.3])) == approx([9, 0])


@pytest.mark.parametrize("keys", [{}, RING, PLASTIC, {"gear__material": {"youngs_modulus": 6e5}}])
def test_the_typical_patch_is_hertzs_and_wider_only_on_materials_softer_than_steel(keys):
    meshed = wide(16, 25, **keys)
    radii = [each.base_radius * np.tan(meshed.working_pressure_angle) for each in meshed.members]
    radius = 1 / (1 / radii[0] + (-1 if keys is RING else 1) / radii[1])
    radius /= np.cos(np.arcsin(np.sin(np.radians(25)) * np.cos(np.radians(20))))
    load = 5e-4 * meshed.contact_modulus * 2
    if keys is PLASTIC:
        load *= (113e3 / meshed.contact_modulus) ** 0.6
    found = _typical_half_width(meshed, np.array([radii[0], *meshed.path, -5, 99]))
    assert found[0] == approx(np.sqrt(4 * load * radius / np.pi / meshed.contact_modulus), 1e-3)
    assert found[3:] == approx(found[1:3])


def test_the_typical_patch_keeps_a_width_at_either_base_circle():
    meshed = pair()
    line = meshed.center_distance * np.sin(meshed.working_pressure_angle)
    vars(meshed)["path"] = 0.0, line
    found = _typical_half_width(meshed, np.array([0, 0.4, line - 0.4, line]))
    assert found == approx(np.sqrt(4e-3 * 0.4 / np.pi), rel=0.02)


@pytest.mark.parametrize(("width", "longest"), [(16, 16 / 22), (44, 1.4), (120, 3.0)])
def test_a_spur_line_has_22_slices_of_at_most_07_modules_or_a_40th_of_a_wide_face(width, longest):
    for scale in 1.0, 0.8:
        (edges,) = _edges(wide(width), np.zeros(1), scale)
        assert np.diff(edges).max() == approx(scale * longest, rel=0.04)


def test_the_slices_sizes_on_helices_and_plastics():
    """Count, first, shortest and longest. The table shows change, and not rightness."""
    found = []
    for meshed, angle, scale in (
        (wide(30, 2), 0.26, 0.8),
        (wide(30, -9), 0.22, 1.3),
        (wide(40, 40), 0.1, 0.7),
        (wide(30, 20), 0.1, 0.2),
        (wide(16, **PLASTIC), 0.0, 0.5),
    ):
        sizes = np.diff(_edges(meshed, np.array([angle]), scale)[0])
        found += [len(sizes), sizes[0], sizes.min(), sizes.max()]
    assert found == approx(
        [
            33, 0.21168, 0.21168, 1.0845,
            23, 0.34375, 0.34375, 1.7614,
            110, 0.28074, 0.2553, 0.36866,
            128, 0.21173, 0.19596, 0.2351,
            35, 0.45714, 0.45714, 0.45714,
        ],
        rel=1e-3,
    )  # fmt: skip


def test_an_unmodified_flank_ends_where_its_rounding_started():
    keys = {"pinion__tip_rounding": 0.2, "gear__tip_rounding": 0.3, "pair__skew": 0.02}
    meshed = pair(**RING | keys, pair__inclination=0.01, gear__modifications__lead_crowning=0.01)
    bare = unmodified(meshed)
    assert (bare.skew, bare.inclination, bare.gear.modifications) == (0, 0, Modifications())
    for new, old in zip(bare.members, meshed.members, strict=True):
        assert (new.tip_rounding, new.flank_end_radius) == approx((0, old.flank_end_radius))


def test_a_crowning_tools_gap_does_not_count_as_lying_beyond_the_path():
    meshed = pair(gear__tool={"guide_radius": 300}, pair__helix_angle=17)
    z = np.array([-7.5, 0, 4.0])
    angles = (sum(meshed.path) / 2 - meshed.ideal_roll(0.0, z)) / meshed.pinion.base_radius
    assert _gap_on_path(meshed, z) == approx(contact_lines(meshed, angles, z).gap, abs=1e-7)
    slices = slices_of(meshed, (0.0,), 0.03, 1.0)
    assert np.abs(slices.beyond[slices.angle == 0]).max() < 0.1 * _gap_on_path(meshed, z)[0]


def test_slices_cover_the_lines_and_a_larger_reach_only_adds_to_them():
    meshed = wide(24, 28)
    near, far = (slices_of(meshed, (0.05, 0.2), reach, 1.0) for reach in (0.01, 0.08))
    assert set(zip(near.angle, near.z, strict=True)) < set(zip(far.angle, far.z, strict=True))
    assert (far.beyond < 0.005).sum() == (near.beyond < 0.005).sum()
    assert (far.x - far.lowest > 0.999 * far.half_width).all()
    assert (far.highest - far.x > 0.999 * far.half_width).all()
    for own, angle in zip(far.positions, (0.05, 0.2), strict=True):
        z, teeth = np.linspace(-12, 12, 2401), np.arange(-4, 5)[:, None]
        roll = meshed.ideal_roll(angle + teeth * meshed.pinion.pitch_angle, z)
        length = 0.01 * ((meshed.path[0] < roll) & (roll < meshed.path[1])).sum()
        assert far.width[own] @ (far.beyond[own] < 1e-6) == approx(length, rel=0.03)


def test_pitch_errors_open_all_pairs_but_the_closest():
    meshed = unmodified(set_up(kind("pitch error")).pair)
    angles = tuple(np.linspace(-1.3, 1.3, 9) * meshed.pinion.pitch_angle)
    slices = slices_of(meshed, angles, 0.03, 2.0)
    pitch = meshed.pitch_gap(slices.spread([line.tooth for line in slices.lines]))
    gap = contact_lines(meshed, slices.angle, slices.z).gap + pitch
    assert np.ptp(pitch) > 1e-3
    for own in slices.positions:
        assert np.ptp((gap - slices.beyond)[own]) < 0.1 * np.ptp(pitch)
    assert slices.beyond.min() == approx(0, abs=1e-7)


def test_short_teeth_keep_their_closest_pair_where_none_is_on_the_path():
    meshed = pair()
    short = {g.name: replace(g, tip_chamfer=1.3) for g in meshed.members}
    meshed = replace(meshed, **short)
    slices = slices_of(meshed, (0.0, 0.15), 1e-3, 1.0)
    assert [[line.tooth for line in own] for own in slices.by_position] == [[0], [0]]
    assert slices.beyond[slices.positions[1]].min() > 0.01


@pytest.mark.parametrize("keys", [{"load__flank": "right"}, RING])
def test_the_polynomials_give_the_gap_of_modified_and_misaligned_flanks(keys):
    keys = keys | {"pair__skew": 0.07, "pair__inclination": -0.11, "pair__axial_offset": 1.5}
    keys |= {"pinion__modifications": {"profile_crowning": 0.008, "lead_slope": 0.004}}
    keys |= {"gear__modifications": {"profile_slope": 0.006, "lead_crowning": 0.009}}
    problem = setup(**keys, pair__helix_angle=21).problem
    meshed, bare = problem.pair, unmodified(problem.pair)
    slices = slices_of(bare, (0.07,), 0.005, 2.0)
    gaps, x = Gaps(bare, slices), slices.x + slices.half_width * np.array([[-0.9], [0.2], [0.9]])
    flanks = gaps.flanks(replace(meshed, skew=0.0, inclination=0.0), Variant.of(problem))
    gap, radius, _ = gaps.at(flanks, x)
    exact = facing(meshed, slices.angle, to_roll(meshed.pinion, x), slices.z)
    assert gap == approx(exact.gap, abs=6e-5)
    assert radius == approx(exact.gear_radius, abs=1e-4)

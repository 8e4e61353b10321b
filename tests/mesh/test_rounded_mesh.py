"""Meshes of rounded tips and blended reliefs."""

import math

import numpy as np
import pytest
from rounded_edges import meshed_at_random

from gearfea.mesh import segment_outline
from gearfea.mesh.contact._cores import line_patch
from gearfea.surfaces import LEFT, NormalSection, contact_lines
from gears import RING, contact_model, pair, setup


def test_random_rounded_pairs_do_not_fold():
    assert meshed_at_random(3, 8) >= 6


def test_the_patch_of_a_parabola_is_hertz_s_and_a_wedge_s_grows_with_the_load():
    x = np.linspace(-1, 1, 20_001)
    half = math.sqrt(4 * 1e-3 / (math.pi * 0.2))
    assert line_patch(x, 0.2 * (x - 0.1), 1e-3) == pytest.approx((0.1 - half, 0.1 + half))
    # A wedge's half-width is w / (E* g'). Its middle is found to one step of the quadrature.
    assert line_patch(x, 0.01 * np.sign(x), 1e-3) == pytest.approx((-0.1, 0.1), rel=0.02)
    assert line_patch(x, 0.2 * (x - 0.99), 1e-3) is None
    assert line_patch(x, 0.2 * (x - 2), 1e-3) is None


@pytest.mark.parametrize("keys", [{}, RING | {"gear__tip_diameter": 139.0}], ids=["spur", "ring"])
@pytest.mark.parametrize("end", [0, 1], ids=["gear's tip", "pinion's tip"])
@pytest.mark.parametrize("beyond", [0.0, 0.35])
def test_the_core_lies_on_the_rounding_and_node_faces_node(keys, end, beyond):
    mesh = {"across_contact": 20, "sections": 4}
    made = setup(**keys, pinion__tip_rounding=0.2, gear__tip_rounding=0.2, analysis__mesh=mesh)
    meshed = made.pair
    roll = meshed.path[end] + beyond * (2 * end - 1) * (2 if keys else 1)  # a ring parts slowly
    angle = (roll - meshed.pitch_roll) / meshed.pinion.base_radius
    found = contact_model(made, angle).mesh
    ours, theirs = (body.points[body.flanks[0, LEFT][2]] for body in found.bodies)
    ours, theirs = (each[len(each) // 2 - 10 :][:21] for each in (ours, theirs))
    steps = np.diff(ours, axis=0)
    sizes = np.linalg.norm(steps, axis=1)
    slip = ((theirs[::-1] - ours)[1:] * steps).sum(axis=1) / sizes**2
    assert np.abs(slip).max() < 0.05

    tip = meshed.members[1 - end]
    own = meshed.unplace(tip, (theirs, ours)[end], angle, found.loaded_te)
    on_arc = tip.on_rounding(np.hypot(own[:, 0], own[:, 1])).sum()
    if beyond:
        assert on_arc > 12
    else:  # the arc has a small part of the patch, and the narrow peak
        assert 7 <= on_arc <= 13 and sizes.max() > 2.5 * sizes.min()


def test_sections_lie_where_a_helical_line_meets_a_blend_or_a_rounding():
    relief = {"tip_relief": 0.002, "relief_blend": 0.6}
    made = setup(pair__helix_angle=25, pinion__tip_rounding=0.2, pinion__modifications=relief)
    gear = made.pair.pinion
    z = contact_model(made, 0.2).mesh.pinion.z
    rolls = contact_lines(made.pair, 0.2, z).roll
    for mark in *gear.blends(LEFT)["tip"], gear.roll(gear.flank_end_radius):
        assert np.abs(rolls - mark).min() < 0.005
    # The pressure on the rounding comes and goes within half a module of face.
    corner = z[np.abs(rolls - mark).argmin()]
    assert ((corner < z) & (z < corner + 1)).sum() >= 6


def test_the_outline_runs_round_the_arc():
    gear = pair(pinion__tip_rounding=0.3).pinion
    outline = segment_outline(NormalSection.of(gear), 1, 2)
    turn = gear.involute_half_angle(21.7) - 0.3 / gear.base_radius
    center = 21.7 * np.array([math.cos(turn), math.sin(turn)])
    arc = outline.points[outline.flanks[0, LEFT][-1] - np.arange(7)]
    assert np.linalg.norm(arc - center, axis=1) == pytest.approx(0.3, abs=5e-5)
    assert np.hypot(*arc[[0, -1]].T) == pytest.approx([gear.flank_end_radius, 22])

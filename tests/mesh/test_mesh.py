import math
from dataclasses import replace

import numpy as np
import pytest

from gearfea.mesh import GAUSS_POINTS, PRESETS, ToothPlan, shape_gradients
from gearfea.mesh.elements._hexahedra import CORNERS, FACES, scaled_jacobians
from gearfea.mesh.sections._body import mesh_segment
from gearfea.pipeline import InputError
from gearfea.surfaces import LEFT, RIGHT, facing, to_plane, unloaded_transmission_error
from gears import contact_model, pair, random_setups, seeds, setup

KINDS = {
    "main job": ("chen-tsay", {}),
    "ring, chamfered, right flank": (
        "ring",
        {"pinion__tip_chamfer": 0.2, "gear__tip_chamfer": 0.2, "load__flank": "right"},
    ),
    "rounded helical ring": (
        "ring",
        {"pinion__tip_rounding": 0.3, "gear__tip_rounding": 0.1, "pair__helix_angle": 15}
        | {"gear__tip_diameter": None, "pair__center_distance": None, "analysis__mesh": "draft"},
    ),
    "offset faces": ("misaligned-crowned", {"pair__axial_offset": 4, "pinion__face_width": 34}),
    "notch": (
        "fzg-c",
        {"pinion__grinding": {"stock": 0.15}, "gear__tool__tip_radius_factor": [0.45, 0.1]},
    ),
}


@pytest.fixture(params=KINDS.values(), ids=KINDS, scope="module")
def model(request):
    return contact_model(setup(request.param[0], **request.param[1]), 0.03)


@pytest.mark.parametrize("seed", seeds(1, 12))
def test_300_random_pairs_mesh_and_run_true(seed):
    for index, each in enumerate(random_setups(seed, 25)):
        pinion = each.pair.pinion
        angle = (index / 25 - 0.5) * pinion.pitch_angle
        preset = ["draft", "standard", "draft", "draft", "draft"][index % 5]
        for body in contact_model(setup(each.case, analysis__mesh=preset), angle).mesh.bodies:
            assert scaled_jacobians(body.points, body.cells).min() > 0
        angles = angle + np.array([0, 0.37, 0.71]) * pinion.pitch_angle
        assert np.abs(unloaded_transmission_error(each.pair, angles)).max() < 1e-5


def test_random_pairs_span_the_claimed_range():
    pairs = [each.pair for seed in range(4) for each in random_setups(seed, 25)]
    assert min(p.pinion.teeth for p in pairs) == 6
    assert max(p.gear.teeth for p in pairs) > 280
    assert sum(p.gear.internal for p in pairs) > 20
    assert max(abs(p.pinion.helix_angle) for p in pairs) > math.radians(43)
    assert np.ptp([g.profile_shift for p in pairs for g in p.members]) > 1.7


def test_surface_nodes_lie_on_the_exact_tooth(model):
    meshed, mesh = model.pair, model.mesh
    for body, gear in zip(mesh.bodies, meshed.members, strict=True):
        x, y, z = meshed.unplace(gear, body.points, mesh.angle, mesh.loaded_te).T
        radius = np.hypot(x, y)
        for (tooth, side), grid in body.flanks.items():
            center = tooth * meshed.tooth_direction(gear) * gear.pitch_angle + gear.twist * z
            half = side * gear.sign * (np.arctan2(y, x) - center)
            assert half[grid] == pytest.approx(
                gear.half_angle(side, radius[grid], z[grid]), abs=1e-9
            )
            row = body.fillets[tooth, side][3]
            dense = to_plane(gear.fillets(z[row[0]])[side])
            nodes = to_plane(np.column_stack([radius[row], half[row]]))
            step, offset = np.diff(dense, axis=0), nodes[:, None] - dense[:-1]
            along = ((offset * step).sum(-1) / (step**2).sum(-1)).clip(0, 1)
            distance = np.linalg.norm(offset - along[..., None] * step, axis=-1).min(axis=1)
            assert distance.max() < 1e-5 * gear.module
        assert radius[body.bore] == pytest.approx(gear.bore_radius)


def test_the_mesh_is_one_closed_solid_with_no_crack(model):
    for body in model.mesh.bodies:
        faces, counts = np.unique(
            np.sort(body.cells[:, FACES].reshape(-1, 4), axis=1), axis=0, return_counts=True
        )
        assert counts.max() == 2
        assert (
            len(np.unique(body.cells))
            == len(body.points)
            == len(np.unique(body.points.round(9), axis=0))
        )
        skin = faces[counts == 1]
        assert len(np.unique(skin)) - 2 * len(skin) + len(skin) == (
            2 if len(body.cut_faces) else 0
        )  # Euler: sphere or ring


def test_volume_is_that_of_the_exact_tooth():
    gear = pair(pair__helix_angle=20).pinion
    body = mesh_segment(gear, np.linspace(-8, 8, 41), [ToothPlan(0, 20, 12)], 1, PRESETS["fine"])
    volume = np.linalg.det(shape_gradients(GAUSS_POINTS) @ body.points[body.cells][:, None]).sum()
    fillet = gear.fillets(0.0)[LEFT]
    flank = np.linspace(fillet[-1, 0], gear.tip_radius, 500)
    radius, half = np.vstack(
        [fillet, np.column_stack([flank, gear.half_angle(LEFT, flank, 0.0)])]
    ).T
    area = (
        np.trapezoid(2 * half * radius, radius)
        + math.pi * (gear.root_radius**2 - gear.bore_radius**2) / 20
    )
    assert volume == pytest.approx(16 * area, rel=1e-3)


@pytest.mark.parametrize("torque", [15, 150, 600])
def test_the_band_follows_the_contact_and_scales_with_the_patch(torque):
    each = setup("chen-tsay", load__torque=torque)
    body = contact_model(each, 0.1).mesh.pinion
    points = body.points[body.flanks[0, LEFT]]
    middle = points.shape[1] // 2
    roll = each.pair.pinion.roll(np.hypot(points[..., 0], points[..., 1]))
    gaps = facing(each.pair, 0.1, roll, body.z[:, None]).gap
    assert (gaps[2:-2].argmin(axis=1) == middle).all()
    size = np.linalg.norm(points[:, middle + 1] - points[:, middle], axis=1)
    assert size[gaps[:, middle].argmin()] == pytest.approx(
        0.25 * 0.228 * (torque / 150) ** (1 / 3), rel=0.15
    )


def test_explicit_counts():
    mesh = {"preset": "draft", "sections": 34, "fillet": 7, "across_contact": 12}
    body = contact_model(setup("chen-tsay", analysis__mesh=mesh), 0.0).mesh.gear
    assert body.fillets[0, RIGHT].shape == (35, 8)
    assert body.flanks[0, RIGHT].shape == (35, 13)
    assert {"gear_bore", "gear_cut_faces", "gear_flank_left_0", "gear_fillet_right_0"} < set(
        body.node_sets
    )


def test_quality_sees_an_inverted_corner():
    points = CORNERS.copy()
    assert scaled_jacobians(points, np.arange(8)[None]) == pytest.approx(1)
    points[6] = [-0.5, -0.5, 1]
    assert scaled_jacobians(points, np.arange(8)[None]) < 0


def test_a_folded_mesh_is_refused():
    pointed = replace(pair().pinion, tip_radius=24.0)
    with pytest.raises(InputError, match="elements are inverted near diameter"):
        mesh_segment(pointed, np.array([-1.0, 1.0]), [ToothPlan(0, 8, 12)], 1, PRESETS["draft"])

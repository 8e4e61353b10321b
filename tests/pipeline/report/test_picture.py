"""The 3D picture, against rays cast pixel by pixel and against plain bodies."""

import numpy as np
import pytest

from gearfea.mesh import write_vtu
from gearfea.pipeline._report._picture import Surface, painted, read_surface
from gearfea.pipeline._report.drawing._colours import LEVELS
from gearfea.pipeline._report.drawing._raster import nearest


def test_each_pixel_sees_the_triangle_that_its_ray_meets_first():
    # More than are taken at once. They cross each other and the image's edge.
    rng, shape = np.random.default_rng(3), (20, 30)
    corners = rng.uniform(-5, 33, (2500, 1, 3)) + rng.normal(0, 0.7, (2500, 3, 3))
    corners[:5] += rng.normal(0, 8, (5, 3, 3))
    row, column = np.indices(shape).reshape(2, -1)
    planar = np.concatenate([corners[..., :2], np.ones((2500, 3, 1))], axis=2).swapaxes(1, 2)
    weights = np.linalg.inv(planar) @ np.array([column, row, np.ones_like(row)])
    met = np.where((weights > 0).all(axis=1), (weights * corners[..., 2:]).sum(axis=1), -np.inf)
    view = nearest(corners, shape)
    assert view.nearness.ravel() == pytest.approx(met.max(axis=0), abs=0.01)
    first = np.where(np.isfinite(met).any(axis=0), met.argmax(axis=0), -1)
    assert (first == -1).any()
    assert (view.triangle.ravel() == first).mean() > 0.995  # but for ties


def block(path):
    """4 by 3 by 2 unit bricks, whose stress rises with x from 0 to 1."""
    ids = np.arange(60).reshape(5, 4, 3)
    around = [(x, y, z) for z in (0, 1) for x, y in ((0, 0), (1, 0), (1, 1), (0, 1))]
    cells = np.stack([ids[x : x + 4, y : y + 3, z : z + 2].ravel() for x, y, z in around], axis=1)
    points = np.indices(ids.shape).reshape(3, -1).T.astype(float)
    write_vtu(path, points, cells, {"von_mises": points[:, 0] / 4})
    return read_surface(path, "von_mises")


def test_only_the_outside_of_hexahedra_is_read(tmp_path):
    body = block(tmp_path / "block.vtu")
    assert (len(body.quads), len(body.points)) == (2 * (12 + 8 + 6), 60 - 6)
    assert body.values == pytest.approx(body.points[:, 0] / 4)
    assert read_surface(tmp_path / "block.vtu", "contact_pressure") is None


def test_a_block_has_its_shape_no_holes_and_its_stress_in_place(tmp_path):
    pixels = painted(block(tmp_path / "block.vtu"), None, (0, 0, 1))
    row, column = np.nonzero(pixels.min(axis=2) < 255)
    height, width = np.ptp(row) + 1, np.ptp(column) + 1
    assert (width / height, len(row)) == (pytest.approx(3 / 4, rel=0.01), height * width)
    hues = LEVELS / np.linalg.norm(LEVELS, axis=1, keepdims=True)  # shading keeps the hue
    for share in 0.2, 0.4, 0.6, 0.8:
        colour = pixels[row.max() - int(share * height), width // 2]
        assert (hues @ colour).argmax() / 255 == pytest.approx(share, abs=0.02)


@pytest.mark.parametrize(("side", "z", "place"), [(1, 2, 0.83), (-1, 0, 0.17), (1, 0, None)])
def test_the_contact_shows_unmirrored_and_only_on_the_near_side(tmp_path, side, z, place):
    """Seen from +z with x up, y points left."""
    body = block(tmp_path / "block.vtu")
    body = body._replace(values=body.values * np.nan)
    points = np.array([[x, y, z] for y in (0.4, 0.6, 1.5, 2.5) for x in (1, 2)], dtype=float)
    patch = Surface(points, np.array([[0, 1, 3, 2], [4, 5, 7, 6]]), np.repeat([9.0, 0.0], 4))
    pixels = painted(body, patch, (0, 0, side))
    _, column = np.nonzero(pixels[..., 0] != pixels[..., 1])
    assert (column.mean() / pixels.shape[1] if len(column) else None) == pytest.approx(
        place, abs=0.01
    )
